/* The largest time step of several schemes on one set of rates, each confirmed, ranked and costed. */
#pragma once

#include "base/axis.h"
#include "base/curves.h"
#include "search/confirm.h"
#include "search/worst_case.h"

struct max_dt_request {
    struct rates rates;
    int count;
    struct criterion criteria[MAX_CASES];
    bool counts_differ; /* of sweeps */
    bool with_curves;
};

struct max_dt_answer {
    const struct criterion *criterion;
    struct limit limit;
    struct confirmation confirmation;
    struct worst worst; /* rho over all steps, if there is no limit; otherwise its value is NaN */
    double worst_error;
    int rank;
    bool margin_limited;
    double looser_margin; /* these two only if the margin sets the limit */
    struct limit looser_limit;
    bool roundoff_limited;      /* by an eigenvalue that is zero but for rounding */
    struct limit cleaned_limit; /* then, with all such taken as zero */
    int costed_sweeps;          /* those asked for, or as many as the scheme's order; -1 if that is unknown */
    double solves_per_step, solves_per_time; /* NaN if unknown */
    GArray *curve;                           /* the worst value against dt */
};

struct max_dt_result {
    int count;
    struct max_dt_answer answers[MAX_CASES];
    int by_rank[MAX_CASES];
    struct axis span; /* of the curves: whole decades around the limits */
};

stabmap_status max_dt_run(Pool *pool, const struct max_dt_request *request, struct max_dt_result *result);
