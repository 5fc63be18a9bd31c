#include "engine/model/system/analytic.h"

#include "numerics/analytic/blocks.h"
#include "numerics/dense/eigen.h"
#include "numerics/dense/exponential.h"
#include "numerics/dense/powers.h"

struct matrix method_matrix(const struct method *method, const struct request *request,
                            const struct parts *parts, const double *theta, int lanes)
{
    const stabmap_scheme *scheme = method->scheme;
    const bool of_rho = request->quantity == QUANTITY_RHO;
    const int sweeps = of_rho ? STABMAP_FIXED_POINT : method->sweeps;
    struct blocks blocks;
    blocks_start(&blocks, scheme, parts, theta, lanes);
    if (of_rho || !at_fixed_point(method)) /* the fixed point needs no solves */
        method_type(scheme)->solves(scheme, sweeps, &blocks.solves);
    blocks_invert(&blocks, request->jitter);
    return of_rho || request->quantity == QUANTITY_CONTRACTION ? sweep_matrix(&blocks, sweeps)
                                                               : method_type(scheme)->matrix(&blocks, sweeps);
}

struct matrix exact_matrix(const stabmap_scheme *scheme, const struct parts *parts, const double *theta,
                           int lanes)
{
    struct blocks blocks;
    blocks_start(&blocks, scheme, parts, theta, lanes);
    if (parts->diffusion)
        blocks.of[ADVECTION].is_complex = false;
    return blocks_sum(&blocks);
}

double exact_exponent(const stabmap_scheme *scheme, const struct parts *parts, double theta, int jitter)
{
    struct matrix sum = exact_matrix(scheme, parts, &theta, 1);
    /* Otherwise this would move with the step's own eigenvalues, and hide how far rounding can part them. */
    matrix_jitter(&sum, 3 * jitter);
    return spectral_abscissa(&sum, &parts->structure, jitter);
}

double exact_hump(const stabmap_scheme *scheme, const struct parts *parts, const double *units, double theta,
                  double exponent)
{
    struct matrix sum = exact_matrix(scheme, parts, &theta, 1);
    matrix_add_identity(&sum, -fmax(0, exponent));
    const struct matrix step = matrix_exponential(&sum);
    double hump = 0;
    find_humps(&step, parts->n, units, (const double[]){1}, 1, &hump);
    return fmax(1, hump);
}

/* One that is surely below `floor` may come out too low. */
static double transient_growth(const struct method *method, const struct request *request,
                               const struct parts *parts, double theta, const struct matrix *step,
                               double radius, double exponent, double floor)
{
    const double *units = parts_units(parts),
                 steady = steady_growth(method, request, radius, allowed_growth(parts, exponent));
    double hump = 0;
    find_humps(step, parts->n, units, &steady, floor, &hump);
    return hump <= floor ? hump : hump / exact_hump(method->scheme, parts, units, theta, exponent);
}

static double growth(const struct method *method, const struct request *request, const struct parts *parts,
                     double theta, const struct matrix *step, double radius)
{
    const double exponent = exact_exponent(method->scheme, parts, theta, request->jitter),
                 value = radius / allowed_growth(parts, exponent);
    if (!request->bounds_transient || parts->n == 1 || !isfinite(value))
        return value;
    const double excess =
        transient_growth(method, request, parts, theta, step, radius, exponent, MAX_TRANSIENT_GROWTH) /
        MAX_TRANSIENT_GROWTH;
    /* A hump can rise by many decades within a short range of steps, and may even overflow. */
    return excess > 1 ? fmax(value, request->bound * (1 + log(fmin(excess, DBL_MAX)))) : value;
}

static double step_error(const stabmap_scheme *scheme, const struct parts *parts, double theta,
                         const struct matrix *step)
{
    struct blocks blocks;
    blocks_start(&blocks, scheme, parts, &theta, 1);
    const struct matrix sum = blocks_sum(&blocks), exact = matrix_exponential(&sum),
                        error = matrix_sum(step, -1, &exact);
    return matrix_norm(&error);
}

static double step_phase_error(const stabmap_scheme *scheme, const struct parts *parts, double theta,
                               double complex factor)
{
    struct blocks blocks;
    blocks_start(&blocks, scheme, parts, &theta, 1);
    const struct matrix sum = blocks_sum(&blocks);
    return phase_error(factor, cimag(matrix_at(&sum, 0, 0)));
}

static double quantity_or_nan(const struct method *method, const struct request *request,
                              const struct parts *parts, double theta)
{
    if (request->quantity == QUANTITY_EXACT) {
        const double exponent = exact_exponent(method->scheme, parts, theta, request->jitter);
        return exp(request->allows_fastest_wave ? fmax(exponent, parts->fastest_exponent) : exponent);
    }
    const struct matrix m = method_matrix(method, request, parts, &theta, 1);
    if (request->quantity == QUANTITY_CONTRACTION)
        return matrix_norm(&m);
    if (request->quantity == QUANTITY_ERROR)
        return is_multistep(method) ? NAN : step_error(method->scheme, parts, theta, &m);
    if (request->quantity == QUANTITY_PHASE_ERROR)
        return step_phase_error(method->scheme, parts, theta, matrix_at(&m, 0, 0));
    if (request->quantity == QUANTITY_STEP || request->quantity == QUANTITY_STEP_IM)
        return request->quantity == QUANTITY_STEP ? creal(matrix_at(&m, 0, 0)) : cimag(matrix_at(&m, 0, 0));
    const double radius = spectral_radius(&m, &parts->structure, request->jitter);
    switch (request->quantity) {
    case QUANTITY_RHO:
    case QUANTITY_AMPLIFICATION:
        return radius;
    case QUANTITY_GROWTH:
        return growth(method, request, parts, theta, &m, radius);
    case QUANTITY_TRANSIENT:
        if (!isfinite(radius))
            return NAN;
        return transient_growth(method, request, parts, theta, &m, radius,
                                exact_exponent(method->scheme, parts, theta, request->jitter), 0);
    case QUANTITY_ORDER_STAR:
        return exp(log(radius) - exact_exponent(method->scheme, parts, theta, request->jitter));
    default:
        return NAN;
    }
}

double wave_quantity(const struct method *method, const struct request *request, const struct parts *parts,
                     double theta)
{
    scratch_mark mark = scratch_top();
    const double value = quantity_or_nan(method, request, parts, theta);
    scratch_release(mark);
    return isnan(value) ? INFINITY : value;
}
