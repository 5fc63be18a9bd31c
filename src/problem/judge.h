/* The verdict on a general problem's sweeps, from the history of their changes: the rules of
 * empirical/verdict.h, and those that only a nonlinear problem needs. */
#pragma once

#include "scan/evaluate.h"

enum {
    JUDGE_MEMORY = 64
};

struct judge {
    struct budget budget;
    double diverged; /* see diverged_growth */
    bool linear;     /* growth cannot saturate */
    bool settling;   /* the run is to reach the fixed point, and not just a verdict */
    bool done;
    struct observation result;
    double first, least;
    int least_at;
    double early, late; /* the largest change in the second and the last quarter of the budget */
    double epoch,
        last_epoch;     /* the largest change since the latest power of two, and in the stretch before */
    double fingerprint; /* at the latest power of two */
    double growth_rate; /* seen before the changes became large; NaN if none */
    double recent[JUDGE_MEMORY];
};

void judge_start(struct judge *judge, const struct method *method, bool linear, bool settling);

/* Takes in one sweep. `size` is that of the solution, and `noise` the change that inner tolerances and
 * rounding alone could cause. */
void judge_sweep(struct judge *judge, double change, double size, double noise, double fingerprint);

/* Ends the run for a reason of the problem's own. */
void judge_stop(struct judge *judge, stabmap_verdict verdict);

/* How many times its last change a settled run may be from the fixed point: a bound on 1 / (1 - rate), for a
 * run from a perturbed guess. */
double judge_gain(const struct judge *judge);

/* The largest of the last few changes. */
double judge_residue(const struct judge *judge);

/* A step whose result is less certain than this share of the solution has not reached the fixed point. */
#define UNSETTLED 1e-9

/* How a run of time steps ended. */
struct ending {
    bool stopped;
    stabmap_verdict cause; /* if it did; undecided if the sweeps stalled short of the fixed point */
};

#define FINISHED ((struct ending){.stopped = false})

static inline struct ending stopped_by(stabmap_verdict cause)
{
    return (struct ending){true, cause};
}
