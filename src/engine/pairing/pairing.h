/* What the shortcut of pairing eigenvalues makes of a system: every eigenvalue of each part with every one of
 * the others. On a grid, the reaction's go with every wave of the largest and the least diffusivity. */
#pragma once

#include "base/pool.h"
#include "engine/search/criterion.h"
#include "engine/search/rates.h"

/* The problem that pairing puts in the system's place. */
struct pairing {
    struct criterion criterion;
    struct rates rates;
};

/* For one state of the criterion's model, which must be a system. NULL if memory runs out. */
const struct pairing *pairing_new(Pool *pool, const struct criterion *criterion, const struct rates *rates,
                                  int state);
