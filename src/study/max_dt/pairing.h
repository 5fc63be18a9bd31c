/* What the shortcut of pairing eigenvalues makes of a system: every eigenvalue of each part with every one of
 * the others. On a grid, the reaction's go with every wave of the largest and the least diffusivity. */
#pragma once

#include "model/system.h"
#include "study/max_dt/max_dt.h"

struct pairing {
    struct criterion criterion;
    struct rates rates;
    struct model model;
    struct system system;
    double diffusivities[2];
};

/* For one state. NULL if memory runs out. */
const struct pairing *pairing_new(Pool *pool, const struct criterion *criterion, const struct rates *rates,
                                  int state);

/* Sets the answer's paired_dt, and its paired_limits if there are several states. */
stabmap_status find_paired_limits(Pool *pool, const struct rates *rates, struct max_dt_answer *answer);
