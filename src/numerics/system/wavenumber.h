/* Which waves of a grid to sample, and the worst wave. docs/method.md gives the reasons. */
#pragma once

#include "numerics/point/wave.h"
#include "numerics/system/parts.h"

/* The waves that need a look at the parts' step or any smaller one, by rising theta. `margin` is the growth
 * that is let pass, or 0. Returns their count. */
int lay_waves(const struct wave_function *function, const struct parts *parts, double margin,
              struct wave waves[MAX_WAVES]);

/* The wave of the largest value, or any whose value is NaN or enough. Only within scratch_run. */
struct sample worst_wave(const struct wave_function *function, const struct parts *parts);
