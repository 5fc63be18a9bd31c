/* Where an implicit solve, (1 - step rate) x = b, is singular. `sweeps` is how many a step takes, since T may
 * change among them; with STABMAP_FIXED_POINT, only the T that they settle on counts. */
#pragma once

#include <float.h>
#include <math.h>

#include "scheme/scheme.h"

enum {
    MAX_POLES = MAX_FLEXIBLE_SUBSTEPS * (MAX_FLEXIBLE_SUBSTEPS + 2)
};

/* Steps such as 1/3 are rounded, so a pole is where 1 - step rate has under two digits left. */
static inline bool is_pole(double step, double re, double im)
{
    return fabs(1 - step * re) + fabs(step * im) <= 64 * DBL_EPSILON;
}

/* The distinct steps of a part's solves. Its poles are their inverses. */
struct solves {
    int count;
    double step[MAX_POLES];
};

void scheme_solves(const stabmap_scheme *scheme, int sweeps, enum part part, struct solves *solves);

/* Whether a real rate times dt between lo and hi, or within rounding of either, is a pole. */
bool scheme_has_pole_in(const stabmap_scheme *scheme, int sweeps, enum part part, double lo, double hi);

/* The least positive dt at which a real rate meets a pole; infinite if it never does. */
double scheme_first_pole(const stabmap_scheme *scheme, int sweeps, enum part part, double rate);
