/* The reaction ODEs by SUNDIALS CVODE. */
#pragma once

#include "base/pool.h"
#include "problem/sites.h"

#define CVODE_TOLERANCE 1e-13

/* The arguments of `integrate` in problem/sweep.h. */
struct substep {
    double tau, h;
    const double *forcing;
    int terms;
};

struct cvode *cvode_new(Pool *pool, int count);

/* Advances the sites from `first` on, whose values are u[0..count - 1]. */
enum fault cvode_integrate(struct cvode *cvode, const struct sites *sites, const struct substep *substep,
                           int first, double *u);
