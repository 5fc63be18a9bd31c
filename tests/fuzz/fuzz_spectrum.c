/* Every kind of file of numbers, as eigenvalues and as matrices. */
#include "fuzz.h"

#include "io/read/spectrum.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) bytes = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(Pool) pool = pool_new();
    struct data_file file;
    struct spectrum spectrum;
    if (!accepted(data_file_parse(pool, "file", size % 8 == 0 ? "x" : NULL, bytes, &file)))
        return 0;
    struct data_file copy = file;
    copy.text = file.text ? pool_text(pool, "%s", file.text) : NULL; /* reading overwrites it */
    if (accepted(data_file_to_matrices(pool, &copy))) {
        g_assert(copy.array.shape[1] == copy.array.shape[copy.array.dimensions == 3 ? 2 : 0]);
        g_assert(!copy.array.names[1].count || copy.array.names[1].count == copy.array.shape[1]);
    }
    if ((file.array.at && array_size(&file.array) > QUICK) ||
        !accepted(spectrum_of(pool, pool, &file, &spectrum)))
        return 0;
    g_assert(spectrum.values->len > 0 && (!spectrum.lines || spectrum.lines->len == spectrum.values->len));
    for (unsigned i = 0; i < spectrum.values->len; i++)
        g_assert(isfinite(cabs(g_array_index(spectrum.values, double complex, i))));
    return 0;
}
