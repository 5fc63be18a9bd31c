#include "engine/model/system/analytic.h"

#include "engine/model/system/screening.h"
#include "numerics/analytic/blocks.h"
#include "numerics/dense/eigen.h"
#include "numerics/dense/exponential.h"
#include "numerics/dense/powers.h"

struct task {
    struct wave_function function;
    const struct method *method;
    struct request request;
    const struct parts *parts;
};

static void start(const struct task *task, double theta, int sweeps, struct blocks *blocks)
{
    const stabmap_scheme *scheme = task->method->scheme;
    blocks_start(blocks, scheme, task->parts, theta);
    /* The fixed point needs no solves. */
    if (sweeps != STABMAP_FIXED_POINT || !is_of_steps(task->request.quantity) ||
        !method_iterates(task->method))
        method_type(scheme)->solves(scheme, sweeps, &blocks->solves);
    blocks_invert(blocks, task->request.jitter);
}

static void describe_leading_pair(const double complex *values, int count, bool is_real, struct wave *wave)
{
    int first = 0;
    double second = -INFINITY;
    for (int i = 1; i < count; i++)
        first = creal(values[i]) > creal(values[first]) || isnan(creal(values[i])) ? i : first;
    for (int i = 0; i < count; i++)
        second = i == first ? second : fmax(second, creal(values[i]));
    wave->exponent = creal(values[first]);
    const double apart = 2 * cimag(values[first]), ahead = wave->exponent - second;
    wave->discriminant = is_real && apart != 0 ? -apart * apart : ahead * ahead;
}

static void find_exact(const struct wave_function *self, struct wave *wave)
{
    const struct task *task = (const struct task *)self;
    scratch_mark mark = scratch_top();
    struct blocks blocks;
    blocks_start(&blocks, task->method->scheme, task->parts, wave->theta);
    if (task->parts->diffusion) /* where A is a multiple of I, whose imaginary part changes nothing */
        blocks.of[ADVECTION].is_complex = false;
    struct matrix sum = blocks_sum(&blocks);
    /* Otherwise this would move with the step's own eigenvalues, and hide how far rounding can part them. */
    matrix_jitter(&sum, 3 * task->request.jitter);
    describe_leading_pair(eigenvalues_of(&sum, &task->parts->structure, task->request.jitter), sum.rows,
                          !sum.is_complex, wave);
    scratch_release(mark);
}

/* The largest real part of an eigenvalue of A + D + R. */
static double exact_exponent(const struct wave_function *self, double theta)
{
    struct wave wave = {.theta = theta};
    find_exact(self, &wave);
    return wave.exponent;
}

double exact_hump(const struct method *method, const struct parts *parts, double theta)
{
    const struct task task = {.method = method, .parts = parts};
    struct blocks blocks;
    struct powers powers;
    blocks_start(&blocks, method->scheme, parts, theta);
    struct matrix sum = blocks_sum(&blocks);
    matrix_add_identity(&sum, -fmax(0, exact_exponent(&task.function, theta)));
    const struct matrix step = matrix_exponential(&sum);
    powers_start(&powers, &step, parts->n);
    return fmax(1, powers_hump(&powers, 1));
}

static double radius_of(const struct task *task, const struct matrix *m, double floor)
{
    struct powers powers;
    if (floor > 0 && is_worth_screening(m)) {
        powers_start(&powers, m, m->rows);
        if (powers_show_below(&powers, floor, screening_squarings(floor, task->function.level)))
            return fmin(floor, powers_estimate(&powers));
    }
    return spectral_radius(m, &task->parts->structure, task->request.jitter);
}

/* Whether the powers of a step show that its growth is below `floor` and its hump harmless. If so, the wave
 * gets an estimate. */
