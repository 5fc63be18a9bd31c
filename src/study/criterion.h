/* What a time step is asked to meet. */
#pragma once

#include "scan/evaluate.h"

/* With method.sweeps at the fixed point: rho < target_rho. Otherwise no spurious growth: the amplification is
 * at most (1 + margin) times the larger of 1 and the exact one. */
struct criterion {
    struct method method;
    double target_rho, margin;
    bool of_contraction; /* instead: the error that the sweeps leave is below target_rho */
};

#define USUAL_MARGIN 1e-6

/* Where D and R are both stiff, rho tends to 1 from below, and rounding must not count as a failure. */
#define CRITERION_ROUNDING 1e-12

static inline bool judges_rho(const struct criterion *criterion)
{
    return criterion->method.sweeps == STABMAP_FIXED_POINT;
}

static inline bool judges_growth(const struct criterion *criterion)
{
    return !judges_rho(criterion) && !criterion->of_contraction;
}

static inline enum quantity criterion_quantity(const struct criterion *criterion)
{
    return judges_rho(criterion)       ? QUANTITY_RHO
           : criterion->of_contraction ? QUANTITY_CONTRACTION
                                       : QUANTITY_AMPLIFICATION;
}

/* The bound on rho, or on the amplification over the larger of 1 and the exact one. */
static inline double criterion_level(const struct criterion *criterion)
{
    return judges_growth(criterion) ? 1 + criterion->margin : criterion->target_rho;
}

/* How far each cell is past the criterion, relatively; it holds where this is not positive. Infinite on a
 * pole, and NaN where overflow leaves the question open. */
void criterion_excess(const struct criterion *criterion, const struct cells *cells, double *excess);

/* The value, on the scale of criterion_level, that has this excess. */
static inline double criterion_value(const struct criterion *criterion, double excess)
{
    return fmax(0, excess + 1 + CRITERION_ROUNDING) * criterion_level(criterion);
}

/* The largest rho or amplification that the criterion allows at a point. */
double criterion_allows(const struct criterion *criterion, const struct point *point);

/* The least time step at which these rates put an implicit solve on its pole; infinite if none does. */
double criterion_pole(const struct criterion *criterion, const struct point *point);
