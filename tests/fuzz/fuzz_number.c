#include "fuzz.h"

#include "io/read/number.h"
#include "io/write/csv.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    double value = NAN, again = NAN;
    int whole = 0;
    if (accepted(parse_integer(text, -5, MAX_GRID, &whole)))
        g_assert(whole >= -5 && whole <= MAX_GRID);
    if (!accepted(parse_number(text, &value)))
        return 0;
    g_autoptr(GString) written = g_string_new(NULL);
    csv_number(written, value, ' ');
    g_assert(fabs(value) <= MAX_MAGNITUDE && accepted(parse_number(written->str, &again)) && again == value);
    return 0;
}
