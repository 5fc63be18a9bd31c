/* Finite differences on a uniform grid. See docs/grids.md. */
#pragma once

#include <complex.h>

enum {
    MAX_WEIGHTS = 6
};

/* dx^derivative times the derivative at cell j is the sum of weight[k] y[j + first + k], over the divisor. */
struct stencil {
    const char *name;
    int derivative;
    int first, count; /* no weights: the derivative is exact for every wave that the grid holds */
    double divisor, weight[MAX_WEIGHTS];
};

/* Each ends with a row that has no name, and starts with the default. */
extern const struct stencil advection_stencils[], diffusion_stencils[];

/* PeleLMeX's advection is no stencil, but is chosen like one. This row gives the exact step for it. */
extern const struct stencil *const godunov_stencil;

/* The two stencils that it is made of. */
extern const struct stencil *const godunov_slope, *const godunov_flux;

/* What the stencil multiplies the wave e^(i j theta) by. Only the analytic path may use this. */
double complex stencil_symbol(const struct stencil *stencil, double theta);

/* A bound on the size of that. */
double stencil_size(const struct stencil *stencil);
