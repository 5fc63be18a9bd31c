#include "engine/scan/evaluate.h"

#include <string.h>

#include "numerics/dense/matrix.h"

const char *const formula_names[] = {"derived", "printed", NULL};

bool has_coefficients(const stabmap_scheme *scheme)
{
    return scheme->sweep && !scheme_is_forcing(scheme) && scheme->rule.substeps == 2;
}

static void start_batch(const struct method *method, int sweeps, struct batch *batch)
{
    batch_start(batch, method->scheme, method->call);
    method_type(method->scheme)->solves(method->scheme, sweeps, &batch->solves);
}

static void load_scaled(const struct cells *cells, enum parameter rate, int first, int count,
                        double *restrict to)
{
    const double dt = cells->of[PARAM_DT][0];
    if (cells->stride[PARAM_DT] == 0 && cells->stride[rate] == 0 && first > 0)
        return; /* still there from the batch before */
    if (cells->stride[PARAM_DT] == 0 && cells->stride[rate] == 1)
        for (int i = 0; i < count; i++)
            to[i] = cells->of[rate][first + i] * dt;
    else if (cells->stride[PARAM_DT] == 1 && cells->stride[rate] == 0) /* as in a search along dt */
        for (int i = 0; i < count; i++)
            to[i] = cells->of[rate][0] * cells->of[PARAM_DT][first + i];
    else
        for (int i = 0; i < count; i++)
            to[i] = cell_value(cells, rate, first + i) * cell_value(cells, PARAM_DT, first + i);
}

static void load_batch(const struct method *method, struct batch *batch, const struct cells *cells, int first)
{
    const int count = cells->count - first < BATCH ? cells->count - first : BATCH;
    for (int part = 0; part < PARTS; part++) {
        load_scaled(cells, rate_of(part), first, count, batch->rate[part].re);
        load_scaled(cells, rate_of(part) + 1, first, count, batch->rate[part].im);
    }
    batch_prepare(batch, count);
    method->kernels->weigh(batch);
}

static void mark_undefined(const struct batch *batch, bool poles_count, double out[BATCH])
{
    for (int i = 0; i < batch->count; i++)
        out[i] = isnan(out[i]) || (poles_count && batch->singular[i] != 0) ? INFINITY : out[i];
}

static void analytic_step(const struct method *method, const struct batch *batch, double re[BATCH],
                          double im[BATCH])
{
    method_type(method->scheme)->factor(method, batch, re, im);
    mark_undefined(batch, method->sweeps > 0 || !method_iterates(method), re);
}

static void step_quantity(const struct method *method, enum quantity quantity, const struct batch *batch,
                          double out[BATCH])
{
    double re[BATCH], im[BATCH] = {0};
    if (is_multistep(method)) {
        method->kernels->multistep_growth(batch, method->sweeps, re);
        mark_undefined(batch, true, re);
    } else {
        analytic_step(method, batch, re, im);
    }
    for (int i = 0; i < batch->count; i++) {
        double complex exponent = 0;
        if (quantity != QUANTITY_AMPLIFICATION)
            for (int part = 0; part < PARTS; part++)
                exponent += lane_value(&batch->rate[part], i);
        if (quantity == QUANTITY_ERROR) {
            const double complex exact = is_multistep(method) ? NAN : cexp(exponent);
            re[i] -= creal(exact);
            im[i] -= cimag(exact);
        }
        out[i] = quantity == QUANTITY_STEP ? re[i] : modulus(re[i], im[i]);
        if (quantity == QUANTITY_STEP_IM)
            out[i] = isfinite(re[i]) ? im[i] : NAN;
        if (quantity == QUANTITY_PHASE_ERROR)
            out[i] = phase_error(re[i] + I * im[i], cimag(exponent));
        if (quantity == QUANTITY_ORDER_STAR)
            out[i] = exp(log(out[i]) - creal(exponent));
        if (quantity == QUANTITY_GROWTH && creal(exponent) > 0)
            out[i] /= exp(creal(exponent));
    }
    mark_undefined(batch, false, out);
}

static void coefficient_quantity(const struct method *method, enum quantity quantity,
                                 const struct batch *batch, double out[BATCH])
{
    double entries[COEFFICIENTS][BATCH];
    double unused[COEFFICIENTS];
    const bool by_formula = method->printed || (!batch->has_advection && !batch->is_complex &&
                                                closed_form(method->scheme, 0, 0, unused));
    if (!by_formula)
        method->kernels->entries(batch, entries);
    for (int i = 0; i < batch->count; i++) {
        const double d = batch->rate[DIFFUSION].re[i], r = batch->rate[REACTION].re[i];
        double factor[COEFFICIENTS], largest = 0;
        if (method->printed)
            printed_form(d, r, factor);
        else if (by_formula)
            closed_form(method->scheme, d, r, factor);
        else
            for (int k = 0; k < COEFFICIENTS; k++)
                factor[k] = entries[k][i];
        for (int k = 0; k < COEFFICIENTS; k++) {
            factor[k] *= batch->jitter ? jitter_factor(batch->jitter, k) : 1;
            largest = isnan(factor[k]) ? INFINITY : fmax(largest, fabs(factor[k]));
        }
        if (quantity == QUANTITY_RHO)
            out[i] = coefficient_radius(factor);
        else
            out[i] = quantity == QUANTITY_LARGEST_COEFFICIENT ? largest : factor[quantity - QUANTITY_ALPHA];
    }
    mark_undefined(batch, !method->printed, out);
}

