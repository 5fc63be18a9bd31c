/* The verdict on a general problem's sweeps, from the history of their changes: the rules of
 * numerics/point/verdict.h, and those that only a nonlinear problem needs. */
#pragma once

#include "numerics/point/verdict.h"
#include "numerics/scheme/scheme.h"

enum {
    MONITOR_MEMORY = 64
};

struct convergence_monitor {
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
    double recent[MONITOR_MEMORY];
};

void monitor_start(struct convergence_monitor *monitor, const stabmap_scheme *scheme, struct budget budget,
                   bool linear, bool settling);

/* Records one sweep's change. `size` is that of the solution, and `noise` the change that inner tolerances
 * and rounding alone could cause. */
void monitor_sweep(struct convergence_monitor *monitor, double change, double size, double noise,
                   double fingerprint);

/* Ends the run for a reason of the problem's own. */
void monitor_stop(struct convergence_monitor *monitor, stabmap_verdict verdict);

/* How many times its last change a settled run may be from the fixed point: a bound on 1 / (1 - rate), for a
 * run from a perturbed guess. */
double monitor_gain(const struct convergence_monitor *monitor);

/* The largest of the last few changes. */
double monitor_residue(const struct convergence_monitor *monitor);

/* A step whose result is less certain than this share of the solution has not reached the fixed point. */
#define UNSETTLED 1e-9

/* The largest size among the values; infinite if any is NaN. */
double largest_size(const double *values, int count);
