/* How far a sampled function may rise between its samples. */
#pragma once

#include <math.h>
#include <stdbool.h>

struct sample {
    double x, value;
};

/* Between three samples, a parabola rises above the middle one by at most an eighth of their second
 * difference, and a cusp by more. This many times the second difference leaves room for both. */
#define PEAK_ALLOWANCE 4

/* Whether the middle one of three evenly spaced samples is a local maximum below the level, and near enough
 * to it for its curvature. */
static inline bool peak_may_reach(double before, double middle, double after, double level, double allowance)
{
    return middle < level && before < middle && after <= middle &&
           middle + allowance * (2 * middle - before - after) > level;
}

/* Above the middle one of three samples; 0 unless that is a local maximum. Unevenly spaced samples count the
 * steeper slope over the wider gap. */
static inline double rise_at_peak(struct sample before, struct sample top, struct sample after)
{
    if (!(before.value < top.value && after.value <= top.value))
        return 0;
    const double ratio = (after.x - top.x) / (top.x - before.x);
    return PEAK_ALLOWANCE *
           ((top.value - before.value) * fmax(1, ratio) + (top.value - after.value) * fmax(1, 1 / ratio));
}

/* Between an end of the function, or a kink, and the next sample. It is 0 unless the end is the higher of the
 * two, and the parabola through the three samples rises from it all the same. */
static inline double rise_beside_end(struct sample end, struct sample next, struct sample further)
{
    if (!(next.value <= end.value))
        return 0;
    const double near = fabs(next.x - end.x), far = fabs(further.x - end.x),
                 first = (next.value - end.value) / near,
                 second = (further.value - next.value) / (far - near),
                 slope = first - near * (second - first) / far;
    return slope > 0 ? PEAK_ALLOWANCE * slope * near : 0;
}
