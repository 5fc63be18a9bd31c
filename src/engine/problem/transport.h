/* The theta-method for w_t + V w_x + lambda w = exp(-lambda t) f, where w = exp(-lambda t) u, with linear
 * finite elements on a uniform periodic mesh. See docs/problems.md. */
#pragma once

#include <stdbool.h>

#include "base/pool.h"

struct transport {
    double theta;
    double courant;   /* V dt / dx */
    double lambda_dt; /* L */
    bool of_u;        /* factors are those of u, which are exp(L) times those of w */
};

/* Indexed by `of_u`, and then "both". */
extern const char *const field_names[];

/* Analytic: the largest |g| over all modes. Infinite on the pole. */
double transport_largest_factor(const struct transport *transport);

/* The assembled system, with dx = 1 and dt = 1. It knows nothing of modes. */
struct transport_system {
    int nodes;
    double theta;
    double *advance, *inverse; /* w' = advance w + inverse load, by columns */
};

/* False if the implicit matrix is singular. */
bool transport_assemble(Pool *pool, struct transport_system *system, const struct transport *transport,
                        int nodes);

/* One step. The loads, dt / dx times the integral of exp(-lambda t) f against each basis function at the
 * start and the end of the step, may both be NULL. */
void transport_step(const struct transport_system *system, const double *w, const double *load,
                    const double *next_load, double *next);

/* Empirical: the growth for each step of a rough profile, after many steps. NaN if singular. */
double transport_observed_growth(const struct transport *transport);
