/* How many significant digits of a number to show. */
#pragma once

#include <math.h>

/* Those that hold, up to `most`: the last may be off by one, and no more. 0 if none does. */
static inline int sure_digits(double value, double error, int most)
{
    if (!isfinite(value) || !(error > 0))
        return most;
    return (int)fmin(fmax(floor(log10(fabs(value))) - ceil(log10(2 * error)) + 1, 0), most);
}

/* At least `least`, and enough to show three digits of a factor's distance from 1. */
static inline int factor_digits(double value, int least)
{
    return (int)fmin(fmax(least, 3 - floor(log10(fabs(value - 1)))), 15);
}
