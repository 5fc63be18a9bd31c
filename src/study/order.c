#include "study/order.h"

#include <float.h>

#include "problem/cvode.h"
#include "study/ray.h"

/* The errors that count are this far above what rounding and inner tolerances could cause. */
#define CLEARANCE 100

/* 1, 2, 3, 4, 6, 8, 12, ...: half-octaves leave a high order several runs before rounding takes over. */
static int steps_at(int level)
{
    return level == 0 ? 1 : (level % 2 ? 2 : 3) << (level - 1) / 2;
}

/* Stiff rates show their order only once the step resolves them, so the runs start near there. */
static int first_steps(const struct order_problem *problem)
{
    const double resolving = fastest_rate(&problem->rates) * problem->t_end / 8;
    const double most = problem->ode.equation == EQUATION_LINEAR ? 65536 : 16;
    return resolving > 1 ? (int)exp2(floor(log2(fmin(resolving, most)))) : 1;
}

static double complex run(const struct order_problem *problem, const struct method *method, int steps)
{
    struct point point = problem->rates;
    point.of[PARAM_DT] = problem->t_end / steps;
    if (problem->ode.equation == EQUATION_LINEAR)
        return problem->ode.y0 * cpow(step_factor(method, &point), steps);
    double y = NAN;
    ode_advance(&problem->ode, method, &point, steps, &y);
    return y;
}

bool order_solve_exactly(struct order_problem *problem, const struct method *method)
{
    const double *rate = problem->rates.of;
    if (problem->ode.equation == EQUATION_LINEAR) {
        problem->exact =
            problem->ode.y0 *
            cexp((rate[PARAM_A] + rate[PARAM_D] + rate[PARAM_R] + I * rate[PARAM_A_IM]) * problem->t_end);
        problem->uncertainty = 0;
        return isfinite(cabs(problem->exact));
    }
    stabmap_scheme scheme;
    scheme_from_parts(&scheme, SWEEP_MISDCQ, "radau5", START_RESTART, QDELTA_LU);
    const struct method fine = {&scheme, method->kernels, DEFAULT_BUDGET, STABMAP_FIXED_POINT, false};
    problem->exact = NAN;
    for (int steps = 16; steps <= 1 << 16; steps *= 2) {
        const double complex finer = run(problem, &fine, steps);
        problem->uncertainty = cabs(finer - problem->exact);
        problem->exact = finer;
        if (problem->uncertainty <= 1e-14 * sqrt(steps) * (1 + cabs(finer)))
            return true;
    }
    return false;
}

static double noise(const struct order_problem *problem, const struct method *method, int steps)
{
    if (problem->ode.equation == EQUATION_LINEAR)
        return DBL_EPSILON * (steps + 4) * cabs(problem->exact);
    const double each = scheme_is_forcing(method->scheme) ? CVODE_TOLERANCE / 2 : 2 * DBL_EPSILON;
    return problem->uncertainty + each * (steps + 4) * fmax(cabs(problem->exact), 0.1);
}

double order_slope(const struct order_series *series, int i)
{
    return log(series->error[i - 1] / series->error[i]) / log(series->dt[i - 1] / series->dt[i]);
}

struct order_series order_measure(const struct order_problem *problem, const struct method *method)
{
    struct order_series series = {.order = NAN};
    const int levels = problem->ode.equation == EQUATION_LINEAR ? 20 : 16;
    for (int level = 0; level < levels; level++) {
        const int steps = first_steps(problem) * steps_at(level);
        const double error = cabs(run(problem, method, steps) - problem->exact);
        if (!isfinite(error)) {
            series.count = 0; /* the slope is taken from an unbroken series */
        } else if (error > CLEARANCE * noise(problem, method, steps)) {
            series.dt[series.count] = problem->t_end / steps;
            series.error[series.count++] = error;
        } else if (series.count > 2) {
            break;
        }
    }
    const int last = series.count - 1;
    if (last >= 2 && fabs(order_slope(&series, last) - order_slope(&series, last - 1)) < 0.25)
        series.order = order_slope(&series, last);
    return series;
}
