#include "numerics/empirical/responses.h"

#include <string.h>

#include "numerics/empirical/linear.h"
#include "numerics/stepper/monitor.h"

enum {
    MAX_VECTORS = 128, /* that are stepped together */
    SWEEPS_BETWEEN_LOOKS = 16
};

/* The sweeps have settled once their change is below the first share of the solution, or has stopped falling
 * below the second. */
#define SETTLED 1e-14
#define STALLED 1e-10

struct bench {
    struct linear linear;
    struct stepper stepper;
    double *start; /* room for a solution */
};

static struct bench *bench_new(const struct experiment *experiment, int vectors)
{
    const stabmap_scheme *scheme = experiment->scheme;
    struct bench *bench = SCRATCH(struct bench, 1);
    linear_start(&bench->linear, scheme, experiment->parts, experiment->theta, vectors);
    const int size = bench->linear.operators.size;
    const size_t count = stepper_memory(scheme, size) + (size_t)size;
    bench->start = memset(SCRATCH(double, count), 0, count * sizeof(double));
    stepper_init(&bench->stepper, scheme, &bench->linear.operators, bench->start + size);
    return bench;
}

/* Block k of the state: y_1..y_M, and then I_1..I_M. */
static double *block_of(const struct stepper *stepper, int k)
{
    const int substeps = stepper->scheme->rule.substeps;
    return k < substeps ? stepper->y[k + 1] : stepper->integral[k + 1 - substeps];
}

/* Sets block k of some unit vectors, of which the first has its 1 in row `first` of all the blocks. */
static void put_units(const struct experiment *experiment, const struct linear *linear, int first, int k,
                      double *y)
{
    const int n = experiment->parts->n;
    struct matrix amplitudes = matrix_zeros(n, linear->vectors);
    for (int v = 0; v < linear->vectors; v++)
        if ((first + v) / n == k)
            amplitudes.re[(size_t)((first + v) % n) * linear->vectors + v] = experiment->amplitude;
    linear_put(linear, &amplitudes, y);
}

static void record(const struct experiment *experiment, const struct linear *linear, int first, int k,
                   const double *y, struct matrix *response)
{
    const struct matrix all = linear_get(linear, y);
    const int left = response->columns - first;
    struct matrix block = matrix_block(&all, 0, 0, all.rows, left < all.columns ? left : all.columns);
    matrix_scale(&block, 1 / experiment->amplitude);
    matrix_place(response, k * all.rows, first, &block);
}

static int vectors_at_once(int total)
{
    const int rounds = (total - 1) / MAX_VECTORS + 1;
    return (total - 1) / rounds + 1;
}

struct matrix response_to_sweeps(struct experiment *experiment, int sweeps)
{
    const stabmap_scheme *scheme = experiment->scheme;
    const int blocks = scheme_state_size(scheme), total = blocks * experiment->parts->n;
    struct matrix response = matrix_zeros(total, total);
    scratch_mark mark = scratch_top();
    struct bench *bench = bench_new(experiment, vectors_at_once(total));
    struct stepper *stepper = &bench->stepper;
    for (int first = 0; first < total; first += bench->linear.vectors) {
        for (int k = 0; k < blocks; k++)
            put_units(experiment, &bench->linear, first, k, block_of(stepper, k));
        stepper_refresh(stepper);
        if (sweeps == STABMAP_FIXED_POINT)
            stepper_sweep(stepper);
        else
            stepper_sweep_in_order(stepper, sweeps);
        for (int k = 0; k < blocks; k++)
            record(experiment, &bench->linear, first, k, block_of(stepper, k), &response);
    }
    experiment->singular |= bench->linear.singular;
    scratch_release(mark);
    return response;
}

