/* The first time step at which one set of rates breaks a criterion. */
#pragma once

#include "study/criterion.h"

struct crossing {
    double dt;          /* the last step that is known to hold; infinite if all hold */
    double searched_to; /* the largest step that the search could try, whatever `reach` was */
    bool cut_short;     /* by overflow or by the largest dt, before every rate had reached its stiff limit */
    double peak, peak_dt; /* the highest local maximum of the excess on the way, or -infinity; and where */
    double highest, highest_dt; /* the same, of any rung */
};

/* Climbs a geometric ladder of steps, with `rungs` to each doubling, up to `reach`. Looks between the rungs
 * wherever a peak might hide a crossing. The point's dt is ignored. */
struct crossing first_crossing(const struct criterion *criterion, const struct point *point, int rungs,
                               double reach);

/* The same, just below the point's own dt, at which the criterion is known to fail. */
struct crossing crossing_below(const struct criterion *criterion, const struct point *point);
