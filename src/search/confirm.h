/* What really iterating, or really stepping, shows at the limiting point on either side of a finite limit. */
#pragma once

#include "search/max_dt.h"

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

struct confirmation confirm_limit(const struct criterion *criterion, const struct limit *limit);
