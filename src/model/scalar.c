/* The model y' = (a + d + r) y, with three complex rates. */
#include "model/model.h"

#include "model/system.h"

/* Below this Re r dt, e^(h r dt) is under 0.001 even on a substep h of a sixth. */
#define DIED_AWAY (-40)

const char *const parameter_names[PARAMETERS] = {
    "d", "d_im", "a", "a_im", "dt", "r", "r_im", "dx", "wavenumber", "state", "courant", "diffusion_number"};

static _Thread_local const volatile int *watched;

void stabmap_watch(const volatile int *flag)
{
    watched = flag;
}

stabmap_status method_start(struct method *method, const stabmap_scheme *scheme)
{
    *method = (struct method){.scheme = scheme,
                              .model = &scalar_model,
                              .budget = DEFAULT_BUDGET,
                              .sweeps = STABMAP_FIXED_POINT,
                              .stop = watched};
    return kernels_choose(&method->kernels);
}

static double cost(const struct method *method, const struct point *point)
{
    (void)point;
    const double size = scheme_state_size(method->scheme) + method->scheme->tableau.stages / 2.0;
    return 0.02 * fmax(size * size, 4);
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
    return (struct time_scales){fastest_rate(point), stiff_from(method, point),
                                fmin(stiff_limit, MAX_MAGNITUDE), .cut_short = stiff_limit > MAX_MAGNITUDE};
}

double exponential_phase(const struct method *method, const struct point *point)
{
    const double *of = point->of, dt = of[PARAM_DT];
    return scheme_integrates_reaction(method->scheme) && of[PARAM_R] * dt > DIED_AWAY
               ? fabs(of[PARAM_R_IM]) * dt
               : 0;
}

bool box_holds_pole(const struct method *method, const struct point *lo, const struct point *hi, double dt)
{
    double scale[PARTS]; /* NaN for a part whose range does not reach the real axis */
    for (int part = 0; part < PARTS; part++)
        scale[part] = lo->of[rate_of(part) + 1] <= 0 && hi->of[rate_of(part) + 1] >= 0 &&
                              method->model->rate_factor[part] != 0
                          ? dt
                          : NAN;
    struct solves solves;
    method_solves(method, &solves);
    return solves_have_pole_in(&solves, lo->of[PARAM_D] * scale[DIFFUSION],
                               hi->of[PARAM_D] * scale[DIFFUSION], lo->of[PARAM_R] * scale[REACTION],
                               hi->of[PARAM_R] * scale[REACTION]);
}

/* The vector kernels take real steps only of sweeps. Any other method steps a system of one variable. */
static void evaluate_scalars(const struct method *method, enum quantity quantity, const struct cells *cells,
                             double *out)
{
    static const struct system one_variable = {.n = 1, .states = 1, .is_diagonal = true};
    if (quantity != QUANTITY_OBSERVED_AMPLIFICATION || method_iterates(method)) {
        evaluate_rates(method, quantity, cells, out);
        return;
    }
    const struct model model = system_model(&one_variable);
    struct method on_system = *method;
    on_system.model = &model;
    evaluate(&on_system, quantity, cells, out);
}

static const struct model_type scalar_type = {.evaluate = evaluate_scalars,
                                              .observe = observe_rates,
                                              .cost = cost,
                                              .first_pole = first_pole,
                                              .time_scales = time_scales};

const struct model scalar_model = {
    .type = &scalar_type,
    .name = "linear",
    .formula = "y′ = ay + dy + ry",
    .parameter_count = RATE_PARAMETERS,
    .parameters = {PARAM_D, PARAM_D_IM, PARAM_A, PARAM_A_IM, PARAM_DT, PARAM_R, PARAM_R_IM},
    .rate_factor = {1, 1, 1},
    .scales_with_dt = true};
