/* The search along dt: the first time step at which one set of rates breaks a criterion, at any wave that it
 * leaves open. */
#pragma once

#include "engine/search/dt_scan.h"

struct crossing {
    double dt;          /* the last step that is known to hold; infinite if all hold */
    double theta;       /* the wave that fails just past it */
    double searched_to; /* the largest step that the search could try, whatever `dt_hi` was */
    bool cut_short; /* by overflow, rounding or the largest dt, before every rate had reached its stiff limit
                     */
    struct notes notes;
};

/* The relative width to which a crossing is located. */
#define CROSSING_PRECISION 1e-10

/* The least step worth trying, for rates of which the largest has that size. */
double first_step_to_try(const struct criterion *criterion, double fastest);

/* Among the steps from dt_lo to dt_hi. If dt_lo is 0, it starts where the rates are mild. The point's own dt
 * is ignored. It reports `progress` as it goes. */
struct crossing first_crossing(const struct criterion *criterion, const struct point *point, double dt_lo,
                               double dt_hi, int64_t progress);

/* Where two eigenvalues meet, a value can have a bump between samples that rise. So this tries the steps just
 * below a crossing again, more densely. The crossing is at the point's own dt, and at the wave `theta`. */
struct crossing look_back_from(const struct criterion *criterion, const struct point *point, double theta,
                               double dt_lo);

/* Both, up to the point's own dt, at which it is known to fail. The point names its wave. */
struct crossing crossing_below(const struct criterion *criterion, const struct point *point, double dt_lo);

/* Some step up to dt_hi at which the point fails, from a quick look at its shortest wave; or infinity. */
double some_failing_step(const struct criterion *criterion, const struct point *point, double dt_lo,
                         double dt_hi);
