/* Small disturbances, whose effect on a result shows that of rounding. See engine/model/rounding.c. */
#pragma once

#include <float.h>
#include <stdlib.h>

#include "base/random.h"

/* Well above the rounding of any one number, so that its effect covers theirs. */
#define JITTER (64 * DBL_EPSILON)

/* A fixed, irregular factor for each seed and index, between JITTER / 2 and JITTER away from 1. The opposite
 * seed gives the opposite disturbance. */
static inline double jitter_factor(int seed, int index)
{
    const uint32_t hash = hash_integer(hash_integer((uint32_t)abs(seed) << 16 ^ (uint32_t)index));
    return 1 + ((hash >> 31 != 0) == (seed > 0) ? JITTER : -JITTER) * (0.5 + (hash >> 23 & 255) / 512.0);
}
