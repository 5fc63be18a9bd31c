#include "study/order.h"

#include "base/progress.h"
#include "problem/radau.h"

/* The errors that count are this far above what rounding and inner tolerances could cause. */
#define CLEARANCE 100

/* The same for ode_advance's error, which is a bound rather than an estimate. */
#define BOUND_CLEARANCE 10

/* The equations' terms are of order 1 even where the solution is small, and round as if it were this large.
 */
#define MIN_SIZE 0.1

/* No change of slope takes an error down by this factor from one run to the next. */
#define SUDDEN_FALL 1e4

/* Successive slopes that differ by less than this have settled. */
#define SETTLED_SLOPES 0.25

enum {
    REFERENCE_SWEEPS = 200, /* a step that needs more is too long */
    REFERENCE_STEPS = 20000
};

/* Between a step and its two halves, which are a thousand times better. */
#define REFERENCE_TOLERANCE 1e-13
#define STEP_GROWTH 1.25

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

/* The error at t_end with so many steps, and what rounding and the inner tolerances could make of it. */
struct outcome {
    double error, noise;
};

static struct outcome run_steps(const struct order_problem *problem, const struct method *method, int steps)
{
    struct point point = problem->rates;
    point.of[PARAM_DT] = problem->t_end / steps;
    if (problem->ode.equation == EQUATION_LINEAR) {
        /* Rounding the rates moves the exponent. Near underflow, numbers have fewer digits. */
        const double roundings = steps + 4 + fastest_rate(&point) * problem->t_end;
        return (struct outcome){cabs(problem->ode.y0 * step_factor(method, &point, steps) - problem->exact),
                                DBL_EPSILON * roundings * cabs(problem->exact) + DBL_MIN};
    }
    const struct advance advance = ode_advance(&problem->ode, method, &point, 0, steps);
    const double each = scheme_is_forcing(method->scheme) ? RADAU_TOLERANCE / 2 : 2 * DBL_EPSILON;
    const double rounding = each * (steps + 4) * fmax(cabs(problem->exact), MIN_SIZE);
    return (struct outcome){cabs(advance.y - problem->exact),
                            problem->uncertainty +
                                fmax(rounding, advance.error * BOUND_CLEARANCE / CLEARANCE)};
}

/* A ninth-order run whose steps start within the fastest rate, and then follow the solution: each is checked
 * against two of half its length. Uniform steps could jump a transient, and settle on an unstable root. */
static double reference_run(const struct order_problem *problem, const struct method *method,
                            double tolerance)
{
    stabmap_scheme scheme;
    scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDCQ], "radau5", "lu");
    const struct method fine = {
        &scheme, method->model, method->kernels, {REFERENCE_SWEEPS, 0}, STABMAP_FIXED_POINT};
    struct ode ode = problem->ode;
    struct point whole = problem->rates, half = whole;
    double t = 0, dt = fmin(problem->t_end / 16, 0.1 / (fastest_rate(&whole) * (1 + ode.y0 * ode.y0)));
    for (int tries = 0; tries < REFERENCE_STEPS; tries++) {
        const bool last = dt >= problem->t_end - t;
        whole.of[PARAM_DT] = last ? problem->t_end - t : dt;
        half.of[PARAM_DT] = whole.of[PARAM_DT] / 2;
        const double coarse = ode_advance(&ode, &fine, &whole, t, 1).y,
                     y = ode_advance(&ode, &fine, &half, t, 2).y;
        if (!(fabs(y - coarse) <= tolerance * (1 + fabs(y)))) {
            dt = half.of[PARAM_DT];
            continue;
        }
        if (last)
            return y;
        ode.y0 = y;
        t += dt;
        dt *= STEP_GROWTH;
    }
    return NAN;
}

/* y' = s y + c, or for tracking y = cos t + e with e' = -s e. */
static double complex solve_linear_equation(const struct order_problem *problem)
{
    const double *rate = problem->rates.of, y0 = problem->ode.y0, t = problem->t_end;
    const double s = growth_rate(&problem->rates);
    if (problem->ode.equation == EQUATION_LINEAR)
        return y0 * cexp((s + I * (rate[PARAM_A_IM] + rate[PARAM_D_IM] + rate[PARAM_R_IM])) * t);
    if (problem->ode.equation == EQUATION_TRACKING)
        return cos(t) + (y0 == 1 ? 0 : (y0 - 1) * exp(-s * t));
    return y0 * exp(s * t) - rate[PARAM_R] / 2 * (s == 0 ? t : expm1(s * t) / s);
}

bool order_solve_exactly(struct order_problem *problem, const struct method *method)
{
    problem->uncertainty = 0;
    if (reaction_is_linear(&equation_reactions[problem->ode.equation])) {
        problem->exact = solve_linear_equation(problem);
    } else if (problem->ode.equation == EQUATION_TRACKING_NONLINEAR && problem->ode.y0 == 1) {
        problem->exact = cos(problem->t_end);
    } else {
        problem->exact = reference_run(problem, method, REFERENCE_TOLERANCE);
        problem->uncertainty = cabs(problem->exact - reference_run(problem, method, 4 * REFERENCE_TOLERANCE));
    }
    return isfinite(cabs(problem->exact) + problem->uncertainty);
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
        const struct outcome outcome = run_steps(problem, method, steps);
        if (!isfinite(outcome.error)) {
            series.count = 0; /* the slope is taken from an unbroken series */
        } else if (outcome.error > CLEARANCE * outcome.noise) {
            series.dt[series.count] = problem->t_end / steps;
            series.error[series.count++] = outcome.error;
        } else if (series.count > 2) {
            /* An error that vanishes at once came from steps too long to follow the solution at all. */
            const int last = series.count - 1;
            const double expected = series.error[last] *
                                    pow(problem->t_end / steps / series.dt[last], order_slope(&series, last));
            series.count = expected > SUDDEN_FALL * CLEARANCE * outcome.noise ? 0 : series.count;
            break;
        }
    }
    const int last = series.count - 1;
    if (last >= 2 && fabs(order_slope(&series, last) - order_slope(&series, last - 1)) < SETTLED_SLOPES)
        series.order = order_slope(&series, last);
    return series;
}

struct order_series *order_run(Pool *pool, const struct order_request *request)
{
    struct order_series *all = POOL_NEW(pool, struct order_series, request->count);
    progress_start(request->count);
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < request->count; i++) {
        all[i] = order_measure(&request->problem, &request->methods[i]);
        progress_add(1);
    }
    return all;
}
