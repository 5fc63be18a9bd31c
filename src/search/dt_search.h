/* The search along dt: the first time step at which one point's rates break a criterion. */
#pragma once

#include "search/criterion.h"

struct crossing {
    double dt;          /* the last step that is known to hold; infinite if all hold */
    double searched_to; /* the largest step that the search could try, whatever `dt_hi` was */
    bool cut_short;     /* by overflow or by the largest dt, before every rate had reached its stiff limit */
    double doubtful_from; /* the least step that broke the criterion only within rounding; or infinite */
    double highest, highest_dt; /* the largest violation among the steps that held, and its step */
};

#define NO_CROSSING ((struct crossing){INFINITY, MAX_MAGNITUDE, false, INFINITY, -INFINITY, 0})

/* The least step worth trying, for rates of which the largest has that size. */
double first_step_to_try(const struct criterion *criterion, double fastest);

/* Tries a geometric sequence of steps from dt_lo up to dt_hi, with `density` of them to each doubling, and
 * looks between them wherever a peak might hide a failure. If dt_lo is 0, it starts where the rates are mild.
 * The point's own dt is ignored. */
struct crossing first_crossing(const struct criterion *criterion, const struct point *point, int density,
                               double dt_lo, double dt_hi);

/* Where the criterion starts to fail just below the point's own dt, at which it is known to fail. */
double crossing_below(const struct criterion *criterion, const struct point *point, double dt_lo);
