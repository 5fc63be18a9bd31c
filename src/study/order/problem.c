#include "study/order/problem.h"

#include "analytic/system_quantity.h"
#include "problem/radau.h"
#include "scheme/presets.h"

/* ode_advance's error is a bound rather than an estimate, so it needs only this much clearance. */
#define BOUND_CLEARANCE 10

/* The equations' terms are of order 1 even where the solution is small, and round as if it were this large.
 */
#define MIN_SIZE 0.1

enum {
    REFERENCE_SWEEPS = 200, /* a step that needs more is too long */
    REFERENCE_STEPS = 20000
};

/* Between a step and its two halves, which are a thousand times better. */
#define REFERENCE_TOLERANCE 1e-13
#define STEP_GROWTH 1.25

/* The front's reference halves its step until that changes it by less than this, or it has so many steps. */
#define FRONT_TOLERANCE 3e-13
#define FRONT_STEPS 16384

struct system_run {
    const struct method *method;
    struct point point;
    int steps;
    double error, size;
};

static void run_wave(void *context)
{
    struct system_run *run = context;
    run->error = system_global_error(run->method, &run->point, run->steps, &run->size);
}

/* The worst over the states, and over some waves of a grid. */
static struct outcome run_system(const struct order_problem *problem, const struct method *method, int steps)
{
    const struct system *system = method->model->system;
    const double *of = problem->rates.of;
    const int states = of[PARAM_STATE] == THE_WORST ? system->states : 1,
              waves = has_grid(system) && of[PARAM_WAVENUMBER] == THE_WORST ? ORDER_WAVES : 1;
    struct outcome worst = {0, DBL_MIN};
    for (int k = 0; k < states * waves; k++) {
        const int state = k / waves;
        struct system_run run = {method, problem->rates, steps, INFINITY};
        run.point.of[PARAM_DT] = problem->t_end / steps;
        run.point.of[PARAM_STATE] = of[PARAM_STATE] == THE_WORST ? state : of[PARAM_STATE];
        run.point.of[PARAM_WAVENUMBER] = waves > 1 ? M_PI * (k % waves) / (waves - 1) : of[PARAM_WAVENUMBER];
        scratch_run(run_wave, &run);
        const double stiffness =
            method->model->type->time_scales(method, &run.point).fastest * problem->t_end;
        /* Squaring e^X - I leaves an error of its own, however small e^X is. */
        worst = (struct outcome){fmax(worst.error, run.error),
                                 fmax(worst.noise, DBL_EPSILON * (1 + (steps + 4 + stiffness) * run.size))};
    }
    return worst;
}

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
    problem->exact = 1;
    problem->uncertainty = INFINITY;
    if (scheme_from_preset(&scheme, preset_find("ark548")))
        return false;
    for (int steps = 64; steps <= FRONT_STEPS && problem->uncertainty > FRONT_TOLERANCE; steps *= 2) {
        problem->uncertainty = run_front(problem, &fine, steps, y);
        memcpy(problem->profile, y, points * sizeof *y);
    }
    return problem->uncertainty < 1e-6;
}

struct outcome run_steps(const struct order_problem *problem, const struct method *method, int steps)
{
    if (method->model->system)
        return run_system(problem, method, steps);
    if (problem->front.intervals) {
        g_autofree double *y = g_new(double, (size_t)problem->front.intervals + 1);
        /* The uncertainty is the error of a run with twice the reference's step, some 30 times its own. */
        return (struct outcome){run_front(problem, method, steps, y),
                                problem->uncertainty / 8 + DBL_EPSILON * (steps + 4)};
    }
    struct point point = problem->rates;
    point.of[PARAM_DT] = problem->t_end / steps;
    if (problem->ode.equation == EQUATION_LINEAR) {
        /* Rounding the rates moves the exponent. Near underflow, numbers have fewer digits. */
        const double roundings = steps + 4 + fastest_rate(&point) * problem->t_end;
        return (struct outcome){cabs(problem->ode.y0 * step_factor(method, &point, steps) - problem->exact),
                                DBL_EPSILON * roundings * cabs(problem->exact) + DBL_MIN};
    }
    const struct advance advance = ode_advance(&problem->ode, method, &point, 0, steps);
    const double each = scheme_integrates_reaction(method->scheme) ? RADAU_TOLERANCE / 2 : 2 * DBL_EPSILON;
    const double rounding = each * (steps + 4) * fmax(cabs(problem->exact), MIN_SIZE);
    return (struct outcome){cabs(advance.y - problem->exact),
                            problem->uncertainty +
                                fmax(rounding, advance.error * BOUND_CLEARANCE / NOISE_CLEARANCE)};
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
    if (problem->front.intervals)
        return solve_front(problem, method);
    if (method->model->system) {
        struct point whole = problem->rates;
        whole.of[PARAM_DT] = problem->t_end;
        problem->exact = evaluate_at(method, QUANTITY_EXACT, &whole);
        return creal(problem->exact) < 1e100;
    }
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
