#include "analytic/system_quantity.h"

#include "analytic/blocks.h"
#include "dense/eigen.h"
#include "dense/exponential.h"
#include "dense/powers.h"

enum {
    SMALLEST_SCREENED = 7, /* rows of a matrix whose powers are cheaper than its eigenvalues */
    SMALLEST_ROUGH = 32,
    LEVEL_SQUARINGS = 26,   /* enough to tell a neutral step from one that grows by 1e-6 */
    FLOOR_SQUARINGS = 12,   /* to tell a wave from the worst so far */
    SETTLING_SQUARINGS = 16 /* after which an estimate of the radius is good enough to measure a hump */
};

/* Single precision moves an eigenvalue by far less than a margin of this size. */
#define WIDE_MARGIN 5e-3

struct question {
    struct wave_function function;
    const struct method *method;
    enum quantity quantity;
    const struct parts *parts;
};

static void start(const struct question *question, double theta, int sweeps, struct blocks *blocks)
{
    const stabmap_scheme *scheme = question->method->scheme;
    blocks_start(blocks, scheme, question->parts, theta);
    /* The fixed point needs no solves. */
    if (sweeps != STABMAP_FIXED_POINT || !is_of_steps(question->quantity) ||
        !method_iterates(question->method))
        method_type(scheme)->solves(scheme, sweeps, &blocks->solves);
    blocks_invert(blocks, question->method->jitter);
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
    const struct question *question = (const struct question *)self;
    scratch_mark mark = scratch_top();
    struct blocks blocks;
    blocks_start(&blocks, question->method->scheme, question->parts, wave->theta);
    if (question->parts->diffusion) /* where A is a multiple of I, whose imaginary part changes nothing */
        blocks.of[ADVECTION].is_complex = false;
    struct matrix sum = blocks_sum(&blocks);
    /* Otherwise this would move with the step's own eigenvalues, and hide how far rounding can part them. */
    matrix_jitter(&sum, 3 * question->method->jitter);
    describe_leading_pair(eigenvalues_of(&sum, &question->parts->structure, question->method->jitter),
                          sum.rows, !sum.is_complex, wave);
    scratch_release(mark);
}

/* The largest real part of an eigenvalue of A + D + R. */
static double exact_exponent(const struct wave_function *self, double theta)
{
    struct wave wave = {theta};
    find_exact(self, &wave);
    return wave.exponent;
}

double exact_hump(const struct method *method, const struct parts *parts, double theta)
{
    const struct question question = {.method = method, .parts = parts};
    struct blocks blocks;
    struct powers powers;
    blocks_start(&blocks, method->scheme, parts, theta);
    struct matrix sum = blocks_sum(&blocks);
    matrix_add_identity(&sum, -fmax(0, exact_exponent(&question.function, theta)));
    const struct matrix step = matrix_exponential(&sum);
    powers_start(&powers, &step, parts->n);
    return fmax(1, powers_hump(&powers, 1));
}

static int squarings_for(const struct question *question, double floor)
{
    return floor <= question->function.level ? LEVEL_SQUARINGS : FLOOR_SQUARINGS;
}

static double radius_of(const struct question *question, const struct matrix *m, double floor)
{
    struct powers powers;
    if (floor > 0 && m->rows >= SMALLEST_SCREENED) {
        powers_start(&powers, m, m->rows);
        if (powers_show_below(&powers, floor, squarings_for(question, floor)))
            return fmin(floor, powers_estimate(&powers));
    }
    return spectral_radius(m, &question->parts->structure, question->method->jitter);
}

/* Whether the powers of a step show that its growth is below `floor` and its hump harmless. If so, the wave
 * gets an estimate. */
