#include "io/read/spectrum.h"

#include <math.h>

#include "base/limits.h"
#include "base/progress.h"
#include "io/read/arrays/from_table.h"
#include "io/read/spectrum_text.h"
#include "numerics/analytic/jacobian.h"

/* Henrici's departure from normality, as a share of the Frobenius norm, past which eigenvalues may mislead.
 */
#define FAR_FROM_NORMAL 0.25

static stabmap_status from_matrices(Pool *pool, const struct data_file *file, struct spectrum *spectrum)
{
    const struct array *array = &file->array;
    const size_t n = (size_t)array->shape[1], count = array_size(array) / (n * n);
    if (n > MAX_JACOBIAN)
        return BAD_INPUT("%s: the matrix has %zu rows, and the limit is %d; give its eigenvalues instead",
                         file->name, n, MAX_JACOBIAN);
    g_autofree double complex *matrix = g_new(double complex, n *n);
    double complex *values = (double complex *)g_array_set_size(spectrum->values, count * n)->data;
    spectrum->of_matrix = true;
    spectrum->form = count == 1 ? pool_text(pool, "a %zu x %zu matrix", n, n)
                                : pool_text(pool, "%zu matrices of %zu x %zu", count, n, n);
    for (size_t state = 0; state < count; state++, values += n) {
        double squares = 0, own = 0;
        for (size_t k = 0; k < n * n; k++) {
            matrix[k] = array_entry(array, state * n * n + k);
            squares += creal(matrix[k] * conj(matrix[k]));
        }
        const stabmap_status status = jacobian_eigenvalues(matrix, (int)n, values);
        if (status) {
            set_message("%s: %s", file->name, stabmap_message());
            return status;
        }
        for (size_t i = 0; i < n; i++)
            own += creal(values[i] * conj(values[i]));
        spectrum->far_from_normal |= squares - own > FAR_FROM_NORMAL * FAR_FROM_NORMAL * squares;
    }
    return STABMAP_OK;
}

stabmap_status spectrum_of(Pool *pool, Pool *scratch, struct data_file *file, struct spectrum *spectrum)
{
    const struct array *array = &file->array;
    *spectrum = (struct spectrum){.values = pool_array(pool, sizeof(double complex))};
    if (!array->at) {
        struct table table;
        TRY(table_parse(scratch, file->name, file->text, (struct table_use){.kind = FOR_EIGENVALUES},
                        &table));
        if (!holds_matrices(&table)) {
            spectrum->lines = pool_array(pool, sizeof(int));
            return eigenvalues_from_table(&table, spectrum->values, spectrum->lines);
        }
        TRY(array_from_table(scratch, &table, &file->array));
        file->array.is_matrix = true;
    }
    TRY(data_file_to_array(scratch, file));
    const int rows = array->shape[0], columns = array->shape[1];
    const double *at = array->at;
    const bool pairs = array->dimensions == 2 && !array->is_complex && columns == 2 && !array->is_matrix;
    const bool conjugates = pairs && rows == 2 && is_conjugate_pair(at[0], at[1], at[2], at[3]);
    if (pairs && rows <= 2 && !conjugates)
        warn(
            "%s: this %d x 2 array is read as %s, though its columns could be Re and Im; to mean those, save "
            "complex numbers",
            file->name, rows, rows == 1 ? "two eigenvalues" : "a matrix");
    if (array->dimensions == 3 || (rows == columns && rows > 1 && !conjugates)) {
        TRY(data_file_to_matrices(scratch, file));
        return from_matrices(pool, file, spectrum);
    }
    const size_t stride = pairs && rows > 1 ? 2 : 1;
    if (stride == 1 && rows > 1 && columns > 1 && array->is_matrix)
        return BAD_INPUT("%s: a %d x %d matrix has no eigenvalues; give a square one", file->name, rows,
                         columns);
    if (stride == 1 && rows > 1 && columns > 1 && !array->is_complex)
        warn_that_all_columns_are_read(file->name, columns);
    if (array->first_line)
        spectrum->lines = pool_array(pool, sizeof(int));
    if (stride == 1 && rows > 1 && columns > 1)
        spectrum->form = pool_text(pool, "a %d x %d table", rows, columns);
    for (size_t k = 0; k < array_size(array); k += stride) {
        const double complex value =
            stride == 2 ? __builtin_complex(at[k], at[k + 1]) : array_entry(array, k);
        const int line = array->first_line + (int)(k / (size_t)columns);
        g_array_append_val(spectrum->values, value);
        if (spectrum->lines)
            g_array_append_val(spectrum->lines, line);
    }
    return STABMAP_OK;
}
