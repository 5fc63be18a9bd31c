#include "engine/model/frozen_errors.h"

#include "engine/problem/ode.h"
#include "engine/problem/radau.h"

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

/* A ninth-order run whose steps start within the fastest rate, and then follow the solution: each is checked
 * against two of half its length. Uniform steps could jump a transient, and settle on an unstable root. */
static double reference_run(const struct method *method, const struct point *rates, double t_end,
                            double tolerance)
{
    stabmap_scheme scheme;
    scheme_from_parts(&scheme, &sweep_table[SWEEP_MISDCQ], "radau5", "lu");
    struct method fine = *method;
    fine.scheme = &scheme;
    fine.budget = (struct budget){.max_sweeps = REFERENCE_SWEEPS};
    fine.sweeps = STABMAP_FIXED_POINT;
    struct ode ode = *(const struct ode *)method->model->data;
    struct point whole = *rates, half = whole;
    double t = 0, dt = fmin(t_end / 16, 0.1 / (fastest_rate(&whole) * (1 + ode.y0 * ode.y0)));
    for (int tries = 0; tries < REFERENCE_STEPS; tries++) {
        const bool last = dt >= t_end - t;
        whole.of[PARAM_DT] = last ? t_end - t : dt;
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
static double solve_linear_equation(const struct ode *ode, const struct point *point, double t)
{
    const double s = growth_rate(point);
    if (ode->equation == EQUATION_TRACKING)
        return cos(t) + (ode->y0 == 1 ? 0 : (ode->y0 - 1) * exp(-s * t));
    return ode->y0 * exp(s * t) - point->of[PARAM_R] / 2 * (s == 0 ? t : expm1(s * t) / s);
}

/* By a formula where there is one, and otherwise by a run of high order with much finer steps. */
bool frozen_solve_exactly(const struct method *method, const struct point *point, double t_end,
                          struct solution *exact)
{
    const struct ode *ode = method->model->data;
    exact->uncertainty = 0;
    if (reaction_is_linear(&equation_reactions[ode->equation])) {
        exact->y = solve_linear_equation(ode, point, t_end);
    } else if (ode->equation == EQUATION_TRACKING_NONLINEAR && ode->y0 == 1) {
        exact->y = cos(t_end);
    } else {
        exact->y = reference_run(method, point, t_end, REFERENCE_TOLERANCE);
        exact->uncertainty = cabs(exact->y - reference_run(method, point, t_end, 4 * REFERENCE_TOLERANCE));
    }
    return isfinite(cabs(exact->y) + exact->uncertainty);
}

struct run_error frozen_run(const struct method *method, const struct point *rates, double t_end, int steps,
                            const struct solution *exact)
{
    struct point point = *rates;
    point.of[PARAM_DT] = t_end / steps;
    const struct advance advance = ode_advance(method->model->data, method, &point, 0, steps);
    const double each = scheme_integrates_reaction(method->scheme) ? RADAU_TOLERANCE / 2 : 2 * DBL_EPSILON;
    const double rounding = each * (steps + 4) * fmax(cabs(exact->y), MIN_SIZE);
    return (struct run_error){.error = cabs(advance.y - exact->y),
                              .noise = exact->uncertainty +
                                       fmax(rounding, advance.error * BOUND_CLEARANCE / NOISE_CLEARANCE)};
}
