/* Where an implicit solve, (1 - step rate) x = b, is singular. */
#pragma once

#include "scheme/scheme.h"

/* The step of a part's solve in substep m; 0 if that part has no solve. */
static inline double solve_step(const stabmap_scheme *scheme, enum part part, int m)
{
    return part == DIFFUSION || (part == REACTION && !scheme_is_forcing(scheme)) ? scheme->t[m][m] : 0;
}

/* Steps such as 1/3 are rounded, so a pole is where 1 - step rate has under two digits left. */
static inline bool is_pole(double step, double rate)
{
    return fabs(1 - step * rate) <= 64 * DBL_EPSILON;
}

/* The distinct values of a part's rate times dt, rising, that are poles; returns their count. */
int scheme_poles(const stabmap_scheme *scheme, enum part part, double poles[MAX_SUBSTEPS]);

/* Whether one of them is between lo and hi, or within rounding of either. */
bool scheme_has_pole_in(const stabmap_scheme *scheme, enum part part, double lo, double hi);

/* The least positive dt at which the rates d and r meet a pole; infinite if they never do. */
double scheme_first_pole(const stabmap_scheme *scheme, double d, double r);
