/* Text, .npy and Matrix Market. */
#include "fuzz.h"

#include "read/arrays/spectrum.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GString) bytes = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(Pool) pool = pool_new();
    struct spectrum spectrum;
    if (!accepted(spectrum_parse(pool, "file", bytes, &spectrum)))
        return 0;
    g_assert(spectrum.values->len > 0 && (!spectrum.lines || spectrum.lines->len == spectrum.values->len));
    for (unsigned i = 0; i < spectrum.values->len; i++)
        g_assert(isfinite(cabs(g_array_index(spectrum.values, double complex, i))));
    return 0;
}
