/* Operator splittings and additive Runge-Kutta methods, as methods. None takes any notice of sweeps. */
#include "engine/method/method.h"

#include "numerics/analytic/rivals.h"
#include "numerics/stepper/rivals.h"

static int order(const stabmap_scheme *scheme, int sweeps)
{
    (void)sweeps;
    return scheme->order;
}

static void each_lane(double complex (*factor_of)(const struct batch *, int), const struct batch *batch,
                      double re[BATCH], double im[BATCH])
{
    for (int lane = 0; lane < batch->count; lane++) {
        const double complex y = factor_of(batch, lane);
        re[lane] = creal(y);
        im[lane] = cimag(y);
    }
}

static void factor(const struct method *method, const struct batch *batch, double re[BATCH], double im[BATCH])
{
    if (method->scheme->kind == METHOD_RUNGE_KUTTA)
        each_lane(runge_kutta_factor, batch, re, im);
    else
        each_lane(method->scheme->kind == METHOD_LIE ? lie_factor : strang_factor, batch, re, im);
}

/* Each splitting has as many diffusion solves as substeps of the reaction, and of the same length. */
static struct work splitting_work(const stabmap_scheme *scheme, int sweeps)
{
    (void)sweeps;
    return (struct work){.diffusion = scheme->rule.substeps, .reaction = scheme->rule.substeps, .coupled = 0};
}

static void splitting_solves(const stabmap_scheme *scheme, int sweeps, struct solves *solves)
{
    (void)sweeps;
    solves_add(solves, (struct solve){1.0 / scheme->rule.substeps, 0});
}

static struct solve stage_solve(const struct tableau *tableau, int i)
{
    return (struct solve){tableau_entry(tableau, DIFFUSION, i, i), tableau_entry(tableau, REACTION, i, i)};
}

static struct work runge_kutta_work(const stabmap_scheme *scheme, int sweeps)
{
    (void)sweeps;
    struct work work = {0};
    for (int i = 0; i < scheme->tableau.stages; i++) {
        const struct solve solve = stage_solve(&scheme->tableau, i);
        work.diffusion += solve.d != 0 && solve.r == 0;
        work.reaction += solve.d == 0 && solve.r != 0;
        work.coupled += solve.d != 0 && solve.r != 0;
    }
    return work;
}

static void runge_kutta_solves(const stabmap_scheme *scheme, int sweeps, struct solves *solves)
{
    (void)sweeps;
    for (int i = 0; i < scheme->tableau.stages; i++)
        solves_add(solves, stage_solve(&scheme->tableau, i));
}

const struct method_type lie_method = {.order = order,
                                       .work = splitting_work,
                                       .solves = splitting_solves,
                                       .factor = factor,
                                       .matrix = lie_matrix,
                                       .step = lie_step};

const struct method_type strang_method = {.order = order,
                                          .work = splitting_work,
                                          .solves = splitting_solves,
                                          .factor = factor,
                                          .matrix = strang_matrix,
                                          .step = strang_step};

const struct method_type runge_kutta_methods = {.order = order,
                                                .work = runge_kutta_work,
                                                .solves = runge_kutta_solves,
                                                .factor = factor,
                                                .matrix = runge_kutta_matrix,
                                                .step = runge_kutta_step};
