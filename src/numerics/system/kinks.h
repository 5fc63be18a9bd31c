/* The growth that a step is allowed has kinks in theta: where the exact wave stops growing, and where its two
 * fastest eigenvalues meet. A step often fails first in a narrow window at one of those. */
#pragma once

#include "numerics/system/wave.h"

enum {
    MAX_ADDED = 48
};

/* Adds them, and samples near them, to the waves. Those are by rising theta, and have room for that many
 * more. Returns the new count.
 */
int add_kinks(const struct wave_function *function, struct wave *waves, int count);
