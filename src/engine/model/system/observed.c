#include "engine/model/system/observed.h"

#include "numerics/dense/powers.h"
#include "numerics/empirical/own_parts.h"
#include "numerics/empirical/responses.h"
#include "numerics/system/wavenumber.h"

enum {
    SWEEPS_BEFORE_SQUARING = 200
};

/* Each experiment is made again with vectors of this size, to see what rounding does to it. */
#define OTHER_AMPLITUDE 0.7390851

/* Two experiments agree to this, relatively or absolutely: well within the 1e-6 of `check`. */
#define AGREEMENT 5e-8
#define AGREEMENT_FLOOR 5e-11

/* Of the binary logarithm of a growth factor. */
#define TOLERANCE 1e-9
#define RATE_TOLERANCE 1e-13

/* A rate that is this far from 1 needs no second experiment for its verdict. */
#define CLEARLY 1e-2

struct task {
    struct wave_function function;
    const struct method *method;
    const struct parts *parts;
    enum quantity quantity;
    double excused_growth;
    enum detail detail;
    bool one_wave;
};

static struct experiment experiment_at(const struct task *task, double theta)
{
    return (struct experiment){.scheme = task->method->scheme,
                               .budget = task->method->budget,
                               .parts = task->parts,
                               .theta = theta,
                               .amplitude = 1};
}

static double observe_once(const struct task *task, double theta, double amplitude)
{
    const struct method *method = task->method;
    struct experiment experiment = experiment_at(task, theta);
    experiment.amplitude = amplitude;
    const struct matrix response =
        task->quantity == QUANTITY_OBSERVED_CONTRACTION
            ? response_to_sweeps(&experiment, method->sweeps)
            : response_to_step(&experiment, method_type(method->scheme)->step, method->sweeps);
    if (!isfinite(matrix_norm(&response)))
        return NAN;
    if (task->quantity == QUANTITY_OBSERVED_CONTRACTION)
        return matrix_norm(&response);
    if (task->quantity == QUANTITY_OBSERVED_STEP)
        return creal(matrix_at(&response, 0, 0));
    if (task->quantity == QUANTITY_OBSERVED_STEP_IM)
        return cimag(matrix_at(&response, 0, 0));
    const double growth = exp2(log_growth_by_squaring(&response, &task->parts->structure, TOLERANCE, false));
    if (task->quantity == QUANTITY_OBSERVED_AMPLIFICATION)
        return growth;
    double hump = 0;
    find_humps(&response, task->parts->n, parts_units(task->parts),
               (const double[]){fmax(growth, task->excused_growth)}, 0, &hump);
    return hump;
}

static void observe_waves(const struct wave_function *self, struct wave *waves, int count, double *values)
{
    for (int i = 0; i < count; i++) {
        scratch_mark mark = scratch_top();
        values[i] = observe_once((const struct task *)self, waves[i].theta, 1);
        scratch_release(mark);
    }
}

double system_observed_quantity(const struct method *method, const struct request *request,
                                const struct point *point)
{
    const struct system *system = method->model->data;
    struct parts parts;
    own_parts_at(system, method->scheme, point, &parts);
    const struct task task = {.function = {.at = observe_waves, .modes = 1, .enough = INFINITY},
                              .method = method,
                              .parts = &parts,
                              .quantity = request->quantity,
                              .excused_growth = request->excused_growth};
    struct sample found = {point->of[PARAM_WAVENUMBER]};
    if (has_grid(system) && found.x == THE_WORST)
        found = worst_wave(&task.function, &parts);
    else
        observe_waves(&task.function, &(struct wave){.theta = found.x}, 1, &found.value);
    const bool repeats = task.quantity != QUANTITY_OBSERVED_AMPLIFICATION ||
                         fabs(observe_once(&task, found.x, OTHER_AMPLITUDE) - found.value) <=
                             AGREEMENT * found.value + AGREEMENT_FLOOR;
    return repeats ? found.value : NAN;
}

/* The binary logarithm of the rate, from real sweeps of each unit error and then repeated squaring. NaN if
 * the sweep is not finite. */
