#include "read/arrays/spectrum.h"

#include <math.h>

#include "analytic/jacobian.h"
#include "base/limits.h"
#include "base/progress.h"
#include "read/arrays/market.h"
#include "read/arrays/npy.h"
#include "read/arrays/spectrum_text.h"
#include "read/text.h"

static stabmap_status from_array(const char *name, struct array *array, struct spectrum *spectrum)
{
    const int rows = array->rows, columns = array->columns, count = rows * columns;
    const double complex *at = array->at;
    bool real = true;
    for (int k = 0; k < count; k++) {
        if (!(fabs(creal(array->at[k])) <= MAX_MAGNITUDE && fabs(cimag(array->at[k])) <= MAX_MAGNITUDE))
            return BAD_INPUT("entry [%d, %d] is not a finite number of size at most %g; mend the array",
                             k / columns, k % columns, MAX_MAGNITUDE);
        real &= cimag(array->at[k]) == 0;
    }
    if (count == 0)
        return BAD_INPUT("the array is empty; save the eigenvalues, or the matrix");
    const bool pairs = real && columns == 2 && !array->is_matrix;
    const bool conjugates = pairs && rows == 2 && is_conjugate_pair(at[0], at[1], at[2], at[3]);
    if (pairs && rows <= 2 && !conjugates)
        warn(
            "%s: this %d x 2 array is read as %s, though its columns could be Re and Im; to mean those, save "
            "complex numbers",
            name, rows, rows == 1 ? "two eigenvalues" : "a matrix");
    if (rows == 1 || columns == 1) {
        g_array_append_vals(spectrum->values, array->at, count);
    } else if (rows == columns && rows <= MAX_JACOBIAN && !conjugates) {
        spectrum->of_matrix = true;
        g_array_set_size(spectrum->values, rows);
        return jacobian_eigenvalues(array->at, rows, (double complex *)spectrum->values->data);
    } else if (rows == columns && !conjugates) {
        return BAD_INPUT("the matrix has %d rows, and the limit is %d; give its eigenvalues instead", rows,
                         MAX_JACOBIAN);
    } else if (pairs) {
        for (int k = 0; k < count; k += 2)
            g_array_append_vals(spectrum->values, &(double complex){array->at[k] + I * array->at[k + 1]}, 1);
    } else {
        return BAD_INPUT(
            "a %d x %d array is ambiguous; save a vector, a square matrix, or two real columns, Re and Im",
            rows, columns);
    }
    return STABMAP_OK;
}

stabmap_status spectrum_parse(Pool *pool, const char *name, GString *bytes, struct spectrum *spectrum)
{
    g_autoptr(Pool) scratch = pool_new();
    struct array array;
    *spectrum = (struct spectrum){pool_array(pool, sizeof(double complex))};
    if (npy_starts(bytes)) {
        if (npy_parse(scratch, bytes, &array))
            return BAD_INPUT("%s: %s", name, stabmap_message());
    } else if (g_str_has_prefix(bytes->str, "PK\3\4") || g_str_has_prefix(bytes->str, "\x1f\x8b") ||
               g_str_has_prefix(bytes->str, "MATLAB ")) {
        return BAD_INPUT("%s: this is an archive, such as .npz, .gz or .mat; save one array as .npy, Matrix "
                         "Market or text",
                         name);
    } else {
        TRY(text_decode(name, bytes));
        if (!market_starts(bytes->str)) {
            spectrum->lines = pool_array(pool, sizeof(int));
            return eigenvalues_from_text(name, bytes->str, spectrum->values, spectrum->lines);
        }
        TRY(market_parse(scratch, name, bytes->str, &array));
    }
    const stabmap_status status = from_array(name, &array, spectrum);
    if (status)
        set_message("%s: %s", name, stabmap_message());
    return status;
}

stabmap_status spectrum_read(Pool *pool, const char *path, struct spectrum *spectrum)
{
    g_autoptr(GString) bytes = NULL;
    TRY(bytes_read(path, MAX_POINT_FILE, &bytes));
    return spectrum_parse(pool, text_name(path), bytes, spectrum);
}
