/* The largest time step of several schemes on one set of rates, each confirmed, ranked and costed. */
#pragma once

#include "base/axis.h"
#include "base/curves.h"
#include "study/confirm.h"

struct step_request {
    struct rates rates;
    int count;
    struct criterion criteria[MAX_CASES];
};

struct step_answer {
    const struct criterion *criterion;
    struct limit limit;
    struct confirmation confirmation;
    int rank;
    bool margin_limited;
    double looser_margin; /* these two only if the margin sets the limit */
    struct limit looser_limit;
    int costed_sweeps; /* those asked for, or as many as the scheme's order; -1 if that is unknown */
    double solves_per_step, solves_per_time; /* NaN if unknown */
};

struct step_result {
    int count;
    struct step_answer answers[MAX_CASES];
    int by_rank[MAX_CASES];
};

stabmap_status step_choice_run(const struct step_request *request, struct step_result *result);

/* A log axis of whole decades around the limits. */
struct axis step_choice_span(const struct step_result *result);

/* The worst value against dt, along that axis. Release the curve even after a failure. */
stabmap_status step_choice_curve(const struct step_request *request, const struct step_answer *answer,
                                 const struct axis *span, GArray **curve);