static bool is_cleared(const struct question *question, struct powers *powers, double floor,
                       struct wave *wave)
{
    const double level = question->method->level;
    const int most = squarings_for(question, floor);
    const bool below = powers_show_below(powers, floor, most);
    /* What the exact step allows matters only once the step itself grows. */
    if (isnan(wave->exponent) && (!below || powers_estimate(powers) > 1 + (floor - 1) / 3))
        find_exact(&question->function, wave);
    const double exact = exp(fmax(0, wave->exponent));
    if (!below && !(exact > 1 && powers_show_below(powers, floor * exact, most)))
        return false;
    if (level > 0 && !powers_hump_is_within(powers, 1, MAX_TRANSIENT_GROWTH)) {
        powers_extend(powers, SETTLING_SQUARINGS);
        if (!powers_hump_is_within(powers, powers_estimate(powers), MAX_TRANSIENT_GROWTH / 2))
            return false;
    }
    wave->value = fmin(floor, powers_estimate(powers) / exact);
    return true;
}

static void find_growth(const struct question *question, const struct matrix *step, double floor,
                        struct wave *wave)
{
    const struct method *method = question->method;
    struct powers powers;
    /* The search for kinks starts from the waves that are known to grow, which a step may damp. */
    if (question->parts->diffusion && (wave->theta == 0 || step->rows < SMALLEST_SCREENED))
        find_exact(&question->function, wave);
    powers_start(&powers, step, question->parts->n);
    powers.rough = question->function.level > 1 + WIDE_MARGIN && step->rows >= SMALLEST_ROUGH;
    if (floor >= 1 && step->rows >= SMALLEST_SCREENED && is_cleared(question, &powers, floor, wave))
        return;
    if (powers.rough && powers.squarings > 0)
        powers_start(&powers, step, question->parts->n);
    powers.rough = false;
    const double radius = spectral_radius(step, &question->parts->structure, method->jitter);
    if (isnan(wave->exponent) && (radius > 1 || question->function.level == 0))
        find_exact(&question->function, wave);
    wave->value = radius / exp(fmax(0, wave->exponent));
    if (method->level == 0 || question->parts->n == 1 ||
        powers_hump_is_within(&powers, radius, MAX_TRANSIENT_GROWTH))
        return;
    const double excess = powers_hump(&powers, radius) / exact_hump(method, question->parts, wave->theta) /
                          MAX_TRANSIENT_GROWTH;
    if (excess > 1)
        wave->value = fmax(wave->value, method->level * (1 + log(excess)));
}

static double step_error(const struct blocks *blocks, const struct matrix *step)
{
    const struct matrix sum = blocks_sum(blocks), exact = matrix_exponential(&sum),
                        error = matrix_sum(step, -1, &exact);
    return matrix_norm(&error);
}

static double transient_growth(const struct question *question, const struct matrix *step, double theta)
{
    const double radius = radius_of(question, step, 0);
    struct powers powers;
    powers_start(&powers, step, question->parts->n);
    return isfinite(radius)
               ? powers_hump(&powers, radius) / exact_hump(question->method, question->parts, theta)
               : NAN;
}

static void of_step(const struct question *question, struct wave *wave, double floor)
{
    const struct method *method = question->method;
    struct blocks blocks;
    start(question, wave->theta, method->sweeps, &blocks);
    const struct matrix step = method_type(method->scheme)->matrix(&blocks, method->sweeps);
    if (question->quantity == QUANTITY_GROWTH)
        find_growth(question, &step, floor, wave);
    else if (question->quantity == QUANTITY_AMPLIFICATION)
        wave->value = radius_of(question, &step, floor);
    else if (question->quantity == QUANTITY_TRANSIENT)
        wave->value = transient_growth(question, &step, wave->theta);
    else if (question->quantity == QUANTITY_ORDER_STAR)
        wave->value =
            exp(log(radius_of(question, &step, 0)) - exact_exponent(&question->function, wave->theta));
    else if (question->quantity == QUANTITY_ERROR && !is_multistep(method))
        wave->value = step_error(&blocks, &step);
}

static void of_sweeps(const struct question *question, struct wave *wave, double floor)
{
    const int sweeps = question->quantity == QUANTITY_RHO ? STABMAP_FIXED_POINT : question->method->sweeps;
    struct blocks blocks;
    start(question, wave->theta, sweeps, &blocks);
    const struct matrix g = sweep_matrix(&blocks, sweeps);
    wave->value = question->quantity == QUANTITY_RHO ? radius_of(question, &g, floor) : matrix_norm(&g);
}

