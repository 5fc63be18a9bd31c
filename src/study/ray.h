/* The first time step at which one set of rates breaks a criterion. */
#pragma once

#include "scan/evaluate.h"

/* With method.sweeps at the fixed point: rho < target_rho. Otherwise no spurious growth: the amplification is
 * at most (1 + margin) times the larger of 1 and the exact one. */
struct criterion {
    struct method method;
    double target_rho, margin;
};

static inline bool judges_rho(const struct criterion *criterion)
{
    return criterion->method.sweeps == STABMAP_FIXED_POINT;
}

/* The bound on rho, or on the amplification over the larger of 1 and the exact one. */
static inline double criterion_level(const struct criterion *criterion)
{
    return judges_rho(criterion) ? criterion->target_rho : 1 + criterion->margin;
}

/* How far each cell is past the criterion, relatively; it holds where this is not positive. */
void criterion_excess(const struct criterion *criterion, const struct cells *cells, double *excess);

/* The largest rho or amplification that the criterion allows at a point. */
double criterion_allows(const struct criterion *criterion, const struct point *point);

/* The largest of |a|, |d| and |r|. */
double fastest_rate(const struct point *point);

struct crossing {
    double dt;   /* infinite if the criterion holds all the way */
    double peak; /* the highest local maximum of the excess on the way, or -infinity */
};

/* Climbs a geometric ladder of steps, with `rungs` to each doubling, up to `reach`. Looks between the rungs
 * wherever a peak might hide a crossing. The point's dt is ignored. */
struct crossing first_crossing(const struct criterion *criterion, const struct point *point, int rungs,
                               double reach);
