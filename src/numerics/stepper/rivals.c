#include "numerics/stepper/rivals.h"

#include <string.h>

/* Adds weight part(y), at time tau. */
static void add_part(struct stepper *stepper, double *to, double weight, enum part part, double tau,
                     const double *y)
{
    stepper->problem->apply(stepper->problem, part, tau, y, stepper->change);
    stepper_add(stepper, to, weight, stepper->change);
}

static void react(struct stepper *stepper, double tau, double h, double *y)
{
    memset(stepper->forcing, 0, (size_t)stepper->problem->size * sizeof *y);
    stepper->problem->integrate(stepper->problem, tau, h, stepper->forcing, 1, y);
}

const double *lie_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio)
{
    (void)sweeps, (void)step_ratio;
    stepper_copy(stepper, stepper->rhs, y0);
    stepper_copy(stepper, stepper->next, y0);
    add_part(stepper, stepper->rhs, 1, ADVECTION, 0, y0);
    stepper->problem->solve(stepper->problem, DIFFUSION, 1, 1, stepper->rhs, stepper->next);
    react(stepper, 0, 1, stepper->next);
    return stepper->next;
}

/* Between the two halves of the reaction, Heun's method takes advection and the trapezoidal rule diffusion.
 */
const double *strang_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio)
{
    (void)sweeps, (void)step_ratio;
    double *u = stepper->z, *y = stepper->next, *rhs = stepper->rhs;
    stepper_copy(stepper, u, y0);
    react(stepper, 0, 0.5, u);
    stepper_copy(stepper, rhs, u);
    stepper_copy(stepper, y, u);
    add_part(stepper, rhs, 0.5, DIFFUSION, 0, u);
    add_part(stepper, rhs, 1, ADVECTION, 0, u);
    stepper->problem->solve(stepper->problem, DIFFUSION, 1, 0.5, rhs, y);
    add_part(stepper, rhs, -0.5, ADVECTION, 0, u);
    add_part(stepper, rhs, 0.5, ADVECTION, 1, y);
    stepper->problem->solve(stepper->problem, DIFFUSION, 1, 0.5, rhs, y);
    react(stepper, 0.5, 0.5, y);
    return y;
}

static double stage_time(const struct tableau *tableau, enum part part, int i)
{
    double sum = 0;
    for (int j = 0; j <= i; j++)
        sum += tableau_entry(tableau, part, i, j);
    return sum;
}

/* That part of the right-hand side, at that stage. */
static double *slope(const struct stepper *stepper, int stage, enum part part)
{
    return stepper->stages + (size_t)(stage * PARTS + (int)part) * stepper->problem->size;
}

static void add_slopes(const struct stepper *stepper, int i, double *to)
{
    for (int j = 0; j < i; j++)
        for (int part = 0; part < PARTS; part++)
            if (tableau_weight(&stepper->scheme->tableau, part, i, j) != 0)
                stepper_add(stepper, to, tableau_weight(&stepper->scheme->tableau, part, i, j),
                            slope(stepper, j, part));
}

const double *runge_kutta_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio)
{
    (void)sweeps, (void)step_ratio;
    const struct tableau *tableau = &stepper->scheme->tableau;
    struct operators *problem = stepper->problem;
    double *y = stepper->next, *rhs = stepper->rhs;
    stepper_copy(stepper, y, y0);
    for (int i = 0; i < tableau->stages; i++) {
        const double h_d = tableau_entry(tableau, DIFFUSION, i, i),
                     h_r = tableau_entry(tableau, REACTION, i, i);
        const enum part solved = h_r != 0 ? REACTION : DIFFUSION;
        stepper_copy(stepper, rhs, y0);
        add_slopes(stepper, i, rhs);
        if (h_d != 0 && h_r != 0)
            problem->solve_coupled(problem, stage_time(tableau, solved, i), h_d, h_r, rhs, y);
        else if (h_d != 0 || h_r != 0)
            problem->solve(problem, solved, stage_time(tableau, solved, i), h_d + h_r, rhs, y);
        else
            stepper_copy(stepper, y, rhs);
        for (int part = 0; part < PARTS; part++)
            problem->apply(problem, part, stage_time(tableau, part, i), y, slope(stepper, i, part));
    }
    add_slopes(stepper, tableau->stages, y);
    return y;
}
