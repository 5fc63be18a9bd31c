/* What really iterating, or really stepping, shows at a point, as a check on the analytic search. */
#pragma once

#include "engine/search/criterion.h"

struct trial {
    double dt;
    double observed, allowed; /* the rate, or the amplification */
    double transient;         /* the transient growth of a system's real steps; otherwise NaN */
    const char *verdict;      /* of the iteration; NULL for a criterion on amplification */
    struct observation seen;
    bool holds, fails;  /* neither, if it is too near to call */
    bool fails_clearly; /* by more than the observation can be off */
};

struct confirmation {
    struct trial below, above;
    bool confirmed;
};

/* The budget of sweeps with which to check one analytic value. Where sweeps are cheap it is the largest,
 * which also lengthens the window over which a rate is measured. */
static inline struct budget budget_to_confirm(const struct method *method)
{
    struct budget budget = method->budget;
    if (!method->model->is_expensive)
        budget.max_sweeps = MAX_SWEEPS;
    return budget;
}

/* Really iterates, or steps, at the point's rates and that step. */
struct trial try_step(const struct criterion *criterion, struct point point, double dt);

/* On either side of the point's own step. If a smaller step fails, that is the trial `below`. */
struct confirmation confirm_limit(const struct criterion *criterion, const struct point *point);
