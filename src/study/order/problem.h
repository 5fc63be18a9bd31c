/* The problems on which an error is measured: a method's own model, or the front. */
#pragma once

#include "base/pool.h"
#include "engine/model/model.h"
#include "engine/problem/pde.h"

struct order_problem {

    struct point rates; /* dt is ignored */
    double t_end;
    struct solution exact;
    struct pde front; /* in the place of the model, if it has intervals */
    double *profile;  /* the front's reference solution, in room for intervals + 1 values */
};

/* Sets the exact solution at t_end: a formula where there is one, and otherwise a run of high order with much
 * finer steps. False if there is none, as when the solution blows up. */
bool order_solve_exactly(struct order_problem *problem, const struct method *method);

/* The error at t_end with so many steps. */
struct run_error run_steps(const struct order_problem *problem, const struct method *method, int steps);

/* Whether a run's cost hardly grows with its steps, which are taken by repeated squaring. */
static inline bool runs_at_once(const struct order_problem *problem, const struct method *method)
{
    return method->model->runs_by_squaring && !problem->front.intervals;
}

/* 1, 2, 3, 4, 6, 8, 12, ...: half-octaves leave a high order several runs before rounding takes over. */
static inline int steps_at(int level)
{
    return level == 0 ? 1 : (level % 2 ? 2 : 3) << (level - 1) / 2;
}
