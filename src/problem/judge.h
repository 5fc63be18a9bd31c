/* The verdict on a general problem's sweeps, from the history of their changes. docs/method.md has the rules.
 */
#pragma once

#include "scan/evaluate.h"

enum {
    JUDGE_MEMORY = 64
};

struct judge {
    struct budget budget;
    bool linear; /* growth cannot saturate */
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

void judge_start(struct judge *judge, struct budget budget, bool linear);

/* Takes in one sweep. `size` is that of the solution, and `noise` the change that inner tolerances and
 * rounding alone could cause. */
void judge_sweep(struct judge *judge, double change, double size, double noise, double fingerprint);

/* Ends the run for a reason of the problem's own. */
void judge_stop(struct judge *judge, stabmap_verdict verdict);

/* A budget whose runs count as converged only at the noise: for a step that must reach the fixed point. */
static inline struct budget settling_budget(struct budget budget)
{
    return (struct budget){budget.max_sweeps, 0};
}
