/* The scan of one set of rates for a failure: over a lattice of steps and waves, and between its nodes
 * wherever a peak might hide one. docs/method.md gives the reasons. */
#pragma once

#include "engine/search/criterion.h"

/* One set of rates at one state, with the waves at which it is sampled. */
struct site {
    const struct criterion *criterion;
    struct point point; /* whose dt is the largest step that matters */
    struct time_scales scales;
    struct wave *waves;
    int count;
};

/* The steps of a scan. It always tries `from` and `to`. */
struct steps {
    double from, to;
    int density; /* steps for each doubling of dt */
    bool thins;  /* where every rate times dt is small, and where all are far into their stiff limit */
    /* Up to this phase the steps follow the turns of the reaction's exponential. Beyond it they meet the
     * phases as if at random. */
    double phase_to;
    bool is_glance;   /* it does not look between the nodes */
    int64_t progress; /* to be reported along the way */
};

/* What scans have seen of the steps that passed. */
struct notes {
    double doubtful_from; /* the least step that broke the criterion only within rounding; or infinite */
    double highest, highest_dt; /* the largest value among the steps that held, and its step */
};

#define NO_NOTES ((struct notes){.doubtful_from = INFINITY, .highest = -INFINITY})

/* The point at which a scan ended. */
struct obstacle {
    struct evaluation evaluation; /* which passes if there was none */
    struct point point;
    double theta_lo, theta_hi; /* the sampled waves on either side */
    double passed;             /* the last step of the scan below it, or 0 */
};

/* As criterion_evaluate_with_rounding, but where rounding swamps the value, real steps may yet show a
 * failure. */
struct evaluation examine_point(const struct criterion *criterion, const struct point *point);

/* If memory runs out, it tells the call and finds nothing. */
struct obstacle scan_steps(const struct site *site, const struct steps *steps, struct notes *notes);
