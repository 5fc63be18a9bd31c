/* The rows of expressions that make a Butcher table or a matrix T. */
#include "fuzz.h"

#include "io/read/typed_rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autoptr(Pool) pool = pool_new();
    struct typed_rows rows;
    int line = 0, entries = 0;
    if (!accepted(parse_rows(pool, text, size % 2, &rows, &line)))
        return 0;
    for (int i = 0; i < rows.count; entries += rows.at[i++].count)
        g_assert(rows.at[i].count > 0 && rows.at[i].at == rows.all + entries);
    g_assert(entries > 0 && entries == rows.entries);
    for (int k = 0; k < entries; k++)
        g_assert(isfinite(rows.all[k].value) && isfinite(rows.all[k].slack) && rows.all[k].slack >= 0);
    return 0;
}
