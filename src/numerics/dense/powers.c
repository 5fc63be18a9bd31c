#include "numerics/dense/powers.h"

#include <math.h>
#include <stdlib.h>

#include "numerics/dense/blas.h"

enum {
    MIN_SQUARINGS = 6, /* for an estimate that is good to a few per cent */
    /* The binary logarithm of the most by which a power's norm is taken to exceed the radius's power, in
     * variables that suit the matrix. */
    LOG_HUMP = 64,
    /* Past a hump of 2 to this power, rounding may have ruined the powers. */
    LOG_TRUSTED_HUMP = 24,
    LOG_TRUSTED_HUMP_IN_SINGLE = 8
};

/* Entries below this share of the norm are dropped, since their products would be slow subnormal numbers. */
#define NEGLIGIBLE 1e-140
#define NEGLIGIBLE_IN_SINGLE 1e-18F

static void scale_and_prune(double *values, size_t count, double factor)
{
    for (size_t k = 0; k < count; k++) {
        const double value = values[k] * factor;
        values[k] = fabs(value) < NEGLIGIBLE ? 0 : value;
    }
}

static void measure(struct powers *powers)
{
    struct matrix *power = &powers->power;
    const double norm = matrix_norm(power);
    const int k = powers->squarings;
    powers->log_norm[k] = powers->scale + log2(norm);
    if (k <= HUMP_SQUARINGS)
        powers->log_block[k] = powers->block == power->rows
                                   ? powers->log_norm[k]
                                   : powers->scale + log2(matrix_block_norm(power, powers->block));
    const int exponent = norm > 1e-300 && isfinite(norm) ? ilogb(norm) : 0;
    if (powers->single_precision && !power->is_complex &&
        abs(exponent) < LOG_TRUSTED_HUMP_IN_SINGLE) /* square_in_single_precision prunes for itself */
        return;
    powers->scale += exponent;
    scale_and_prune(power->re, matrix_entries(power), ldexp(1, -exponent));
    if (power->is_complex)
        scale_and_prune(power->im, matrix_entries(power), ldexp(1, -exponent));
}

void powers_start(struct powers *powers, const struct matrix *m, int block)
{
    *powers = (struct powers){.power = matrix_copy(m), .spare = matrix_like(m), .block = block};
    measure(powers);
}

WIDE_LOOP static void square_in_single_precision(struct matrix *m)
{
    const size_t count = matrix_entries(m);
    const float one = 1, zero = 0;
    scratch_mark mark = scratch_top();
    float *from = SCRATCH(float, count), *to = SCRATCH(float, count);
    for (size_t k = 0; k < count; k++) {
        const float value = (float)m->re[k];
        from[k] = fabsf(value) < NEGLIGIBLE_IN_SINGLE ? 0 : value;
    }
    scratch_use_blas();
    sgemm_("N", "N", &m->rows, &m->rows, &m->rows, &one, from, &m->rows, from, &m->rows, &zero, to, &m->rows,
           1, 1);
    for (size_t k = 0; k < count; k++)
        m->re[k] = to[k];
    scratch_release(mark);
}

static void square(struct powers *powers)
{
    const struct matrix last = powers->power;
    if (powers->single_precision && !last.is_complex && !last.is_diagonal) {
        square_in_single_precision(&powers->power);
    } else {
        powers->power = powers->spare;
        powers->spare = last;
        matrix_clear(&powers->power);
        matrix_add_product(&powers->power, 1, &last, &last);
    }
    powers->scale *= 2;
    powers->squarings++;
    measure(powers);
}

void powers_extend(struct powers *powers, int squarings)
{
    while (powers->squarings < squarings)
        square(powers);
}

/* From the growth between N and 2 N applications, in which the hump cancels. */
static double log_estimate(const struct powers *powers, int k)
{
    const double bound = ldexp(powers->log_norm[k], -k);
    return k == 0 || !isfinite(bound)
               ? bound
               : fmin(bound, ldexp(powers->log_norm[k] - powers->log_norm[k - 1], 1 - k));
}

double powers_estimate(const struct powers *powers)
{
    return exp2(log_estimate(powers, powers->squarings));
}

bool powers_show_below(struct powers *powers, double bound, int most)
{
    const double level = log2(bound);
    for (int k = 0; k <= most; k++) {
        powers_extend(powers, k);
        const double excess = powers->log_norm[k] - ldexp(level, k);
        if (excess <= 0 && k >= MIN_SQUARINGS)
            return true;
        /* A matrix that plainly grows is left to a larger bound, or to its eigenvalues. */
        if (!(excess < (powers->single_precision ? LOG_TRUSTED_HUMP_IN_SINGLE : LOG_TRUSTED_HUMP)))
            return false;
    }
    return false;
}

double powers_hump(struct powers *powers, double radius)
{
    const double level = fmax(0, log2(radius));
    double highest = -INFINITY;
    for (int k = 0; k <= HUMP_SQUARINGS; k++) {
        powers_extend(powers, k);
        highest = fmax(highest, powers->log_block[k] - ldexp(level, k));
        /* Once the whole norm is at most 1, later ones are at most its square. */
        const double whole = powers->log_norm[k] - ldexp(level, k);
        if (isinf(highest) || (whole <= 0 && 2 * whole <= highest))
            break;
    }
    return exp2(highest);
}

bool powers_hump_is_within(struct powers *powers, double radius, double bound)
{
    const double level = fmax(0, log2(radius)), most = log2(bound);
    for (int k = 0; k <= HUMP_SQUARINGS; k++) {
        powers_extend(powers, k);
        if (!(powers->log_block[k] - ldexp(level, k) <= most))
            return false;
        /* Each squaring at most squares the whole norm. */
        if (ldexp(powers->log_norm[k] - ldexp(level, k), HUMP_SQUARINGS - k) <= most)
            break;
    }
    return true;
}

static double log_growth_of_block(const struct matrix *block, double tolerance, bool sign_only)
{
    struct powers powers;
    powers_start(&powers, block, block->rows);
    double estimate = log_estimate(&powers, 0);
    for (int k = 1, steady = 0; block->rows > 1 && k <= MAX_SQUARINGS && isfinite(estimate); k++) {
        square(&powers);
        const double before = estimate, unfinished = ldexp(LOG_HUMP, 1 - k);
        estimate = log_estimate(&powers, k);
        steady = fabs(estimate - before) < tolerance / 1000 && k > MIN_SQUARINGS ? steady + 1 : 0;
        if (steady == 3 || unfinished < tolerance ||
            (sign_only && k > MIN_SQUARINGS && unfinished < fabs(estimate) / 2))
            break;
    }
    return estimate;
}

double log_growth_by_squaring(const struct matrix *m, const struct structure *structure, double tolerance,
                              bool sign_only)
{
    double highest = -INFINITY;
    for (int c = 0; c < structure->components; c++) {
        scratch_mark mark = scratch_top();
        const struct matrix block = component_block(m, structure, c);
        highest = fmax(highest, log_growth_of_block(&block, tolerance, sign_only));
        scratch_release(mark);
    }
    return highest;
}
