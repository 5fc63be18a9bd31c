/* What sets a largest step. */
#pragma once

#include "engine/search/max_dt.h"

struct diagnosis {
    /* The step passes the bound on transient growth there, and not that on its amplification. */
    bool transient_limited;
    /* The solution already grows a little at somewhat smaller steps, so the limit is where that growth passes
     * the margin. */
    bool margin_limited;
};

/* All is false unless the limit is finite and above 0. */
struct diagnosis diagnose_limit(const struct criterion *criterion, const struct limit *limit);
