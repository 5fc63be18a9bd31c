/* What a time step is asked to meet. */
#pragma once

#include "scan/evaluate.h"

/* A bound on one quantity:
 *
 *     QUANTITY_RHO, QUANTITY_CONTRACTION   the quantity is below `target`;
 *     QUANTITY_AMPLIFICATION               it is at most (1 + margin) max(1, the exact amplification), which
 *                                          is called "no spurious growth". */
struct criterion {
    struct method method;
    enum quantity quantity;
    double target, margin;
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
    return (struct criterion){method, QUANTITY_AMPLIFICATION, 1, margin};
}

static inline bool judges_rho(const struct criterion *criterion)
{
    return criterion->quantity == QUANTITY_RHO;
}

static inline bool judges_growth(const struct criterion *criterion)
{
    return criterion->quantity == QUANTITY_AMPLIFICATION;
}

/* The bound on rho or the contraction, or on the amplification over the larger of 1 and the exact one. */
static inline double criterion_level(const struct criterion *criterion)
{
    return judges_growth(criterion) ? 1 + criterion->margin : criterion->target;
}

/* Each cell's violation: its value over the allowed one, less 1. The criterion holds where that is not
 * positive. It is infinite on a pole, and NaN where overflow leaves the question open. */
void criterion_violation(const struct criterion *criterion, const struct cells *cells, double *violation);

/* The same for up to BATCH cells, but a positive violation that is within its own rounding error is given as
 * exactly 0. Such a cell is no failure. */
void criterion_sure_violation(const struct criterion *criterion, const struct cells *cells,
                              double *violation);

/* Whether the point breaks the criterion by more than rounding can explain. */
bool criterion_fails(const struct criterion *criterion, const struct point *point);

/* The value, on the scale of criterion_level, that has this violation. */
static inline double criterion_value(const struct criterion *criterion, double violation)
{
    return fmax(0, violation + 1 + CRITERION_ROUNDING) * criterion_level(criterion);
}

/* The largest value of its quantity that the criterion allows at a point. */
double criterion_allows(const struct criterion *criterion, const struct point *point);

/* The least time step at which these rates put an implicit solve on its pole; infinite if none does. */
double criterion_pole(const struct criterion *criterion, const struct point *point);

/* The imaginary part of the exponent of the exponential in a forcing sweep, Im r dt, or 0 if there is none or
 * it has died away. The criterion's quantity oscillates with this phase. */
double criterion_phase(const struct criterion *criterion, const struct point *point);
