#include "study/design/optimiser.h"

#include <nlopt.h>
#include <string.h>

#include "base/random.h"
#include "engine/search/worst_case.h"

enum {
    FIRST_SAMPLES = 4 * BATCH,
    MIN_FIRST_SAMPLES = 12,
    FEW_MAXIMA = 3, /* maxima that become samples at a time, where points are expensive */
    MIN_EVALUATIONS = 20
};

/* No entry of T is worth trying past this size. A diagonal entry stays positive, or decay would meet a pole.
 */
#define LARGEST_ENTRY 8.0

/* Of a forward difference. Rounding in rho is far above 1e-16 where eigenvalues meet, as they do at the best
 * T. */
#define DIFFERENCE 1e-7

/* Stands in for a value on a pole. */
#define WORST_VALUE 1e30

/* The optimiser's bound on the amplification is the allowed one, less this share of its distance from that of
 * the fixed point. */
#define CLEARANCE 0.02

/* Where the error grows for K sweeps, rho is held below this. */
#define HIGHEST_RHO 0.999

struct criterion objective_criterion(const struct design_request *request, const stabmap_scheme *scheme,
                                     enum objective which)
{
    struct method method = request->method;
    method.scheme = scheme;
    if (which == OBJECTIVE_CONTRACTION)
        return (struct criterion){
            .method = method, .quantity = QUANTITY_CONTRACTION, .target = 1, .margin = 0};
    return which == OBJECTIVE_RHO ? criterion_of_rho(method, 1)
                                  : criterion_of_growth(method, request->margin);
}

double design_budget(const struct design_request *request)
{
    struct method method = request->method;
    struct point point = request->rates.lo;
    method.sweeps = STABMAP_FIXED_POINT;
    point.of[PARAM_WAVENUMBER] = 0;
    return method.model->is_expensive ? fmin(1, 2 / point_cost(&method, &point)) : 1;
}

/* Whether it pays to leave out the samples that repeat others, or do not matter to the score. */
static bool prunes_samples(const struct design_request *request)
{
    return request->method.model->is_expensive || has_many_rows(request);
}

/* Unknown k is entry (m, j) of that part's T. */
struct place {
    int part, m, j;
};

static struct place place_of(const struct optimiser *optimiser, int k)
{
    const int half = optimiser->unknowns / 2;
    struct place place = {.part = k < half ? DIFFUSION : REACTION, .m = 1, .j = k % half + 1};
    if (optimiser->request->diagonal)
        place.m = place.j;
    while (place.j > place.m)
        place.j -= place.m++;
    return place;
}

static void install(struct optimiser *optimiser, const double *x)
{
    for (int k = 0; k < optimiser->unknowns; k++) {
        const struct place place = place_of(optimiser, k);
        optimiser->scheme.t.of[place.part][place.m][place.j] = x[k];
    }
}

void optimiser_adopt(struct optimiser *optimiser, const stabmap_scheme *from, double scatter, uint32_t seed)
{
    for (int k = 0; k < optimiser->unknowns; k++) {
        const struct place place = place_of(optimiser, k);
        const double *row = from->t.of[place.part][place.m];
        const double entry = row[place.j] + scatter * row[place.m] * random_between(&seed, -1, 1);
        optimiser->x[k] = fmin(fmax(entry, place.j == place.m ? 0 : -LARGEST_ENTRY), LARGEST_ENTRY);
    }
    install(optimiser, optimiser->x);
}

static bool is_same_point(const struct point *a, const struct point *b)
{
    bool same = true;
    for (int p = 0; p < PARAMETERS; p++)
        same &= p == PARAM_COURANT || p == PARAM_DIFFUSION_NUMBER || a->of[p] == b->of[p] ||
                fabs(a->of[p] - b->of[p]) < 1e-3 * fabs(a->of[p]) * (p != PARAM_STATE);
    return same;
}

void optimiser_add_sample(struct optimiser *optimiser, const struct point *point)
{
    if (optimiser->count == MAX_SAMPLES)
        return;
    for (int i = 0; prunes_samples(optimiser->request) && i < optimiser->count; i++)
        if (is_same_point(point, &optimiser->samples[i]))
            return;
    const struct criterion growth =
                               objective_criterion(optimiser->request, &optimiser->scheme, OBJECTIVE_GROWTH),
                           limit = objective_criterion(optimiser->request, &optimiser->scheme, OBJECTIVE_RHO);
    const struct cells cells = cells_around(point, 1);
    const double allowed = criterion_allows(&growth, point);
    double at_limit = 0;
    evaluate(&limit.method, QUANTITY_AMPLIFICATION, &cells, &at_limit);
    const double slack = optimiser->slack[optimiser->count] = fmax(fabs(allowed - at_limit), 1e-9 * allowed);
    optimiser->bound[optimiser->count] = allowed - CLEARANCE * slack;
    optimiser->samples[optimiser->count++] = *point;
}

