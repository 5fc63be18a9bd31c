/* What really iterating, or really stepping, shows at the limiting point on either side of a finite limit;
 * and what sets that limit. */
#pragma once

#include "engine/search/max_dt.h"

struct trial {
    double dt;
    double observed, allowed; /* the rate, or the amplification */
    double transient;         /* the transient growth of a system's real steps; otherwise NaN */
    const char *verdict;      /* of the iteration; NULL for a criterion on amplification */
    struct observation seen;
    bool holds, fails; /* neither, if it is too near to call */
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

struct diagnosis {
    struct confirmation confirmation;
    /* The step passes the bound on transient growth there, and not that on its amplification. */
    bool transient_limited;
    /* The solution already grows a little at somewhat smaller steps, so the limit is where that growth passes
     * the margin. */
    bool margin_limited;
};

/* All is false unless the limit is finite and above 0. */
struct diagnosis diagnose_limit(const struct criterion *criterion, const struct limit *limit);
