/* The observed order of accuracy: the error at a fixed time, as dt shrinks. */
#pragma once

#include "study/order/problem.h"

enum {
    ORDER_LEVELS = 24
};

/* The fewest steps that reach an error. */
struct cheapest {
    int steps; /* 0 if none was found */
    double error;
    bool lost_in_noise; /* that is why */
};

struct cheapest order_cheapest(const struct order_problem *problem, const struct method *method,
                               double target);

struct order_series {
    int count; /* only runs that finished, with an error well clear of rounding */
    double dt[ORDER_LEVELS], error[ORDER_LEVELS];
    double order; /* the slope between the last two; NaN unless the slope before it is much the same */
    struct cheapest cheapest;
};

struct order_series order_measure(const struct order_problem *problem, const struct method *method);

/* The slope between entries i - 1 and i. */
double order_slope(const struct order_series *series, int i);

struct order_request {
    struct order_problem problem;
    int count;
    struct method *methods; /* a scheme's counts of sweeps stand together */
    bool against_solves;
    double target; /* an error to reach; or 0 */
};

static inline bool starts_scheme(const struct order_request *request, int i)
{
    return i == 0 || request->methods[i].scheme != request->methods[i - 1].scheme;
}

/* A series for each method. */
struct order_series *order_run(Pool *pool, const struct order_request *request);

/* Those of a whole run; NaN at the fixed point, whose sweeps are not counted. */
static inline double solves_of_run(const struct method *method, double steps)
{
    return at_fixed_point(method)
               ? NAN
               : round(steps) * solves_in(method_type(method->scheme)->work(method->scheme, method->sweeps));
}