stabmap_status optimiser_start(struct optimiser *optimiser, const struct design_request *request)
{
    const int substeps = request->method.scheme->rule.substeps;
    struct grid grid;
    const struct rates *rates = &request->rates;
    const int samples = (int)fmax(MIN_FIRST_SAMPLES, FIRST_SAMPLES * sqrt(design_budget(request)));
    grid_lay(&grid, rates, request->dt, rates->tables || rates->states ? samples / 12 : samples, false);
    const int rows = (int)fmin(rates->representatives, grid.size < samples ? samples / grid.size : 1);
    memset(optimiser, 0, sizeof *optimiser);
    optimiser->request = request;
    optimiser->scheme = *request->method.scheme;
    optimiser->unknowns = request->diagonal ? 2 * substeps : substeps * (substeps + 1);
    for (int part = DIFFUSION; part < PARTS; part++)
        TRY(scheme_set_matrix(&optimiser->scheme, part, optimiser->x, substeps));
    for (int i = 0; i < rows * grid.size && i < MAX_SAMPLES / 2; i++) {
        struct point point = grid_point(&grid, rates->representative[i / grid.size], i % grid.size);
        point.of[PARAM_DT] = request->dt;
        locate(&optimiser->request->method, &(struct request){.quantity = QUANTITY_RHO}, &point);
        optimiser_add_sample(optimiser, &point);
    }
    return STABMAP_OK;
}

static void sample(const struct optimiser *optimiser, enum objective which, const struct cells *cells,
                   double *values)
{
    const struct criterion criterion = objective_criterion(optimiser->request, &optimiser->scheme, which);
    evaluate(&criterion.method, criterion.quantity, cells, values);
    for (int i = 0; i < cells->count; i++)
        values[i] = values[i] < WORST_VALUE ? values[i] : WORST_VALUE;
}

/* The sum of the squares by which the samples break the conditions of a step with K sweeps. */
static double violations(struct optimiser *optimiser, const struct cells *cells, bool may_diverge)
{
    double values[MAX_SAMPLES], sum = 0;
    sample(optimiser, OBJECTIVE_GROWTH, cells, values);
    for (int i = 0; i < cells->count; i++)
        if (values[i] > optimiser->bound[i]) {
            sum += pow((values[i] - optimiser->bound[i]) / optimiser->slack[i], 2);
            optimiser->matters[i] = true;
        }
    if (!may_diverge)
        return sum;
    sample(optimiser, OBJECTIVE_RHO, cells, values);
    for (int i = 0; i < cells->count; i++)
        if (values[i] > HIGHEST_RHO) {
            sum += pow((values[i] - HIGHEST_RHO) / (1 - HIGHEST_RHO), 2);
            optimiser->matters[i] = true;
        }
    return sum;
}

/* A power of infinity gives the worst value itself. */
static double score_of(struct optimiser *optimiser, const double *x, double power)
{
    const struct cells cells = cells_of_points(optimiser->samples, optimiser->count);
    const enum objective objective = design_objective(optimiser->request);
    double values[MAX_SAMPLES], worst = DBL_EPSILON, sum = 0;
    install(optimiser, x);
    sample(optimiser, objective, &cells, values);
    for (int i = 0; i < cells.count; i++)
        worst = values[i] > worst ? values[i] : worst;
    /* Values that would add under e^-30 are left out. */
    const double least = worst * exp(-30 / power);
    for (int i = 0; i < cells.count; i++)
        if (values[i] > least)
            sum += exp(power * log(values[i] / worst));
    const double weighty = worst * exp(-7 / power);
    for (int i = 0; i < cells.count; i++)
        optimiser->matters[i] = values[i] >= weighty;
    const double score = log(worst) + log(fmax(sum, 1)) / power;
    return objective == OBJECTIVE_RHO
               ? score
               : score + log1p(optimiser->penalty * violations(optimiser, &cells, worst >= 1));
}

