/* The search along dt: the first time step at which one point's rates break a criterion. */
#pragma once

#include "engine/search/criterion.h"

struct crossing {
    double dt;          /* the last step that is known to hold; infinite if all hold */
    double searched_to; /* the largest step that the search could try, whatever `dt_hi` was */
    bool cut_short;     /* by overflow or by the largest dt, before every rate had reached its stiff limit */
    double doubtful_from; /* the least step that broke the criterion only within rounding; or infinite */
    double highest, highest_dt; /* the largest violation among the steps that held, and its step */
};

#define NO_CROSSING ((struct crossing){INFINITY, MAX_MAGNITUDE, false, INFINITY, -INFINITY, 0})

/* The steps are SPARSE times farther apart while every rate times dt is below MILD, and once all are far into
 * their stiff limit. The sweep's matrix is then a few powers of dt, and changes slowly. */
#define SPARSE 4
#define MILD (1.0 / 16)

/* How closely a search looks. */
struct pace {
    int density, look_back_density; /* steps for each doubling of dt, on the way up and below a crossing */
    int width, lookahead;           /* steps that are tried at once, within an interval and on the way up */
    double precision;               /* the relative width to which a crossing is located */
    /* If this is not 0, the search starts at dt_hi / reach, since the caller has already tried the smaller
     * steps. It goes lower only if that first step fails. */
    double reach;
};

#define FINE_PACE                                                                                            \
    ((struct pace){                                                                                          \
        .density = 16, .look_back_density = 128, .width = BATCH, .lookahead = BATCH, .precision = 1e-10})

/* The least step worth trying, for rates of which the largest has that size. */
double first_step_to_try(const struct criterion *criterion, double fastest);

/* Tries a geometric sequence of steps from dt_lo up to dt_hi, and looks between them wherever a peak might
 * hide a failure. If dt_lo is 0, it starts where the rates are mild. The point's own dt is ignored. */
struct crossing first_crossing(const struct criterion *criterion, const struct point *point, struct pace pace,
                               double dt_lo, double dt_hi);

/* Where the criterion starts to fail just below the point's own dt, at which it is known to fail. */
double crossing_below(const struct criterion *criterion, const struct point *point, struct pace pace,
                      double dt_lo);