static bool is_cleared(const struct task *task, struct powers *powers, double floor, struct wave *wave)
{

    const int most = screening_squarings(floor, task->function.level);
    const bool below = powers_show_below(powers, floor, most);
    /* What the exact step allows matters only once the step itself grows. */
    if (isnan(wave->exponent) && (!below || powers_estimate(powers) > 1 + (floor - 1) / 3))
        find_exact(&task->function, wave);
    const double exact = exp(fmax(0, wave->exponent));
    if (!below && !(exact > 1 && powers_show_below(powers, floor * exact, most)))
        return false;
    if (task->request.bounds_transient && !hump_is_cleared(powers, MAX_TRANSIENT_GROWTH))
        return false;
    wave->value = fmin(floor, powers_estimate(powers) / exact);
    return true;
}

static void find_growth(const struct task *task, const struct matrix *step, double floor, struct wave *wave)
{
    const struct method *method = task->method;
    struct powers powers;
    /* The search for kinks starts from the waves that are known to grow, which a step may damp. */
    if (task->parts->diffusion && (wave->theta == 0 || !is_worth_screening(step)))
        find_exact(&task->function, wave);
    powers_start(&powers, step, task->parts->n);
    powers.single_precision = may_screen_in_single_precision(step, task->function.level);
    if (floor >= 1 && is_worth_screening(step) && is_cleared(task, &powers, floor, wave))
        return;
    if (powers.single_precision && powers.squarings > 0)
        powers_start(&powers, step, task->parts->n);
    powers.single_precision = false;
    const double radius = spectral_radius(step, &task->parts->structure, task->request.jitter);
    if (isnan(wave->exponent) && (radius > 1 || task->function.level == 0))
        find_exact(&task->function, wave);
    wave->value = radius / exp(fmax(0, wave->exponent));
    if (!task->request.bounds_transient || task->parts->n == 1 ||
        powers_hump_is_within(&powers, radius, MAX_TRANSIENT_GROWTH))
        return;
    const double excess =
        powers_hump(&powers, radius) / exact_hump(method, task->parts, wave->theta) / MAX_TRANSIENT_GROWTH;
    if (excess > 1)
        wave->value = fmax(wave->value, task->request.bound * (1 + log(excess)));
}

static double step_error(const struct blocks *blocks, const struct matrix *step)
{
    const struct matrix sum = blocks_sum(blocks), exact = matrix_exponential(&sum),
                        error = matrix_sum(step, -1, &exact);
    return matrix_norm(&error);
}

static double transient_growth(const struct task *task, const struct matrix *step, double theta)
{
    const double radius = radius_of(task, step, 0);
    struct powers powers;
    powers_start(&powers, step, task->parts->n);
    return isfinite(radius) ? powers_hump(&powers, radius) / exact_hump(task->method, task->parts, theta)
                            : NAN;
}

static void of_step(const struct task *task, struct wave *wave, double floor)
{
    const struct method *method = task->method;
    struct blocks blocks;
    start(task, wave->theta, method->sweeps, &blocks);
    const struct matrix step = method_type(method->scheme)->matrix(&blocks, method->sweeps);
    if (task->request.quantity == QUANTITY_GROWTH)
        find_growth(task, &step, floor, wave);
    else if (task->request.quantity == QUANTITY_AMPLIFICATION)
        wave->value = radius_of(task, &step, floor);
    else if (task->request.quantity == QUANTITY_TRANSIENT)
        wave->value = transient_growth(task, &step, wave->theta);
    else if (task->request.quantity == QUANTITY_ORDER_STAR)
        wave->value = exp(log(radius_of(task, &step, 0)) - exact_exponent(&task->function, wave->theta));
    else if (task->request.quantity == QUANTITY_ERROR && !is_multistep(method))
        wave->value = step_error(&blocks, &step);
}

static void of_sweeps(const struct task *task, struct wave *wave, double floor)
{
    const int sweeps = task->request.quantity == QUANTITY_RHO ? STABMAP_FIXED_POINT : task->method->sweeps;
    struct blocks blocks;
    start(task, wave->theta, sweeps, &blocks);
    const struct matrix g = sweep_matrix(&blocks, sweeps);
    wave->value = task->request.quantity == QUANTITY_RHO ? radius_of(task, &g, floor) : matrix_norm(&g);
}