static void by_matrices(const struct wave_function *self, struct wave *waves, int count, double floor)
{
    const struct question *question = (const struct question *)self;
    for (struct wave *wave = waves; wave < waves + count; wave++) {
        scratch_mark mark = scratch_top();
        wave->value = wave->exponent = NAN;
        if (question->quantity == QUANTITY_EXACT)
            wave->value = exp(exact_exponent(self, wave->theta));
        else if (question->quantity == QUANTITY_RHO || question->quantity == QUANTITY_CONTRACTION)
            of_sweeps(question, wave, floor);
        else
            of_step(question, wave, floor);
        wave->value = isnan(wave->value) ? INFINITY : wave->value;
        scratch_release(mark);
    }
}

/* Diagonal matrices are n scalar problems, which the vector kernels take faster, and with more digits. */
static void by_scalars(const struct wave_function *self, struct wave *waves, int count, double floor)
{
    (void)floor;
    const struct question *question = (const struct question *)self;
    const bool relative = question->quantity == QUANTITY_GROWTH;
    const int n = question->parts->n;
    scratch_mark mark = scratch_top();
    struct point *points = SCRATCH(struct point, (size_t)count * n);
    double *values = SCRATCH(double, (size_t)count *n);
    for (int k = 0; k < count; k++) {
        struct blocks blocks;
        blocks_start(&blocks, question->method->scheme, question->parts, waves[k].theta);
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
    evaluate_rates(question->method, relative ? QUANTITY_AMPLIFICATION : question->quantity, &cells, values);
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

struct sample system_quantity(const struct method *method, enum quantity quantity, const struct point *point)
{
    const struct system *system = method->model->system;
    const bool scalar = system->is_diagonal && !uses_godunov(system, method->scheme) &&
                        quantity != QUANTITY_TRANSIENT && (quantity != QUANTITY_ORDER_STAR || system->n == 1);
    struct parts parts;
    parts_at(system, method->scheme, point, scalar ? 0 : method->jitter, &parts);
    if (!scalar && quantity != QUANTITY_EXACT)
        parts_add_tails(method->scheme, method->jitter, &parts);
    const struct question question = {{scalar ? by_scalars : by_matrices,
                                       quantity == QUANTITY_GROWTH ? find_exact : NULL,
                                       method->screening ? method->level : 0, scalar || system->n == 1},
                                      method,
                                      quantity,
                                      &parts};
    struct wave wave = {point->of[PARAM_WAVENUMBER]};
    if (has_grid(system) && wave.theta == THE_WORST)
        return worst_wave(&question.function, &parts);
    question.function.at(&question.function, &wave, 1, question.function.level);
    return (struct sample){wave.theta, wave.value};
}

double system_global_error(const struct method *method, const struct point *point, int steps, double *size)
{
    struct parts parts;
    struct blocks blocks;
    parts_at(method->model->system, method->scheme, point, 0, &parts);
    parts_add_tails(method->scheme, 0, &parts);
    const struct question question = {.method = method, .quantity = QUANTITY_ERROR, .parts = &parts};
    start(&question, point->of[PARAM_WAVENUMBER], method->sweeps, &blocks);
    const struct matrix step = method_type(method->scheme)->matrix(&blocks, method->sweeps),
                        run = matrix_power(&step, steps), identity = blocks_identity(&blocks);
    struct matrix first = matrix_zeros(step.rows, parts.n), sum = blocks_sum(&blocks);
    matrix_place(&first, 0, 0, &identity);
    for (int m = 1; m * parts.n < step.rows; m++) {
        struct matrix integral = matrix_like(&blocks.of[REACTION]);
        matrix_add(&integral, method->scheme->rule.h[m], &blocks.of[REACTION]);
        matrix_place(&first, m * parts.n, 0, &integral);
    }
    matrix_scale(&sum, steps);
    const struct matrix last = matrix_product(&run, &first), y = matrix_block(&last, 0, 0, parts.n, parts.n),
                        exact = matrix_exponential(&sum), error = matrix_sum(&y, -1, &exact);
    *size = matrix_norm(&exact);
    return matrix_norm(&error);
}
