/* The implicit solves of a step, (1 - h_d D - h_r R) x = b, and the poles at which they are singular. */
#pragma once

#include <float.h>
#include <math.h>

#include "numerics/scheme/scheme.h"

enum {
    MAX_POLES = 2 * MAX_FLEXIBLE_SUBSTEPS * (MAX_FLEXIBLE_SUBSTEPS + 2)
};

/* The shares of the step, h_d and h_r. In a split method one of them is 0, and in a coupled solve neither. */
struct solve {
    double d, r;
};

/* No two are alike. */
struct solves {
    int count;
    struct solve at[MAX_POLES];
};

_Static_assert((int)MAX_STAGES <= (int)MAX_POLES, "each stage may have a solve of its own");

/* Its place in the list, or -1. */
static inline int solves_find(const struct solves *solves, struct solve solve)
{
    const double size = fabs(solve.d) + fabs(solve.r);
    for (int i = 0; i < solves->count; i++)
        if (fabs(solve.d - solves->at[i].d) + fabs(solve.r - solves->at[i].r) <= 4 * DBL_EPSILON * size)
            return i;
    return -1;
}

/* Adds the solve, unless it is listed already or has nothing to solve. */
static inline void solves_add(struct solves *solves, struct solve solve)
{
    if ((solve.d != 0 || solve.r != 0) && solves_find(solves, solve) < 0 && solves->count < MAX_POLES)
        solves->at[solves->count++] = solve;
}

/* `re` and `im` are those of h_d D + h_r R. Shares such as 1/3 are rounded, so a pole is where 1 less that
 * has under two digits left. */
static inline bool is_pole(double re, double im)
{
    return fabs(1 - re) + fabs(im) <= 64 * DBL_EPSILON;
}

/* Whether a pole lies among the real D and R of a rectangle, or within rounding of it. A solve is left out if
 * one of its parts has NaN for its range. */
bool solves_have_pole_in(const struct solves *solves, double d_lo, double d_hi, double r_lo, double r_hi);
