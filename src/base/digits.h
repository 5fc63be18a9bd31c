/* How many significant digits of a number to show. */
#pragma once

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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

/* The nearest number of so many significant digits. */
static inline double rounded(double value, int digits)
{
    char text[40];
    return snprintf(text, sizeof text, "%.*g", digits, value) > 0 ? strtod(text, NULL) : value;
}

/* Rounded towards zero to six digits, so that a limit still holds as it is printed. */
static inline double rounded_down(double value)
{
    const double nearest = rounded(value, 6);
    return nearest <= value ? nearest : rounded(nearest - pow(10, floor(log10(value)) - 5), 6);
}