/* On a ring, rounding starts the other waves that it holds, and they might grow. This takes them out. */
static void keep_to_wave(const struct experiment *experiment, struct bench *bench)
{
    if (!experiment->parts->diffusion)
        return;
    scratch_mark mark = scratch_top();
    for (int k = 0; k < scheme_state_size(bench->stepper.scheme); k++) {
        const struct matrix amplitudes = linear_get(&bench->linear, block_of(&bench->stepper, k));
        linear_put(&bench->linear, &amplitudes, block_of(&bench->stepper, k));
    }
    scratch_release(mark);
    stepper_refresh(&bench->stepper);
}

/* y(dt) at the fixed point; NULL if the sweeps do not reach it within the budget. */
static const double *settle(const struct experiment *experiment, struct bench *bench)
{
    struct stepper *stepper = &bench->stepper;
    const int size = stepper->problem->size, budget = experiment->budget.max_sweeps;
    double earlier = INFINITY;
    stepper_guess(stepper, bench->start, 0.5, true);
    for (int done = 1; done <= budget; done++) {
        keep_to_wave(experiment, bench);
        stepper_sweep(stepper);
        const double change = largest_size(stepper->change, size),
                     scale = 1 + largest_size(stepper->y[stepper->scheme->rule.substeps], size);
        if (!isfinite(change))
            return NULL;
        if (done > 1 && change <= SETTLED * scale)
            return stepper_end(stepper);
        if (done % SWEEPS_BETWEEN_LOOKS != 0)
            continue;
        if (change >= earlier && change <= STALLED * scale)
            return stepper_end(stepper);
        const double fall = log(earlier / change) / SWEEPS_BETWEEN_LOOKS; /* in each sweep */
        if (done >= 4 * SWEEPS_BETWEEN_LOOKS && fall * 2 * (budget - done) < log(change / (STALLED * scale)))
            return NULL;
        earlier = change;
    }
    return NULL;
}

struct matrix response_to_step(struct experiment *experiment, step_function *step, int sweeps)
{
    const stabmap_scheme *scheme = experiment->scheme;
    const int kept = scheme_is_multistep(scheme, sweeps) ? scheme->rule.substeps : 0,
              total = (1 + kept) * experiment->parts->n;
    struct matrix response = matrix_zeros(total, total);
    scratch_mark mark = scratch_top();
    struct bench *bench = bench_new(experiment, vectors_at_once(total));
    struct stepper *stepper = &bench->stepper;
    for (int first = 0; first < total; first += bench->linear.vectors) {
        for (int k = 0; k <= kept; k++)
            put_units(experiment, &bench->linear, first, k, k == 0 ? bench->start : stepper->integral[k]);
        const double *end = scheme->sweep && sweeps == STABMAP_FIXED_POINT
                                ? settle(experiment, bench)
                                : step(stepper, bench->start, sweeps, kept > 0);
        if (!end) {
            matrix_scale(&response, NAN);
            break;
        }
        for (int k = 0; k <= kept; k++)
            record(experiment, &bench->linear, first, k, k == 0 ? end : stepper->integral[k], &response);
    }
    experiment->singular |= bench->linear.singular;
    scratch_release(mark);
    return response;
}

struct observation sweep_an_error(struct experiment *experiment, int max_sweeps)
{
    struct budget budget = experiment->budget;
    struct convergence_monitor monitor;
    budget.max_sweeps = max_sweeps;
    monitor_start(&monitor, experiment->scheme, budget, true, false);
    scratch_mark mark = scratch_top();
    struct bench *bench = bench_new(experiment, 1);
    /* With y_0 = 0 the state is itself the error, so rounding puts no floor under its change. */
    stepper_guess(&bench->stepper, bench->start, 1, true);
    while (!monitor.done) {
        keep_to_wave(experiment, bench);
        stepper_sweep(&bench->stepper);
        monitor_sweep(&monitor, largest_size(bench->stepper.change, bench->linear.operators.size), 1, 0, 0);
    }
    if (bench->linear.singular)
        monitor.result = (struct observation){.verdict = STABMAP_SINGULAR, .rate = NAN};
    scratch_release(mark);
    return monitor.result;
}
