/* One site's reaction ODE over a substep, however stiff, by adaptive steps of Radau IIA collocation. */
#pragma once

#include "engine/problem/sites.h"

/* A bound on the error of a whole substep, relative to the solution or to 0.1. */
#define RADAU_TOLERANCE 1e-13

/* The arguments of `integrate` in numerics/stepper/stepper.h. */
struct substep {
    double tau, h;
    const double *forcing;
    int terms;
};

/* Advances *u, the value at that site, unless there is a fault. */
enum fault radau_integrate(const struct sites *sites, const struct substep *substep, int site, double *u);