static double log_rate(const struct task *task, struct experiment *experiment)
{
    const struct matrix response = response_to_sweeps(experiment, STABMAP_FIXED_POINT);
    return isfinite(matrix_norm(&response))
               ? log_growth_by_squaring(&response, &task->parts->structure, RATE_TOLERANCE,
                                        task->detail != DETAIL_RATE)
               : NAN;
}

static void decide_by_squaring(const struct task *task, double theta, struct observation *seen)
{
    struct experiment first = experiment_at(task, theta), second = first;
    const double rate = log_rate(task, &first);
    if (isnan(rate)) {
        *seen = (struct observation){.verdict = first.singular ? STABMAP_SINGULAR : STABMAP_OVERFLOW,
                                     .rate = NAN,
                                     .sweeps = seen->sweeps};
        return;
    }
    second.amplitude = OTHER_AMPLITUDE;
    const bool clear = isinf(rate) || (task->detail != DETAIL_RATE && fabs(rate) > CLEARLY);
    const double error = 4 * RATE_TOLERANCE + (clear ? 0 : 8 * fabs(log_rate(task, &second) - rate));
    stabmap_verdict verdict = STABMAP_UNDECIDED;
    if (fabs(rate) > error)
        verdict = rate < 0 ? STABMAP_CONVERGES : STABMAP_DIVERGES;
    /* A change that grew, or fell for a time, may have been a transient. So only a full fall stands. */
    if (seen->verdict == STABMAP_CONVERGES && verdict != STABMAP_CONVERGES)
        return;
    seen->squared = verdict != seen->verdict;
    seen->verdict = verdict;
    seen->rate = exp2(rate);
    seen->rate_error = error * seen->rate;
}

static struct observation observe_wave(const struct task *task, double theta)
{
    const struct budget budget = task->method->budget;
    struct experiment experiment = experiment_at(task, theta);
    struct observation seen = {.verdict = STABMAP_UNDECIDED, .rate = NAN};
    const bool in_full = !budget.squaring || task->detail == DETAIL_SWEEPS;
    const int sweeps = in_full ? budget.max_sweeps : (int)fmin(budget.max_sweeps, SWEEPS_BEFORE_SQUARING);
    scratch_mark mark = scratch_top();
    if (in_full || task->one_wave)
        seen = sweep_an_error(&experiment, sweeps);
    if (budget.squaring && seen.sweeps == sweeps)
        seen.verdict = STABMAP_UNDECIDED;
    if (budget.squaring && seen.verdict < STABMAP_SINGULAR &&
        (seen.verdict != STABMAP_CONVERGES || task->detail == DETAIL_RATE))
        decide_by_squaring(task, theta, &seen);
    scratch_release(mark);
    return seen;
}

/* The rate, on the side of 1 that the verdict is on. */
static double ranked_rate(struct observation seen)
{
    const double rate = isnan(seen.rate) ? 0 : seen.rate;
    switch (seen.verdict) {
    case STABMAP_CONVERGES:
        return fmin(rate, 1 - DBL_EPSILON);
    case STABMAP_DIVERGES:
        return fmax(rate, 1 + DBL_EPSILON);
    case STABMAP_UNDECIDED:
        return 1;
    default:
        return INFINITY;
    }
}

static void rates_of_waves(const struct wave_function *self, struct wave *waves, int count, double *values)
{
    for (int i = 0; i < count; i++)
        values[i] = ranked_rate(observe_wave((const struct task *)self, waves[i].theta));
}

struct observation system_observation(const struct method *method, enum detail detail,
                                      const struct point *point)
{
    const struct system *system = method->model->data;
    const double theta = point->of[PARAM_WAVENUMBER];
    struct parts parts;
    own_parts_at(system, method->scheme, point, &parts);
    const struct task task = {.function = {.at = rates_of_waves,
                                           .modes = 1,
                                           .enough = detail == DETAIL_VERDICT ? 1 + DBL_EPSILON : INFINITY},
                              .method = method,
                              .parts = &parts,
                              .detail = detail,
                              .one_wave = !has_grid(system) || theta != THE_WORST};
    return observe_wave(&task, task.one_wave ? theta : worst_wave(&task.function, &parts).x);
}
