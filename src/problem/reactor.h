/* The reaction part of a problem, at `size` sites that react independently. */
#pragma once

#include "problem/cvode.h"
#include "scan/isa.h"

struct reactor {
    struct sites sites;
    const struct kernels *batched; /* the quick integrator; NULL for CVODE */
    enum fault *fault;             /* at each site */

    struct cvode *cvode; /* NULL until it is needed */
    Pool *pool;
};

void reactor_init(Pool *pool, struct reactor *reactor, const struct reaction *law,
                  const struct kernels *batched, int size);

/* These three are the REACTION operators of problem/sweep.h. The solves skip a site that has a fault. */
void reactor_apply(const struct reactor *reactor, double tau, const double *y, double *out);
void reactor_solve(struct reactor *reactor, double tau, double h, const double *rhs, double *y);
void reactor_integrate(struct reactor *reactor, double tau, double h, const double *forcing, int terms,
                       double *u);

/* The relative change from sweep to sweep that rounding and the inner solves alone could cause. `advection`
 * and `diffusion` are the sizes of those parts' rates, times dt. */
double reactor_noise(const struct reactor *reactor, const stabmap_scheme *scheme, double advection,
                     double diffusion);
