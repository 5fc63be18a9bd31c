#include "engine/model/scalar.h"

#include "engine/model/system/system.h"

stabmap_status method_start(struct method *method, const stabmap_scheme *scheme, struct call *call)
{
    *method = (struct method){.scheme = scheme,
                              .model = &scalar_model,
                              .budget = DEFAULT_BUDGET,
                              .sweeps = STABMAP_FIXED_POINT,
                              .call = call};
    return kernels_choose(&method->kernels);
}

static double cost(const struct method *method, const struct point *point)
{
    (void)point;
    return rates_cost(method);
}

static double first_pole(const struct method *method, const struct point *point)
{
    const double *of = point->of;
    struct solves solves;
    method_solves(method, &solves);
    double nearest = 0;
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++) {
        const double re = solve->d * of[PARAM_D] + solve->r * of[PARAM_R],
                     im = solve->d * of[PARAM_D_IM] + solve->r * of[PARAM_R_IM];
        if (fabs(im) <= POLE_WIDTH * fabs(re))
            nearest = fmax(nearest, re);
    }
    return nearest > 0 ? 1 / nearest : INFINITY;
}

/* Where the reaction is integrated exactly, its exponential must have died away too. */
static double stiff_from(const struct method *method, const struct point *point)
{
    const double sum = fabs(growth_rate(point));
    double shortest = 1, slowest = fmin(slowest_rate(point), sum > 0 ? sum : INFINITY);
    if (scheme_integrates_reaction(method->scheme) && rate_size(point, REACTION) > 0)
        slowest = fmin(slowest, -point->of[PARAM_R]);
    if (!(slowest > 0))
        return INFINITY;
    struct solves solves;
    method_solves(method, &solves);
    for (int i = 0; i < solves.count; i++)
        shortest = fmin(shortest, fmax(fabs(solves.at[i].d), fabs(solves.at[i].r)));
    return STIFF / (shortest * slowest);
}

static struct time_scales time_scales(const struct method *method, const struct point *point)
{
    const double stiff_limit = STIFF_LIMIT / slowest_rate(point);
    return (struct time_scales){
        .fastest = fastest_rate(point),
        .slowest = slowest_rate(point),
        .fastest_inexact = fastest_rate(point),
        .stiff_from = stiff_from(method, point),
        .last_step = fmin(stiff_limit, MAX_MAGNITUDE),
        .cut_short = stiff_limit > MAX_MAGNITUDE,
        .swamped_from = INFINITY,
        .frequency = scheme_integrates_reaction(method->scheme) ? fabs(point->of[PARAM_R_IM]) : 0,
        .oscillates_to = point->of[PARAM_R] < 0 ? DIED_AWAY / point->of[PARAM_R] : INFINITY};
}

static double exact_growth_rate(const struct method *method, const struct point *point)
{
    (void)method;
    return growth_rate(point);
}

static bool solve_exactly(const struct method *method, const struct point *point, double t_end,
                          struct solution *exact)
{
    (void)method;
    const double frequency = point->of[PARAM_A_IM] + point->of[PARAM_D_IM] + point->of[PARAM_R_IM];
    *exact = (struct solution){.y = cexp((growth_rate(point) + I * frequency) * t_end)};
    return isfinite(cabs(exact->y));
}

static struct run_error run(const struct method *method, const struct point *rates, double t_end, int steps,
                            const struct solution *exact)
{
    struct point point = *rates;
    point.of[PARAM_DT] = t_end / steps;
    /* Rounding the rates moves the exponent. Near underflow, numbers have fewer digits. */
    const double roundings = steps + 4 + fastest_rate(&point) * t_end;
    return (struct run_error){.error = cabs(step_factor(method, &point, steps) - exact->y),
                              .noise = DBL_EPSILON * roundings * cabs(exact->y) + DBL_MIN};
}

static const struct system one_variable = {.n = 1, .states = 1, .is_diagonal = true};

/* The vector kernels take real steps only of sweeps, and give only their size. For the rest, a system of one
 * variable is stepped. */
static void evaluate_scalars(const struct method *method, const struct request *request,
                             const struct cells *cells, double *out)
{
    const enum quantity quantity = request->quantity;
    if (quantity != QUANTITY_OBSERVED_STEP && quantity != QUANTITY_OBSERVED_STEP_IM &&
        (quantity != QUANTITY_OBSERVED_AMPLIFICATION || method_iterates(method))) {
        evaluate_rates(method, request, cells, out);
        return;
    }
    const struct model model = system_model(&one_variable);
    struct method on_system = *method;
    on_system.model = &model;
    evaluate_request(&on_system, request, cells, out);
}

static void matrices(const struct method *method, enum quantity quantity, const struct cells *cells,
                     double complex *out)
{
    if (quantity != QUANTITY_RHO && !is_multistep(method)) {
        step_factors(method, cells, out);
        return;
    }
    const struct model model = system_model(&one_variable);
    struct method on_system = *method;
    on_system.model = &model;
    model.type->matrices(&on_system, quantity, cells, out);
}

static const struct model_type scalar_type = {.matrices = matrices,
                                              .evaluate = evaluate_scalars,
                                              .observe = observe_rates,
                                              .cost = cost,
                                              .solve_exactly = solve_exactly,
                                              .run = run,
                                              .time_scales = time_scales,
                                              .first_pole = first_pole,
                                              .growth_rate = exact_growth_rate};

const struct model scalar_model = {
    .type = &scalar_type,
    .name = "linear",
    .formula = "y′ = ay + dy + ry",
    .parameter_count = RATE_PARAMETERS,
    .parameters = {PARAM_D, PARAM_D_IM, PARAM_A, PARAM_A_IM, PARAM_DT, PARAM_R, PARAM_R_IM},
    .rate_factor = {1, 1, 1},
    .variables = 1,
    .states = 1,
    .scales_with_dt = true,
    .has_scalar_factor = true,
    .runs_by_squaring = true,
    .y0 = 1};
