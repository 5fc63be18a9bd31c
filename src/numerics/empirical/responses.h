/* What real sweeps and real steps do to each unit vector of a system, or to each wave of a grid. The results
 * are matrices in scratch memory, whose entries are NaN where there is none. */
#pragma once

#include "numerics/point/verdict.h"
#include "numerics/stepper/stepper.h"
#include "numerics/system/parts.h"

struct experiment {
    const stabmap_scheme *scheme;
    struct budget budget;
    const struct parts *parts;
    double theta;
    /* Of the unit vectors, and divided out again. Another size gives other rounding errors. */
    double amplitude;
    bool singular; /* set if a solve was on its pole */
};

/* The errors that are left of each unit error after the first so many sweeps, or for STABMAP_FIXED_POINT
 * after one with the T that they settle on. */
struct matrix response_to_sweeps(struct experiment *experiment, int sweeps);

/* What passes to the next step, from each unit vector of what came from the last. For sweeps, `sweeps` may be
 * STABMAP_FIXED_POINT. */
struct matrix response_to_step(struct experiment *experiment, step_function *step, int sweeps);

/* Sweeps one irregular error until the budget gives a verdict. */
struct observation sweep_an_error(struct experiment *experiment, int max_sweeps);
