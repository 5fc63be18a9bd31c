/* A method: what takes the step. Each kind has one table of functions, and the models, searches and reports
 * go through that. */
#pragma once

#include "base/call.h"
#include "engine/kernels/isa.h"
#include "numerics/stepper/stepper.h"

struct blocks;
struct matrix;
struct model;

/* A scheme with its number of sweeps, the model that it is applied to, and the means to examine it. */
struct method {
    const stabmap_scheme *scheme;
    const struct model *model;
    const struct kernels *kernels;
    struct budget budget;
    int sweeps;        /* for each step; STABMAP_FIXED_POINT for that, or if the method takes none */
    bool printed;      /* rho and the coefficients come from the write-up's printed set */
    bool in_bulk;      /* many cells are observed, so nonlinear reactions take the batched integrator */
    struct call *call; /* that the work belongs to */
};

/* The solves in one step. To integrate the reaction over a substep counts as one reaction solve. */
struct work {
    int diffusion, reaction, coupled;
};

/* A coupled solve ranks as one of each kind, though it is usually more expensive. */
static inline int solves_in(struct work work)
{
    return work.diffusion + work.reaction + 2 * work.coupled;
}

/* `sweeps` may be STABMAP_FIXED_POINT, unless it says otherwise. */
struct method_type {
    bool iterates; /* so that it has a rho, a fixed point and a number of sweeps */
    /* The global order that theory gives; not positive if it gives none. */
    int (*order)(const stabmap_scheme *scheme, int sweeps);
    /* With a count of sweeps. */
    struct work (*work)(const stabmap_scheme *scheme, int sweeps);
    /* Adds the implicit solves, which give the poles. */
    void (*solves)(const stabmap_scheme *scheme, int sweeps, struct solves *solves);
    /* The analytic path: y(dt) from y(0) = 1, for each scalar cell of a batch. */
    void (*factor)(const struct method *method, const struct batch *batch, double re[BATCH],
                   double im[BATCH]);
    /* The same for a system: the matrix of a step. */
    struct matrix (*matrix)(const struct blocks *blocks, int sweeps);
    /* The observed path. */
    step_function *step;
};

extern const struct method_type sweep_methods, lie_method, strang_method, runge_kutta_methods;

static inline const struct method_type *method_type(const stabmap_scheme *scheme)
{
    static const struct method_type *const types[METHOD_KINDS] = {[METHOD_SWEEPS] = &sweep_methods,
                                                                  [METHOD_LIE] = &lie_method,
                                                                  [METHOD_STRANG] = &strang_method,
                                                                  [METHOD_RUNGE_KUTTA] =
                                                                      &runge_kutta_methods};
    return types[scheme->kind];
}

static inline bool method_iterates(const struct method *method)
{
    return method_type(method->scheme)->iterates;
}

/* Whether each step is swept until it has converged. */
static inline bool at_fixed_point(const struct method *method)
{
    return method_iterates(method) && method->sweeps == STABMAP_FIXED_POINT;
}

static inline int method_order(const struct method *method)
{
    return method_type(method->scheme)->order(method->scheme, method->sweeps);
}

static inline void method_solves(const struct method *method, struct solves *solves)
{
    solves->count = 0;
    method_type(method->scheme)->solves(method->scheme, method->sweeps, solves);
}

/* Whether a step starts from what the one before left, so that only a run of steps has a meaning. */
static inline bool is_multistep(const struct method *method)
{
    return scheme_is_multistep(method->scheme, method->sweeps);
}
