#include "study/tuner.h"

#include <nlopt.h>
#include <string.h>

#include "base/random.h"
#include "search/worst_case.h"

enum {
    FIRST_SAMPLES = 4 * BATCH
};

/* No entry of T is worth trying past this size. A diagonal entry stays positive, or decay would meet a pole.
 */
#define LARGEST_ENTRY 8.0

/* Of a forward difference. Rounding in rho is far above 1e-16 where eigenvalues meet, as they do at the best
 * T. */
#define DIFFERENCE 1e-7

/* Stands in for a value on a pole. */
#define WORST_VALUE 1e30

/* A step is kept this share of the way from the growth that is allowed down to that of the fixed point. */
#define CLEARANCE 0.02

/* Where the error grows for K sweeps, rho is held below this. */
#define HIGHEST_RHO 0.999

struct criterion merit_criterion(const struct design_request *request, const stabmap_scheme *scheme,
                                 enum merit merit)
{
    struct method method = request->method;
    method.scheme = scheme;
    if (merit == MERIT_CONTRACTION)
        return (struct criterion){method, QUANTITY_CONTRACTION, 1, 0};
    return merit == MERIT_RHO ? criterion_of_rho(method, 1) : criterion_of_growth(method, request->margin);
}

/* Unknown k is entry (m, j) of that part's T. */
struct place {
    int part, m, j;
};

static struct place place_of(const struct tuner *tuner, int k)
{
    const int half = tuner->unknowns / 2;
    struct place place = {k < half ? DIFFUSION : REACTION, 1, k % half + 1};
    if (tuner->request->diagonal)
        place.m = place.j;
    while (place.j > place.m)
        place.j -= place.m++;
    return place;
}

static void install(struct tuner *tuner, const double *x)
{
    for (int k = 0; k < tuner->unknowns; k++) {
        const struct place place = place_of(tuner, k);
        tuner->scheme.t.of[place.part][place.m][place.j] = x[k];
    }
}

void tuner_adopt(struct tuner *tuner, const stabmap_scheme *from, double scatter, uint32_t seed)
{
    for (int k = 0; k < tuner->unknowns; k++) {
        const struct place place = place_of(tuner, k);
        const double *row = from->t.of[place.part][place.m];
        const double entry = row[place.j] + scatter * row[place.m] * random_between(&seed, -1, 1);
        tuner->x[k] = fmin(fmax(entry, place.j == place.m ? 0 : -LARGEST_ENTRY), LARGEST_ENTRY);
    }
    install(tuner, tuner->x);
}

void tuner_add_sample(struct tuner *tuner, const struct point *point)
{
    if (tuner->count == MAX_SAMPLES)
        return;
    const struct criterion growth = merit_criterion(tuner->request, &tuner->scheme, MERIT_GROWTH),
                           limit = merit_criterion(tuner->request, &tuner->scheme, MERIT_RHO);
    const struct cells cells = cells_around(point, 1);
    const double allowed = criterion_allows(&growth, point);
    double at_limit = 0;
    evaluate(&limit.method, QUANTITY_AMPLIFICATION, &cells, &at_limit);
    const double room = tuner->room[tuner->count] = fmax(fabs(allowed - at_limit), 1e-9 * allowed);
    tuner->ceiling[tuner->count] = allowed - CLEARANCE * room;
    tuner->samples[tuner->count++] = *point;
}

stabmap_status tuner_start(struct tuner *tuner, const struct design_request *request)
{
    const int substeps = request->method.scheme->rule.substeps;
    struct grid grid;
    const struct rates *rates = &request->rates;
    grid_lay(&grid, rates, request->dt, rates->tables ? FIRST_SAMPLES / 12 : FIRST_SAMPLES, false);
    const int rows =
        (int)fmin(rates->representatives, grid.size < FIRST_SAMPLES ? FIRST_SAMPLES / grid.size : 1);
    memset(tuner, 0, sizeof *tuner);
    tuner->request = request;
    tuner->scheme = *request->method.scheme;
    tuner->unknowns = request->diagonal ? 2 * substeps : substeps * (substeps + 1);
    for (int part = DIFFUSION; part < PARTS; part++)
        TRY(scheme_set_matrix(&tuner->scheme, part, tuner->x, substeps));
    for (int i = 0; i < rows * grid.size && i < MAX_SAMPLES / 2; i++) {
        struct point point = grid_point(&grid, rates->representative[i / grid.size], i % grid.size);
        point.of[PARAM_DT] = request->dt;
        tuner_add_sample(tuner, &point);
    }
    return STABMAP_OK;
}

static void sample(const struct tuner *tuner, enum merit merit, const struct cells *cells, double *values)
{
    const struct criterion criterion = merit_criterion(tuner->request, &tuner->scheme, merit);
    evaluate(&criterion.method, criterion.quantity, cells, values);
    for (int i = 0; i < cells->count; i++)
        values[i] = values[i] < WORST_VALUE ? values[i] : WORST_VALUE;
}

