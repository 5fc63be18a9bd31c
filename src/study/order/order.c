#include "study/order/order.h"

#include "base/progress.h"

/* No change of slope takes an error down by this factor from one run to the next. */
#define SUDDEN_FALL 1e4

/* Successive slopes that differ by less than this have settled. */
#define SETTLED_SLOPES 0.25

/* The levels of steps_at up to which an error is pursued: 1e8 steps by squaring, and otherwise 32768. */
enum {
    LAST_LEVEL_AT_ONCE = 53,
    LAST_LEVEL = 29
};

/* Stiff rates show their order only once the step resolves them, so the runs start near there. */
static int first_steps(const struct order_problem *problem, const struct method *method)
{
    struct point point = problem->rates;
    point.of[PARAM_STATE] = point.of[PARAM_STATE] == THE_WORST ? 0 : point.of[PARAM_STATE];
    const double fastest = method->model->type->time_scales(method, &point).fastest;
    const double resolving = fastest * problem->t_end / 8, most = runs_at_once(problem, method) ? 65536 : 16;
    return resolving > 1 && !problem->front.intervals ? (int)exp2(floor(log2(fmin(resolving, most)))) : 1;
}

double order_slope(const struct order_series *series, int i)
{
    return log(series->error[i - 1] / series->error[i]) / log(series->dt[i - 1] / series->dt[i]);
}

struct order_series order_measure(const struct order_problem *problem, const struct method *method)
{
    struct order_series series = {.order = NAN};
    const int levels = method->model->runs_by_squaring ? 20 : 16, first = first_steps(problem, method);
    for (int level = 0; level < levels; level++) {
        const int steps = first * steps_at(level);
        const struct run_error outcome = run_steps(problem, method, steps);
        if (!isfinite(outcome.error)) {
            series.count = 0; /* the slope is taken from an unbroken series */
        } else if (outcome.error > NOISE_CLEARANCE * outcome.noise) {
            series.dt[series.count] = problem->t_end / steps;
            series.error[series.count++] = outcome.error;
        } else if (series.count > 2) {
            /* An error that vanishes at once came from steps too long to follow the solution at all. */
            const int last = series.count - 1;
            const double expected = series.error[last] *
                                    pow(problem->t_end / steps / series.dt[last], order_slope(&series, last));
            series.count = expected > SUDDEN_FALL * NOISE_CLEARANCE * outcome.noise ? 0 : series.count;
            break;
        }
    }
    const int last = series.count - 1;
    if (last >= 2 && fabs(order_slope(&series, last) - order_slope(&series, last - 1)) < SETTLED_SLOPES)
        series.order = order_slope(&series, last);
    return series;
}

/* Whether the error falls too slowly to reach the target by the last level, even if it fell twice as fast. */
static bool is_out_of_reach(const struct method *method, double error, double target, int levels_left)
{
    const int order = method_order(method);
    return order > 0 && error < 1e-2 && log2(error / target) > (order + 1.0) * levels_left / 2;
}

struct cheapest order_cheapest(const struct order_problem *problem, const struct method *method,
                               double target)
{
    const int last = runs_at_once(problem, method) ? LAST_LEVEL_AT_ONCE : LAST_LEVEL;
    int fails = 0, holds = 0;
    struct cheapest found = {.error = NAN};
    /* Errors of opposite signs can cancel at some coarse step, so the next two levels must hold as well. */
    for (int level = 0, run = 0; run < 3; level++) {
        if (level > last)
            return (struct cheapest){.error = NAN};
        const struct run_error outcome = run_steps(problem, method, steps_at(level));
        run = outcome.error <= target ? run + 1 : 0;
        if (run < 2 && 10 * outcome.noise > target)
            return (struct cheapest){.error = NAN, .lost_in_noise = true};
        if (run == 0 && is_out_of_reach(method, outcome.error, target, last - level))
            return (struct cheapest){.error = NAN};
        fails = run == 0 ? steps_at(level) : fails;
        holds = run == 1 ? steps_at(level) : holds;
        found.error = run == 1 ? outcome.error : found.error;
    }
    while (holds - fails > 1 + holds / 1000) {
        const int middle = fails + (holds - fails) / 2;
        const double error = run_steps(problem, method, middle).error;
        *(error <= target ? &holds : &fails) = middle;
        found.error = error <= target ? error : found.error;
    }
    found.steps = holds;
    return found;
}

struct order_series *order_run(Pool *pool, const struct order_request *request)
{
    struct order_series *all = POOL_NEW(pool, struct order_series, request->count);
    progress_start(request->count);
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < request->count; i++) {
        all[i] = order_measure(&request->problem, &request->methods[i]);
        if (request->target > 0)
            all[i].cheapest = order_cheapest(&request->problem, &request->methods[i], request->target);
        progress_add(1);
    }
    return all;
}