static void observed_amplification(const struct method *method, const struct batch *batch, double out[BATCH])
{
    if (is_multistep(method))
        method->kernels->take_successive_steps(batch, method->sweeps, out);
    else
        method->kernels->take_steps(batch, method->sweeps, method->budget, out);
    for (int i = 0; i < batch->count; i++)
        if (method->sweeps != 0 && batch->singular[i] != 0)
            out[i] = NAN;
}

static void evaluate_batch(const struct method *method, enum quantity quantity, const struct batch *batch,
                           double out[BATCH])
{
    switch (quantity) {
    case QUANTITY_AMPLIFICATION:
    case QUANTITY_GROWTH:
    case QUANTITY_ERROR:
    case QUANTITY_ORDER_STAR:
    case QUANTITY_PHASE_ERROR:
    case QUANTITY_STEP_IM:
    case QUANTITY_STEP:
        step_quantity(method, quantity, batch, out);
        break;
    case QUANTITY_EXACT:
        for (int i = 0; i < batch->count; i++)
            out[i] = exp(batch->rate[ADVECTION].re[i] + batch->rate[DIFFUSION].re[i] +
                         batch->rate[REACTION].re[i]);
        break;
    case QUANTITY_OBSERVED_CONTRACTION:
        method->kernels->observe_contraction(batch, method->sweeps, out);
        break;
    case QUANTITY_CONTRACTION:
        method->kernels->contraction(batch, method->sweeps, out);
        mark_undefined(batch, true, out);
        break;
    case QUANTITY_SWEEPS_PER_DIGIT:
        evaluate_batch(method, QUANTITY_RHO, batch, out);
        for (int i = 0; i < batch->count; i++)
            out[i] = sweeps_per_digit(out[i]);
        break;
    case QUANTITY_OBSERVED_AMPLIFICATION:
        observed_amplification(method, batch, out);
        break;
    default:
        if (quantity != QUANTITY_RHO || method->printed) {
            coefficient_quantity(method, quantity, batch, out);
        } else {
            method->kernels->rho(batch, out);
            mark_undefined(batch, true, out);
        }
    }
}

void evaluate_rates(const struct method *method, const struct request *request, const struct cells *cells,
                    double *out)
{
    const enum quantity quantity = request->quantity;
    struct batch batch;
    start_batch(method, is_of_steps(quantity) ? method->sweeps : STABMAP_FIXED_POINT, &batch);
    batch.jitter = request->jitter;
    for (int first = 0; first < cells->count; first += BATCH) {
        double values[BATCH];
        load_batch(method, &batch, cells, first);
        evaluate_batch(method, quantity, &batch, values);
        memcpy(out + first, values, (size_t)batch.count * sizeof *out);
    }
}

void observe_rates(const struct method *method, enum detail detail, const struct cells *cells,
                   struct observation *out)
{
    struct batch batch;
    start_batch(method, STABMAP_FIXED_POINT, &batch);
    for (int first = 0; first < cells->count; first += BATCH) {
        load_batch(method, &batch, cells, first);
        method->kernels->observe(&batch, method->budget, detail, out + first);
    }
}

void step_factors(const struct method *method, const struct cells *cells, double complex *out)
{
    struct batch batch;
    start_batch(method, method->sweeps, &batch);
    for (int first = 0; first < cells->count; first += BATCH) {
        double re[BATCH], im[BATCH] = {0};
        load_batch(method, &batch, cells, first);
        analytic_step(method, &batch, re, im);
        for (int i = 0; i < batch.count; i++)
            out[first + i] =
                isfinite(re[i]) && isfinite(im[i]) ? __builtin_complex(re[i], im[i]) : NAN * (1 + I);
    }
}

struct run {
    const double complex *map;
    int rows, steps;
    double complex y;
};

/* y is the first entry of the map's power. */
static void take_steps_at_once(void *context)
{
    struct run *run = context;
    struct matrix map = matrix_zeros(run->rows, run->rows);
    matrix_make_complex(&map);
    for (int k = 0; k < run->rows * run->rows; k++) {
        map.re[k] = creal(run->map[k]);
        map.im[k] = cimag(run->map[k]);
    }
    const struct matrix power = matrix_power(&map, run->steps);
    run->y = matrix_at(&power, 0, 0);
}

double complex step_factor(const struct method *method, const struct point *point, int steps)
{
    const struct cells cells = cells_around(point, 1);
    struct batch batch;
    start_batch(method, method->sweeps, &batch);
    load_batch(method, &batch, &cells, 0);
    if (is_multistep(method)) {
        double complex map[MAX_NODES * MAX_NODES];
        method->kernels->multistep_map(&batch, method->sweeps, map);
        struct run run = {
            .map = map, .rows = method->scheme->rule.substeps + 1, .steps = steps, .y = INFINITY};
        if (batch.singular[0] == 0)
            scratch_run(method->call, take_steps_at_once, &run);
        return run.y;
    }
    double re[BATCH], im[BATCH];
    analytic_step(method, &batch, re, im);
    return cpow(re[0] + I * im[0], steps);
}

double rates_cost(const struct method *method)
{
    const double size = scheme_state_size(method->scheme) + method->scheme->tableau.stages / 2.0;
    return 0.02 * fmax(size * size, 4);
}
