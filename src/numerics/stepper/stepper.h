/* The sweeps, once, for any problem that supplies its operators. See docs/schemes.md. */
#pragma once

#include <string.h>

#include "numerics/scheme/scheme.h"

/* y' = A(y) + D(y) + R(y) in the step's own time tau, from 0 to 1, so each operator includes the factor dt.
 * A problem embeds this as its first member, and keeps its own record of solves that failed. */
struct operators {
    int size;
    void (*apply)(struct operators *self, enum part part, double tau, const double *y, double *out);
    /* Solves y - h part(y) = rhs, for DIFFUSION or REACTION. `y` holds a guess. */
    void (*solve)(struct operators *self, enum part part, double tau, double h, const double *rhs, double *y);
    /* Takes u over [tau, tau + h] by du/ds = h R(u) + sum of forcing[k size + i] s^k, for s from 0 to 1. */
    void (*integrate)(struct operators *self, double tau, double h, const double *forcing, int terms,
                      double *u);
    /* Solves y - h_d D(y) - h_r R(y) = rhs. `y` holds a guess. */
    void (*solve_coupled)(struct operators *self, double tau, double h_d, double h_r, const double *rhs,
                          double *y);
    /* Unless NULL, adds the advection over a whole step, as a Godunov method predicts it from y_0 and the
     * reaction's integral. */
    void (*add_prediction)(struct operators *self, const double *y0, const double *integral, double *to);
};

struct stepper {
    const stabmap_scheme *scheme;
    struct operators *problem;
    struct qdelta t;                            /* of the sweep in hand */
    double *y[MAX_NODES], *integral[MAX_NODES]; /* the state, and y[0] */
    double *change; /* for each unknown, the 1-norm of the latest sweep's change */
    double *old[PARTS][MAX_NODES], *fresh[PARTS][MAX_NODES]; /* each part at each node */
    double *z, *next, *rhs, *forcing;
    double *stages; /* each part at each stage of a Runge-Kutta method */
};

static inline void stepper_copy(const struct stepper *stepper, double *to, const double *from)
{
    memcpy(to, from, (size_t)stepper->problem->size * sizeof *to);
}

static inline void stepper_add(const struct stepper *stepper, double *restrict to, double weight,
                               const double *restrict from)
{
    const int size = stepper->problem->size;
    for (int i = 0; i < size; i++)
        to[i] += weight * from[i];
}

/* How many doubles a stepper needs for a problem of that size. */
size_t stepper_memory(const stabmap_scheme *scheme, int size);

/* `memory` holds that many zeros, and stays the caller's. */
void stepper_init(struct stepper *stepper, const stabmap_scheme *scheme, struct operators *problem,
                  double *memory);

/* Sets the first guess from y0. Each entry is then moved by about `perturbation`: alike for all unknowns,
 * unless `rough`. */
void stepper_guess(struct stepper *stepper, const double *y0, double perturbation, bool rough);

void stepper_sweep(struct stepper *stepper);

/* A step's first so many sweeps, each with its own T. */
void stepper_sweep_in_order(struct stepper *stepper, int sweeps);

/* The guess, and then so many sweeps: the `step` of engine/method/method.h. With the guess `previous`, it
 * starts from the reaction integrals of the step before, times `step_ratio`. */
const double *stepper_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio);

/* y(dt). It lasts until the next sweep. */
const double *stepper_end(struct stepper *stepper);

/* An irregular weighted sum of each unknown's state, by which a cycle can be recognised. */
void stepper_fingerprints(const struct stepper *stepper, double *sums);

/* The 1-norm of each unknown's state. */
void stepper_sizes(const struct stepper *stepper, double *sums);

/* The relative change from sweep to sweep that rounding alone could cause. `advection` and `diffusion` are
 * the sizes of those parts' rates, times dt. */
double rounding_noise(const stabmap_scheme *scheme, double advection, double diffusion);

/* Unknown i's state: y_1..y_M, and then I_1..I_M in a forcing sweep. After setting any, or changing the
 * operators, call stepper_refresh. */
void stepper_get(const struct stepper *stepper, int i, double state[MAX_STATE]);
void stepper_set(struct stepper *stepper, int i, double y0, const double state[MAX_STATE]);
void stepper_refresh(struct stepper *stepper);

/* Puts unknown `from` in the place of unknown `to`. */
void stepper_move(struct stepper *stepper, int from, int to);

/* One real step of any method from y0, with a count of sweeps. `step_ratio` is this step's length over that
 * of the one before, or 0 in the first. The result lasts until the stepper is next used. */
typedef const double *step_function(struct stepper *stepper, const double *y0, int sweeps, double step_ratio);
