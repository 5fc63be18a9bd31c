/* Spectral deferred corrections, as a method. */
#include "engine/method/method.h"

#include "numerics/analytic/blocks.h"
#include "numerics/analytic/fixed_point.h"
#include "numerics/stepper/stepper.h"

static int order(const stabmap_scheme *scheme, int sweeps)
{
    const int gained = sweeps + (scheme->end == END_QUADRATURE);
    return sweeps != STABMAP_FIXED_POINT && gained < scheme->order ? gained : scheme->order;
}

static struct work work(const stabmap_scheme *scheme, int sweeps)
{
    return (struct work){.diffusion = sweeps * scheme->rule.substeps,
                         .reaction = sweeps * scheme->rule.substeps,
                         .coupled = 0};
}

static void add_solves(const stabmap_scheme *scheme, const struct qdelta *t, struct solves *solves)
{
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        solves_add(solves, (struct solve){solve_factor(scheme) * t->of[DIFFUSION][m][m], 0});
        if (!scheme_is_forcing(scheme))
            solves_add(solves, (struct solve){0, solve_factor(scheme) * t->of[REACTION][m][m]});
    }
}

/* T may change among a step's first sweeps. At the fixed point, only the T that they settle on counts. */
static void list_solves(const stabmap_scheme *scheme, int sweeps, struct solves *solves)
{
    const int changing = scheme_changing_sweeps(scheme);
    if (sweeps <= 0 || sweeps > changing)
        add_solves(scheme, &scheme->t, solves);
    for (int k = 1; k <= sweeps && k <= changing; k++) {
        struct qdelta t;
        scheme_qdelta(scheme, k, &t);
        add_solves(scheme, &t, solves);
    }
}

static void factor(const struct method *method, const struct batch *batch, double re[BATCH], double im[BATCH])
{
    if (method->sweeps == STABMAP_FIXED_POINT)
        fixed_point_step(batch, re, im);
    else
        method->kernels->step(batch, method->sweeps, re, im);
}

const struct method_type sweep_methods = {.iterates = true,
                                          .order = order,
                                          .work = work,
                                          .solves = list_solves,
                                          .factor = factor,
                                          .matrix = sweeps_step_matrix,
                                          .step = stepper_step};
