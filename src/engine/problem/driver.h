/* A run of time steps on any problem: each with a count of sweeps, or swept to its fixed point. */
#pragma once

#include "engine/method/method.h"
#include "numerics/point/cells.h"
#include "numerics/stepper/monitor.h"
#include "numerics/stepper/stepper.h"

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

/* What bounds the error that one step adds. */
struct step_noise {
    double size;     /* of the solution */
    double rounding; /* at the nodes, from rounding and the inner solves */
    double end_gain; /* by which the end of the step magnifies an error at the nodes */
};

/* A problem sets the functions, the stepper and the spare room. */
struct driver {
    /* Sweeps from the first guess, perturbed or not, until the iteration has settled or failed. */
    struct convergence_monitor (*settle)(struct driver *self, const struct method *method, const double *y0,
                                         bool perturbed);
    /* Whether the inner solves failed, or `end` is of no use. */
    struct ending (*check)(const struct driver *self, const double *end);
    struct step_noise (*noise)(const struct driver *self, const double *y0, const double *end);
    struct stepper *stepper;
    double *spare; /* room for one solution */
    double gain;   /* see monitor_gain; 0 until the first step has measured it */
    double error;  /* that the unfinished iterations have left so far */
};

/* Takes y one step on, unless the run stops. `step_ratio` is as in engine/method/method.h. */
struct ending driver_step(struct driver *driver, const struct method *method, double step_ratio, double *y);
