/* The largest time step such that it and every smaller one meet a criterion, over a set of rates.
 * docs/method.md describes the search. The result does not depend on the number of threads. */
#pragma once

#include "engine/search/confirm.h"
#include "engine/search/local_search.h"

struct limit {
    double dt;          /* infinite if none was found */
    double searched_to; /* up to here, all the rates were examined, or would have been but for the limit */
    bool cut_short;     /* overflow, rounding or the largest dt ended the search there */
    struct point at;    /* the limiting rates, with dt */
    int64_t row;        /* that they come from */
    /* The least step at which a value passed the bound by less than its rounding error, if that is well below
     * the limit; otherwise infinite. */
    double doubtful_from;
    struct candidate highest; /* the nearest miss */
    struct confirmation confirmation;
};

static inline bool is_limited(const struct limit *limit)
{
    return limit->dt > 0 && isfinite(limit->dt);
}

/* A step of this share of a limit is well below it. */
#define SOMEWHAT_SMALLER 0.9

/* Among the steps of the domain: the limit is dt_lo if that fails, and infinite if none does. It is by the
 * analytic path alone, and has no confirmation. It reports `progress` as it goes. Fails only for lack of
 * memory, or if it is interrupted. */
stabmap_status max_dt_within(const struct domain *domain, int64_t progress, struct limit *limit);

/* Really iterates on either side of a limit. If that fails below it, the search goes on from there. */
stabmap_status max_dt_confirm(const struct criterion *criterion, const struct rates *rates,
                              struct limit *limit);

/* Both, among all steps. */
stabmap_status max_dt_find(const struct criterion *criterion, const struct rates *rates, int64_t progress,
                           struct limit *limit);
