/* What `max-dt` is asked of several schemes, and all that it finds. */
#pragma once

#include "base/axis.h"
#include "base/curves.h"
#include "study/max_dt/answer.h"

struct max_dt_request {
    struct rates rates; /* dx may have a range too */
    int count;
    struct criterion criteria[MAX_CASES];
    bool counts_differ; /* of sweeps */
    bool with_curves, with_pairing;
    const struct state_label *against; /* that the states' limits are drawn against; NULL for their numbers */
};

/* The limits at one state, or at one dx. Each is infinite if there is none up to `searched_to`. */
struct limits_at {
    double place;
    double dt, practical_dt; /* the second is NaN where there is no such thing */
    double searched_to;
};

/* What a figure or a CSV file needs beside an answer. */
struct max_dt_curves {
    GArray *curve; /* the worst value against dt */
    /* These are NULL where they do not apply. The first three are against dt, and the last against the state.
     */
    GArray *practical_curve, *transient_curve, *paired_curve, *paired_limits;
    GArray *limits; /* a struct limits_at for each dx of a range, or else for each state; or NULL */
};

struct max_dt_result {
    int count;
    struct max_dt_answer answers[MAX_CASES];
    int by_rank[MAX_CASES];
    struct axis span; /* of the curves: around the limits */
};
