/* The observed order of accuracy: the error at a fixed time, as dt shrinks. */
#pragma once

#include "base/pool.h"
#include "problem/ode.h"

enum {
    ORDER_LEVELS = 24
};

struct order_problem {
    struct ode ode;
    struct point rates; /* dt is ignored */
    double t_end;
    double complex exact;
    double uncertainty; /* of `exact` */
};

/* Sets the exact solution at t_end: a formula where there is one, and otherwise a ninth-order run with
 * adaptive steps. False if there is none, as when the solution blows up. */
bool order_solve_exactly(struct order_problem *problem, const struct method *method);

struct order_series {
    int count; /* only runs that finished, with an error well clear of rounding */
    double dt[ORDER_LEVELS], error[ORDER_LEVELS];
    double order; /* the slope between the last two; NaN unless the slope before it is much the same */
};

struct order_series order_measure(const struct order_problem *problem, const struct method *method);

/* The slope between entries i - 1 and i. */
double order_slope(const struct order_series *series, int i);

struct order_request {
    struct order_problem problem;
    int count;
    struct method *methods; /* a scheme's counts of sweeps stand together */
};

static inline bool starts_scheme(const struct order_request *request, int i)
{
    return i == 0 || request->methods[i].scheme != request->methods[i - 1].scheme;
}

/* A series for each method. */
struct order_series *order_run(Pool *pool, const struct order_request *request);
