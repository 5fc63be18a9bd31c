/* The reaction part of a problem, at `size` sites that react independently. */
#pragma once

#include "base/pool.h"
#include "engine/kernels/isa.h"
#include "engine/problem/radau.h"

struct reactor {
    struct sites sites;
    const struct kernels *kernels;
    bool quick;        /* integrates by Taylor series where it can, and not by Radau steps */
    enum fault *fault; /* at each site */
    bool used_radau;
};

void reactor_init(Pool *pool, struct reactor *reactor, const struct reaction *law,
                  const struct kernels *kernels, bool quick, int size);

/* These three are the REACTION operators of numerics/stepper/stepper.h. A site keeps its first fault, and its
 * values then mean nothing. */
void reactor_apply(const struct reactor *reactor, double tau, const double *y, double *out);
void reactor_solve(struct reactor *reactor, double tau, double h, const double *rhs, double *y);
void reactor_integrate(struct reactor *reactor, double tau, double h, const double *forcing, int terms,
                       double *u);

/* The relative change from sweep to sweep that the inner solves alone could cause. */
double reactor_noise(const struct reactor *reactor, const stabmap_scheme *scheme);
