/* The reaction ODEs by SUNDIALS CVODE. */
#pragma once

#include "problem/reactor.h"

#define CVODE_TOLERANCE 1e-13

/* The arguments of `integrate` in problem/sweep.h. */
struct substep {
    double tau, h;
    const double *forcing;
    int terms;
};

struct cvode *cvode_new(int count);
void cvode_free(struct cvode *cvode);

/* Advances the reactor's sites from `first` on, whose values are u[0..count - 1]. Returns STABMAP_CONVERGES,
 * STABMAP_BLOW_UP, STABMAP_OVERFLOW or STABMAP_SOLVE_FAILED. */
stabmap_verdict cvode_integrate(struct cvode *cvode, const struct reactor *reactor,
                                const struct substep *substep, int first, double *u);
