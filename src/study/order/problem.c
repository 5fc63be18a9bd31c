#include "study/order/problem.h"

#include "numerics/scheme/presets.h"

/* The front's reference halves its step until that changes it by less than this, or it has so many steps. */
#define FRONT_TOLERANCE 3e-13
#define FRONT_STEPS 16384

/* Infinite if the run stops. */
static double run_front(const struct order_problem *problem, const struct method *method, int steps,
                        double *y)
{
    struct pde pde = problem->front;
    pde.dt = problem->t_end / steps;
    if (pde_advance(&pde, method, problem->t_end, y).ending.stopped)
        return INFINITY;
    double gap = 0;
    for (int i = 0; i <= pde.intervals; i++)
        gap = fmax(gap, fabs(y[i] - problem->profile[i]));
    return gap;
}

static bool solve_front(struct order_problem *problem, const struct method *method)
{
    const size_t points = (size_t)problem->front.intervals + 1;
    g_autofree double *y = g_new(double, points);
    stabmap_scheme scheme;
    struct method fine = *method;
    fine.scheme = &scheme;
    fine.sweeps = STABMAP_FIXED_POINT;
    problem->exact.y = 1;
    problem->exact.uncertainty = INFINITY;
    if (scheme_from_preset(&scheme, preset_find("ark548")))
        return false;
    for (int steps = 64; steps <= FRONT_STEPS && problem->exact.uncertainty > FRONT_TOLERANCE; steps *= 2) {
        problem->exact.uncertainty = run_front(problem, &fine, steps, y);
        memcpy(problem->profile, y, points * sizeof *y);
    }
    return problem->exact.uncertainty < 1e-6;
}

struct run_error run_steps(const struct order_problem *problem, const struct method *method, int steps)
{
    if (!problem->front.intervals)
        return method->model->type->run(method, &problem->rates, problem->t_end, steps, &problem->exact);
    g_autofree double *y = g_new(double, (size_t)problem->front.intervals + 1);
    /* The uncertainty is the error of a run with twice the reference's step, some 30 times its own. */
    return (struct run_error){.error = run_front(problem, method, steps, y),
                              .noise = problem->exact.uncertainty / 8 + DBL_EPSILON * (steps + 4)};
}

bool order_solve_exactly(struct order_problem *problem, const struct method *method)
{
    if (problem->front.intervals)
        return solve_front(problem, method);
    return method->model->type->solve_exactly(method, &problem->rates, problem->t_end, &problem->exact);
}