/* Moves the samples that matter to the front, and returns how many they are. */
static int gather_weighty(struct optimiser *optimiser)
{
    int count = 0;
    for (int i = 0; i < optimiser->count; i++)
        if (optimiser->matters[i]) {
            const struct point sample = optimiser->samples[i];
            const double bound = optimiser->bound[i], slack = optimiser->slack[i];
            optimiser->samples[i] = optimiser->samples[count];
            optimiser->bound[i] = optimiser->bound[count];
            optimiser->slack[i] = optimiser->slack[count];
            optimiser->samples[count] = sample;
            optimiser->bound[count] = bound;
            optimiser->slack[count++] = slack;
        }
    return count;
}

static double score_and_slope(unsigned count, const double *x, double *slope, void *data)
{
    struct optimiser *optimiser = data;
    const double score = score_of(optimiser, x, optimiser->power);
    double moved[MAX_UNKNOWNS];
    memcpy(moved, x, count * sizeof *x);
    /* Where time is short, the slope is that of the few samples that matter. */
    const int all = optimiser->count;
    if (slope && prunes_samples(optimiser->request))
        optimiser->count = gather_weighty(optimiser);
    const double base = optimiser->count < all ? score_of(optimiser, x, optimiser->power) : score;
    for (unsigned k = 0; slope && k < count; k++) {
        moved[k] += DIFFERENCE;
        slope[k] = (score_of(optimiser, moved, optimiser->power) - base) / DIFFERENCE;
        moved[k] = x[k];
    }
    optimiser->count = all;
    if (call_must_end(optimiser->request->method.call))
        nlopt_force_stop(optimiser->nlopt);
    if (score < optimiser->score) {
        optimiser->score = score;
        memcpy(optimiser->x, x, count * sizeof *x);
    }
    return score;
}

/* NLopt's SLSQP is a dense BFGS method within bounds (Kraft, ACM TOMS 20, 1994). However it ends, the best
 * point that it has tried is kept. */
stabmap_status optimiser_descend(struct optimiser *optimiser, double power, int evaluations)
{
    double x[MAX_UNKNOWNS], lower[MAX_UNKNOWNS], score = 0;
    for (int k = 0; k < optimiser->unknowns; k++) {
        x[k] = optimiser->x[k];
        lower[k] = place_of(optimiser, k).m == place_of(optimiser, k).j ? 0 : -LARGEST_ENTRY;
    }
    optimiser->power = optimiser->penalty = power;
    optimiser->score = INFINITY;
    nlopt_opt nlopt = optimiser->nlopt = nlopt_create(NLOPT_LD_SLSQP, (unsigned)optimiser->unknowns);
    if (!nlopt)
        return OUT_OF_MEMORY();
    nlopt_set_min_objective(nlopt, score_and_slope, optimiser);
    nlopt_set_lower_bounds(nlopt, lower);
    nlopt_set_upper_bounds1(nlopt, LARGEST_ENTRY);
    nlopt_set_maxeval(nlopt,
                      (int)fmax(MIN_EVALUATIONS, evaluations * cbrt(design_budget(optimiser->request))));
    nlopt_set_ftol_abs(nlopt, 1e-7);
    const nlopt_result result = nlopt_optimize(nlopt, x, &score);
    nlopt_destroy(nlopt);
    optimiser->score = score_of(optimiser, optimiser->x, INFINITY);
    return result == NLOPT_OUT_OF_MEMORY ? OUT_OF_MEMORY() : STABMAP_OK;
}

stabmap_status optimiser_add_maxima(struct optimiser *optimiser)
{
    const struct design_request *request = optimiser->request;
    const enum objective objective = design_objective(request);
    for (int k = 0; k < (objective == OBJECTIVE_RHO ? 1 : 2); k++) {
        const struct criterion criterion =
            objective_criterion(request, &optimiser->scheme, k == 0 ? objective : OBJECTIVE_GROWTH);
        struct maxima maxima;
        TRY(local_maxima(&criterion, &request->rates, request->dt, REPRESENTATIVE_ROWS, &maxima));
        for (int i = 0; i < maxima.count; i++)
            if ((k == 0 || maxima.at[i].violation > 0) && (i < FEW_MAXIMA || design_budget(request) > 0.1)) {
                criterion_locate(&criterion, &maxima.at[i].point);
                optimiser_add_sample(optimiser, &maxima.at[i].point);
            }
    }
    optimiser->score = score_of(optimiser, optimiser->x, INFINITY);
    return STABMAP_OK;
}
