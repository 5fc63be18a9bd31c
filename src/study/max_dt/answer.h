/* What is asked of the largest time step, and what is found. */
#pragma once

#include "base/axis.h"
#include "base/curves.h"
#include "engine/search/diagnosis.h"
#include "engine/search/practical.h"
#include "engine/search/worst_case.h"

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

/* In the units of progress, which are so fine that each of many rows can report parts of its own share. */
#define PROGRESS_OF_A_SEARCH ((int64_t)1 << 40)

struct max_dt_answer {
    const struct criterion *criterion;
    struct limit limit;
    struct diagnosis diagnosis;
    struct limit practical; /* its dt is NaN where there is no such thing */
    struct diagnosis practical_diagnosis;
    struct worst worst; /* rho over all steps, if there is no limit; otherwise its value is NaN */
    double worst_error;
    int rank;

    double looser_margin; /* these two only if the margin sets the limit */
    struct limit looser_limit;
    bool roundoff_limited;      /* by an eigenvalue that is zero but for rounding */
    struct limit cleaned_limit; /* then, with all such taken as zero */
    int costed_sweeps;          /* those asked for, or as many as the scheme's order; -1 if that is unknown */
    struct work work;
    double solves_per_step, solves_per_time; /* NaN if unknown */

    double paired_dt; /* what pairing the parts' eigenvalues would allow; NaN unless asked for */
    GArray *curve;    /* the worst value against dt */
    /* These are NULL where they do not apply. The first three are against dt, and the last against the state.
     */
    GArray *practical_curve, *transient_curve, *paired_curve, *paired_limits;
    GArray *limits; /* a struct limits_at for each dx of a range, or else for each state; or NULL */
};

struct max_dt_result {
    int count;
    struct max_dt_answer answers[MAX_CASES];
    int by_rank[MAX_CASES];
    struct axis span; /* of the curves: whole decades around the limits */
};
