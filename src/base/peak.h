/* Whether a sampled function may reach a level between its samples. */
#pragma once

#include <stdbool.h>

/* Between three samples, a parabola rises above the middle one by at most an eighth of their second
 * difference, and a cusp by more. This many times the second difference leaves room for both. */
#define PEAK_ALLOWANCE 4

/* Whether the middle sample is a local maximum below the level, and near enough to it for its curvature. */
static inline bool peak_may_reach(double before, double middle, double after, double level, double allowance)
{
    return middle < level && before < middle && after <= middle &&
           middle + allowance * (2 * middle - before - after) > level;
}
