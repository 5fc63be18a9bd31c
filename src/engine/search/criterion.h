/* What a time step is asked to meet. */
#pragma once

#include "engine/model/model.h"

/* A bound on one quantity:
 *
 *     QUANTITY_RHO, QUANTITY_CONTRACTION   the quantity is below `target`;
 *     QUANTITY_GROWTH                      it is at most 1 + margin, which is called "no spurious growth".
 * Any transient growth must be at most 100 too. */
struct criterion {
    struct method method;
    enum quantity quantity;
    double target, margin;
    bool ignores_transient;
    bool allows_fastest_wave; /* see struct request, and engine/search/practical.h */
};

#define DEFAULT_MARGIN 1e-6

/* Where D and R are both stiff, rho tends to 1 from below. So every bound is relaxed by this share. */
#define CRITERION_ROUNDING 1e-12

static inline struct criterion criterion_of_rho(struct method method, double target)
{
    method.sweeps = STABMAP_FIXED_POINT;
    return (struct criterion){.method = method, .quantity = QUANTITY_RHO, .target = target};
}

static inline struct criterion criterion_of_growth(struct method method, double margin)
{
    return (struct criterion){.method = method, .quantity = QUANTITY_GROWTH, .target = 1, .margin = margin};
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

enum evaluation_status {
    EVALUATION_HOLDS,
    EVALUATION_WITHIN_ROUNDING, /* it passes the bound by less than its own rounding error: no failure */
    EVALUATION_FAILS,
    EVALUATION_POLE,     /* of an implicit solve, which is a failure */
    EVALUATION_OVERFLOW, /* which leaves the question open */
    EVALUATION_SWAMPED /* it passes the bound, but rounding has left it hardly a digit, so that is open too */
};

struct evaluation {
    enum evaluation_status status;
    /* The value over the allowed one, less 1, by which points are ranked. A pole ranks above every value and
     * an overflow below, and a value within rounding ranks as on the bound. */
    double violation;
};

static inline bool evaluation_passes(struct evaluation evaluation)
{
    return evaluation.status == EVALUATION_HOLDS || evaluation.status == EVALUATION_WITHIN_ROUNDING;
}

static inline bool evaluation_fails(struct evaluation evaluation)
{
    return evaluation.status == EVALUATION_FAILS || evaluation.status == EVALUATION_POLE;
}

/* What to ask of the model. */
struct request criterion_request(const struct criterion *criterion);

/* What to ask of it for the transient growth that the criterion bounds. */
struct request criterion_transient_request(const struct criterion *criterion);

/* Sets each cell against the criterion, with no allowance for rounding. */
void criterion_evaluate(const struct criterion *criterion, const struct cells *cells, struct evaluation *out);

/* The same for one point, with that allowance. The point names its state and its wave. */
struct evaluation criterion_evaluate_with_rounding(const struct criterion *criterion,
                                                   const struct point *point);

/* Names the state, the velocity and the wavenumber that come nearest to breaking it: see `locate` in
 * engine/model/model.h.
 */
void criterion_locate(const struct criterion *criterion, struct point *point);

static inline double criterion_violation_of(const struct criterion *criterion, double value)
{
    return value / criterion_level(criterion) - (1 + CRITERION_ROUNDING);
}

/* The value, on the scale of criterion_level, that has this violation. */
static inline double criterion_value(const struct criterion *criterion, double violation)
{
    return fmax(0, violation + 1 + CRITERION_ROUNDING) * criterion_level(criterion);
}

/* The largest rho, or the largest amplification, that the criterion allows at a point. */
double criterion_allows(const struct criterion *criterion, const struct point *point);
