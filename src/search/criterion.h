/* What a time step is asked to meet. */
#pragma once

#include "model/model.h"

/* A bound on one quantity:
 *
 *     QUANTITY_RHO, QUANTITY_CONTRACTION   the quantity is below `target`;
 *     QUANTITY_GROWTH                      it is at most 1 + margin, which is called "no spurious growth". A
 *                                          system's transient growth must be at most 100 too. */
struct criterion {
    struct method method;
    enum quantity quantity;
    double target, margin;
    bool ignores_transient;
};

#define DEFAULT_MARGIN 1e-6

/* Where D and R are both stiff, rho tends to 1 from below. So every bound is relaxed by this share. */
#define CRITERION_ROUNDING 1e-12

static inline struct criterion criterion_of_rho(struct method method, double target)
{
    method.sweeps = STABMAP_FIXED_POINT;
    return (struct criterion){method, QUANTITY_RHO, target, 0};
}

static inline struct criterion criterion_of_growth(struct method method, double margin)
{
    return (struct criterion){method, QUANTITY_GROWTH, 1, margin};
}

static inline bool bounds_rho(const struct criterion *criterion)
{
    return criterion->quantity == QUANTITY_RHO;
}

static inline bool bounds_growth(const struct criterion *criterion)
{
    return criterion->quantity == QUANTITY_GROWTH;
}

/* The bound on the quantity. */
static inline double criterion_level(const struct criterion *criterion)
{
    return bounds_growth(criterion) ? 1 + criterion->margin : criterion->target;
}

/* Each cell's violation: its value over the allowed one, less 1. The criterion holds where that is not
 * positive. It is infinite on a pole, and NaN where overflow leaves the question open. */
void criterion_violation(const struct criterion *criterion, const struct cells *cells, double *violation);

/* The same for up to BATCH cells, but a positive violation that is within its own rounding error is given as
 * exactly 0, up to the first that is not. Such a cell is no failure. */
void criterion_sure_violation(const struct criterion *criterion, const struct cells *cells,
                              double *violation);

/* Names the state and the wavenumber that come nearest to breaking it: see `locate` in model/model.h. */
void criterion_locate(const struct criterion *criterion, struct point *point);

/* Whether the point breaks the criterion by more than rounding can explain. */
bool criterion_fails(const struct criterion *criterion, const struct point *point);

/* The value, on the scale of criterion_level, that has this violation. */
static inline double criterion_value(const struct criterion *criterion, double violation)
{
    return fmax(0, violation + 1 + CRITERION_ROUNDING) * criterion_level(criterion);
}

/* The largest rho, or the largest amplification, that the criterion allows at a point. */
double criterion_allows(const struct criterion *criterion, const struct point *point);