/* The sum of the squares by which the samples break the conditions of a step with K sweeps. */
static double breaches(const struct tuner *tuner, const struct cells *cells, bool may_diverge)
{
    double values[MAX_SAMPLES], sum = 0;
    sample(tuner, MERIT_GROWTH, cells, values);
    for (int i = 0; i < cells->count; i++)
        if (values[i] > tuner->ceiling[i])
            sum += pow((values[i] - tuner->ceiling[i]) / tuner->room[i], 2);
    if (!may_diverge)
        return sum;
    sample(tuner, MERIT_RHO, cells, values);
    for (int i = 0; i < cells->count; i++)
        if (values[i] > HIGHEST_RHO)
            sum += pow((values[i] - HIGHEST_RHO) / (1 - HIGHEST_RHO), 2);
    return sum;
}

/* A power of infinity gives the worst value itself. */
static double score_of(struct tuner *tuner, const double *x, double power)
{
    const struct cells cells = cells_of_points(tuner->samples, tuner->count);
    const enum merit objective = design_objective(tuner->request);
    double values[MAX_SAMPLES], worst = DBL_EPSILON, sum = 0;
    install(tuner, x);
    sample(tuner, objective, &cells, values);
    for (int i = 0; i < cells.count; i++)
        worst = values[i] > worst ? values[i] : worst;
    /* Values that would add under e^-30 are left out. */
    const double least = worst * exp(-30 / power);
    for (int i = 0; i < cells.count; i++)
        if (values[i] > least)
            sum += exp(power * log(values[i] / worst));
    const double score = log(worst) + log(fmax(sum, 1)) / power;
    return objective == MERIT_RHO ? score
                                  : score + log1p(tuner->penalty * breaches(tuner, &cells, worst >= 1));
}

static double score_and_slope(unsigned count, const double *x, double *slope, void *data)
{
    struct tuner *tuner = data;
    const double score = score_of(tuner, x, tuner->power);
    double moved[MAX_UNKNOWNS];
    memcpy(moved, x, count * sizeof *x);
    for (unsigned k = 0; slope && k < count; k++) {
        moved[k] += DIFFERENCE;
        slope[k] = (score_of(tuner, moved, tuner->power) - score) / DIFFERENCE;
        moved[k] = x[k];
    }
    if (interrupted(&tuner->request->method))
        nlopt_force_stop(tuner->optimiser);
    if (score < tuner->score) {
        tuner->score = score;
        memcpy(tuner->x, x, count * sizeof *x);
    }
    return score;
}

/* NLopt's SLSQP is a dense BFGS method within bounds (Kraft, ACM TOMS 20, 1994). However it ends, the best
 * point that it has tried is kept. */
stabmap_status tuner_descend(struct tuner *tuner, double power, int evaluations)
{
    double x[MAX_UNKNOWNS], lower[MAX_UNKNOWNS], score = 0;
    for (int k = 0; k < tuner->unknowns; k++) {
        x[k] = tuner->x[k];
        lower[k] = place_of(tuner, k).m == place_of(tuner, k).j ? 0 : -LARGEST_ENTRY;
    }
    tuner->power = tuner->penalty = power;
    tuner->score = INFINITY;
    nlopt_opt optimiser = tuner->optimiser = nlopt_create(NLOPT_LD_SLSQP, (unsigned)tuner->unknowns);
    if (!optimiser)
        return OUT_OF_MEMORY();
    nlopt_set_min_objective(optimiser, score_and_slope, tuner);
    nlopt_set_lower_bounds(optimiser, lower);
    nlopt_set_upper_bounds1(optimiser, LARGEST_ENTRY);
    nlopt_set_maxeval(optimiser, evaluations);
    nlopt_set_ftol_abs(optimiser, 1e-7);
    const nlopt_result result = nlopt_optimize(optimiser, x, &score);
    nlopt_destroy(optimiser);
    tuner->score = score_of(tuner, tuner->x, INFINITY);
    return result == NLOPT_OUT_OF_MEMORY ? OUT_OF_MEMORY() : STABMAP_OK;
}

stabmap_status tuner_learn(struct tuner *tuner)
{
    const struct design_request *request = tuner->request;
    const enum merit objective = design_objective(request);
    for (int k = 0; k < (objective == MERIT_RHO ? 1 : 2); k++) {
        const struct criterion criterion =
            merit_criterion(request, &tuner->scheme, k == 0 ? objective : MERIT_GROWTH);
        struct maxima maxima;
        TRY(local_maxima(&criterion, &request->rates, request->dt, REPRESENTATIVE_ROWS, &maxima));
        for (int i = 0; i < maxima.count; i++)
            if (k == 0 || maxima.at[i].violation > 0)
                tuner_add_sample(tuner, &maxima.at[i].point);
    }
    tuner->score = score_of(tuner, tuner->x, INFINITY);
    return STABMAP_OK;
}
