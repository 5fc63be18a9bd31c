#include "fuzz.h"

#include "io/read/number.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const units[] = {"px", "in", NULL};
    g_autofree char *text = g_strndup((const char *)data, size);
    struct numbers numbers;
    double sides[2];
    int unit = 0;
    if (accepted(parse_size(text, units, sides, &unit)))
        g_assert(isfinite(sides[0]));
    if (!accepted(parse_numbers(text, size % 2, &numbers)))
        return 0;
    g_assert(numbers.count > 0 && (!numbers.is_range || numbers.at[0] < numbers.at[1]));
    for (int i = 0; i < numbers.count; i++)
        g_assert(fabs(numbers.at[i]) <= MAX_MAGNITUDE);
    return 0;
}
