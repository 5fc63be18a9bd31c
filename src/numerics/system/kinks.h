/* The growth that a step is allowed has kinks in theta: where the exact wave stops growing, and where its two
 * fastest eigenvalues meet. A step often fails first in a narrow window at one of those. A + D + R is
 * proportional to dt, so they are the same at every step. */
#pragma once

#include "numerics/point/wave.h"

/* Adds them, and samples near them, to the waves. Those are by rising theta, and there is room for `room` in
 * all. An exponent of size below `neutral` is what rounding leaves of 0. Returns the new count. */
int add_kinks(const struct wave_function *function, double neutral, struct wave *waves, int count, int room);
