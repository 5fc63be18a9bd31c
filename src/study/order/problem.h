/* The problems on which an error is measured: an ODE, a system, or the front. */
#pragma once

#include "base/pool.h"
#include "problem/ode.h"
#include "problem/pde.h"

enum {
    ORDER_WAVES = 9 /* of a grid, evenly spaced from 0 to pi */
};

struct order_problem {
    struct ode ode;
    struct point rates; /* dt is ignored */
    double t_end;
    double complex exact; /* of a system or the front, only its size */
    double uncertainty;   /* of the exact solution */
    struct pde front;     /* in the place of the ODE, if it has intervals */
    double *profile;      /* the front's reference solution, in room for intervals + 1 values */
};

/* Sets the exact solution at t_end: a formula where there is one, and otherwise a run of high order with much
 * finer steps. False if there is none, as when the solution blows up. */
bool order_solve_exactly(struct order_problem *problem, const struct method *method);

/* The error at t_end with so many steps, and what rounding and the inner tolerances could make of it. */
struct outcome {
    double error, noise;
};

struct outcome run_steps(const struct order_problem *problem, const struct method *method, int steps);

/* Whether a run's cost hardly grows with its steps, which are taken by repeated squaring. */
static inline bool runs_at_once(const struct order_problem *problem)
{
    return problem->ode.equation == EQUATION_LINEAR && !problem->front.intervals;
}

/* The errors that count are this far above their noise. */
#define NOISE_CLEARANCE 100

/* 1, 2, 3, 4, 6, 8, 12, ...: half-octaves leave a high order several runs before rounding takes over. */
static inline int steps_at(int level)
{
    return level == 0 ? 1 : (level % 2 ? 2 : 3) << (level - 1) / 2;
}
