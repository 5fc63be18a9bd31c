/* The largest time step such that it and every smaller one meet a criterion, over a set of rates.
 * docs/method.md describes the search. The result does not depend on the number of threads. */
#pragma once

#include "study/criterion.h"
#include "study/rates.h"

struct limit {
    double dt;          /* infinite if none was found */
    double searched_to; /* up to here, all the rates were examined, or would have been but for the limit */
    bool cut_short;     /* overflow, or the largest dt, ended the search there */
    struct point at;    /* the limiting rates, with dt */
    int64_t row;        /* that they come from */
    double highest;     /* the excess on any rung that held */
    struct point highest_at;
};

/* Fails only for lack of memory. */
stabmap_status max_dt_find(const struct criterion *criterion, const struct rates *rates, struct limit *limit);

/* Whether the solution already grows a little at somewhat smaller steps, so that the limit is where that
 * growth passes the margin, and not where an instability sets in. */
bool limit_is_set_by_margin(const struct criterion *criterion, const struct limit *limit);