static void by_matrices(const struct wave_function *self, struct wave *waves, int count, double floor)
{
    const struct task *task = (const struct task *)self;
    for (struct wave *wave = waves; wave < waves + count; wave++) {
        scratch_mark mark = scratch_top();
        wave->value = wave->exponent = NAN;
        if (task->request.quantity == QUANTITY_EXACT)
            wave->value = exp(exact_exponent(self, wave->theta));
        else if (task->request.quantity == QUANTITY_RHO || task->request.quantity == QUANTITY_CONTRACTION)
            of_sweeps(task, wave, floor);
        else
            of_step(task, wave, floor);
        wave->value = isnan(wave->value) ? INFINITY : wave->value;
        scratch_release(mark);
    }
}

/* Diagonal matrices are n scalar problems, which the vector kernels take faster, and with more digits. */
static void by_scalars(const struct wave_function *self, struct wave *waves, int count, double floor)
{
    (void)floor;
    const struct task *task = (const struct task *)self;
    const bool relative = task->request.quantity == QUANTITY_GROWTH;
    const int n = task->parts->n;
    scratch_mark mark = scratch_top();
    struct point *points = SCRATCH(struct point, (size_t)count * n);
    double *values = SCRATCH(double, (size_t)count *n);
    for (int k = 0; k < count; k++) {
        struct blocks blocks;
        blocks_start(&blocks, task->method->scheme, task->parts, waves[k].theta);
        for (int i = 0; i < n; i++) {
            double *of = points[k * n + i].of;
            of[PARAM_DT] = 1;
            for (int part = 0; part < PARTS; part++) {
                of[rate_of(part)] = creal(matrix_at(&blocks.of[part], i, i));
                of[rate_of(part) + 1] = cimag(matrix_at(&blocks.of[part], i, i));
            }
        }
    }
    const struct cells cells = cells_of_points(points, count * n);
    struct request request = task->request;
    if (relative)
        request.quantity = QUANTITY_AMPLIFICATION;
    evaluate_rates(task->method, &request, &cells, values);
    for (int k = 0; k < count; k++) {
        double value = 0, exponent = -INFINITY;
        for (int i = k * n; i < (k + 1) * n; i++) {
            value = fmax(value, values[i]);
            exponent = fmax(exponent, growth_rate(&points[i]));
        }
        waves[k].exponent = exponent;
        waves[k].discriminant = n > 1 ? NAN : INFINITY;
        waves[k].value = relative && isfinite(value) ? value / exp(fmax(0, exponent)) : value;
    }
    scratch_release(mark);
}

struct sample system_quantity(const struct method *method, const struct request *request,
                              const struct point *point)
{
    const enum quantity quantity = request->quantity;
    const struct system *system = method->model->data;
    const bool scalar = system->is_diagonal && !uses_godunov(system, method->scheme) &&
                        quantity != QUANTITY_TRANSIENT && (quantity != QUANTITY_ORDER_STAR || system->n == 1);
    struct parts parts;
    parts_at(system, method->scheme, point, scalar ? 0 : request->jitter, &parts);
    if (!scalar && quantity != QUANTITY_EXACT)
        parts_add_tails(method->scheme, request->jitter, &parts);
    const struct task task = {.function = {.at = scalar ? by_scalars : by_matrices,
                                           .exact = quantity == QUANTITY_GROWTH ? find_exact : NULL,
                                           .level = request->may_estimate ? request->bound : 0,
                                           .is_cheap = scalar || system->n == 1},
                              .method = method,
                              .request = *request,
                              .parts = &parts};
    struct wave wave = {.theta = point->of[PARAM_WAVENUMBER]};
    if (has_grid(system) && wave.theta == THE_WORST)
        return worst_wave(&task.function, &parts);
    task.function.at(&task.function, &wave, 1, task.function.level);
    return (struct sample){wave.theta, wave.value};
}
