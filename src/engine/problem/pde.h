/* The front problem y_t = a y_x + eps y_xx + r y (y - 1) (y - 1/2) on [0, 20], with y = 1 on the left and 0
 * on the right, by centred differences. See docs/problems.md. */
#pragma once

#include "engine/problem/driver.h"

#define PDE_LENGTH 20.0

struct pde {
    double a, eps, r, dt;
    int intervals;
};

/* (tanh(10 - 2 x) + 1) / 2 */
double pde_initial(double x);

/* Whether the profile at time t is pde_initial(x + a t): r = -32 eps, and the front is far from both ends. */
bool pde_has_exact_front(const struct pde *pde, double t);

/* Whether the reaction is for the batched integrator, and not for Radau steps. */
bool pde_is_mild(const struct pde *pde);

/* Really iterates the first step. `changes`, unless NULL, receives each sweep's change, and has room for the
 * budget. Forcing sweeps use Radau steps, or the batched integrator if `quick`. */
struct observation pde_first_step(const struct pde *pde, const struct method *method, bool quick,
                                  double *changes);

struct front {
    struct ending ending;
    double reached; /* the profile's time */
    double noise;   /* its error from rounding and unfinished iterations */
};

/* Advances the initial profile to t_end, with a shorter last step if need be, and leaves the intervals + 1
 * values in y. */
struct front pde_advance(const struct pde *pde, const struct method *method, double t_end, double *y);

/* The largest error against the exact front; NaN if there is no such solution, or if noise hides the error.
 */
double pde_front_error(const struct pde *pde, const struct front *front, const double *y);

/* The steps that pde_advance takes. */
double pde_steps(const struct pde *pde, double t_end);
