#include "base/axis.h"

#include <math.h>
#include <stddef.h>

const char *const scale_names[] = {"linear", "log", "symlog", NULL};

static double stretch(const struct axis *axis, double value)
{
    if (axis->scale == SCALE_LOG)
        return value != 0 && (value > 0) == (axis->lo > 0) ? log(fabs(value)) : NAN;
    return axis->scale == SCALE_SYMLOG ? asinh(2 * value / axis->threshold) : value;
}

double axis_value(const struct axis *axis, double position)
{
    if (position == 0 || position == 1)
        return position == 0 ? axis->lo : axis->hi;
    const double lo = stretch(axis, axis->lo), at = lo + (stretch(axis, axis->hi) - lo) * position;
    if (axis->scale == SCALE_LOG)
        return copysign(exp(at), axis->lo);
    return axis->scale == SCALE_SYMLOG ? sinh(at) * axis->threshold / 2 : at;
}

double axis_position(const struct axis *axis, double value)
{
    const double lo = stretch(axis, axis->lo);
    return (stretch(axis, value) - lo) / (stretch(axis, axis->hi) - lo);
}

double axis_centre(const struct axis *axis, int i, int cells)
{
    /* Dividing last keeps round centres exact, so that a cell meant to be on a pole is on it. */
    if (axis->scale == SCALE_LINEAR)
        return axis->lo + (axis->hi - axis->lo) * (i + 0.5) / cells;
    return axis_value(axis, (i + 0.5) / cells);
}

struct axis axis_of_decades(double lo, double hi)
{
    if (!(lo > 0 && lo <= hi && isfinite(hi)))
        lo = hi = 1;
    const double bottom = fmax(floor(log10(lo) - 0.02), -300), top = fmin(ceil(log10(hi) + 0.02), 300);
    return (struct axis){.lo = pow(10, bottom), .hi = pow(10, top), .scale = SCALE_LOG, .threshold = 0};
}

stabmap_status axis_make(double lo, double hi, enum scale scale, struct axis *axis)
{
    const double largest = fmax(fabs(lo), fabs(hi));
    if (scale == SCALE_LOG && lo <= 0 && hi >= 0)
        return BAD_INPUT(
            "a log axis cannot reach 0, as %g:%g does; keep the range to one sign, or use symlog", lo, hi);
    *axis = (struct axis){
        .lo = lo, .hi = hi, .scale = scale, .threshold = fmin(1, pow(10, floor(log10(largest)) - 1))};
    return STABMAP_OK;
}
