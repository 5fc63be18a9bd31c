#include "numerics/dense/powers.h"

#include <math.h>
#include <string.h>

enum {
    MIN_SQUARINGS = 6, /* for an estimate of the radius that is good to a few per cent */
    MAX_SQUARINGS = 50,
    /* The binary logarithm of the most by which a power's norm is taken to exceed the radius's power, in
     * variables that suit the matrix. */
    LOG_HUMP = 64
};

/* Entries below this are dropped, since their products would be slow subnormal numbers. */
#define NEGLIGIBLE 1e-140

WIDE_LOOP static void scale_and_prune(double *values, size_t count, double factor)
{
    for (size_t k = 0; k < count; k++) {
        const double value = values[k] * factor;
        values[k] = fabs(value) < NEGLIGIBLE ? 0 : value;
    }
}

/* Replaces `power` by the square of `factor` times it. */
static void square(struct matrix *power, double factor, struct matrix *spare)
{
    const struct matrix last = *power;
    scale_and_prune(last.re, matrix_entries(&last), factor);
    if (last.is_complex)
        scale_and_prune(last.im, matrix_entries(&last), factor);
    *power = *spare;
    *spare = last;
    matrix_clear(power);
    matrix_add_product(power, 1, &last, &last);
}

/* For each lane, the sum of the sizes of `count` entries, from entry `first` on. */
WIDE_LOOP static void sum_sizes(const struct matrix *m, size_t first, size_t count, double *sum)
{
    const size_t lanes = (size_t)m->lanes;
    for (size_t group = 0; group < lanes; group += LANE_GROUP) {
        const double *re = m->re + first * lanes + group, *im = m->im + first * lanes + group;
        double own[LANE_GROUP] = {0};
        for (size_t k = 0; !m->is_complex && k < count * lanes; k += lanes)
#pragma omp simd
            for (size_t lane = 0; lane < LANE_GROUP; lane++)
                own[lane] += fabs(re[k + lane]);
        for (size_t k = 0; m->is_complex && k < count * lanes; k += lanes)
#pragma omp simd
            for (size_t lane = 0; lane < LANE_GROUP; lane++)
                own[lane] += sqrt(re[k + lane] * re[k + lane] + im[k + lane] * im[k + lane]);
        memcpy(sum + group, own, sizeof own);
    }
}

/* matrix_block_norm for each lane. */
static void lane_norms(const struct matrix *m, int size, double *sum, double *norm)
{
    const size_t lanes = (size_t)m->lanes;
    for (size_t lane = 0; lane < lanes; lane++)
        norm[lane] = lanes == 1 ? matrix_block_norm(m, size) : 0;
    for (size_t i = 0; lanes > 1 && i < (size_t)size; i++) {
        sum_sizes(m, i * m->columns, (size_t)size, sum);
        for (size_t lane = 0; lane < lanes; lane++)
            if (!(sum[lane] <= norm[lane]))
                norm[lane] = isnan(sum[lane]) ? INFINITY : sum[lane];
    }
}

/* P / max(1, radius), in those units. */
WIDE_LOOP static struct matrix normalised(const struct matrix *m, int n, const double *units,
                                          const double *radius)
{
    struct matrix power = matrix_dense(m);
    double *shrink = SCRATCH(double, m->lanes), *unit = SCRATCH(double, m->rows);
    for (int lane = 0; lane < m->lanes; lane++)
        shrink[lane] = 1 / fmax(1, radius[lane]);
    for (int i = 0; i < m->rows; i++)
        unit[i] = units[i % n];
    const size_t rows = (size_t)m->rows, lanes = (size_t)m->lanes;
    for (int part = 0; part <= power.is_complex; part++)
        for (size_t i = 0; i < rows; i++) {
            double *restrict row = (part ? power.im : power.re) + i * rows * lanes;
            const double own = 1 / unit[i];
            for (size_t j = 0; lanes == 1 && j < rows; j++)
                row[j] *= unit[j] * own * shrink[0];
            for (size_t j = 0; lanes > 1 && j < rows; j++)
#pragma omp simd
                for (size_t lane = 0; lane < lanes; lane++)
                    row[j * lanes + lane] *= unit[j] * own * shrink[lane];
        }
    return power;
}

void harmless_norms(double floor, double norm[HUMP_SQUARINGS + 1])
{
    norm[HUMP_SQUARINGS] = fmax(floor, 1);
    for (int k = HUMP_SQUARINGS; k > 0; k--)
        norm[k - 1] = sqrt(norm[k]);
}

void find_humps(const struct matrix *m, int n, const double *units, const double *radius, double floor,
                double *hump)
{
    scratch_mark mark = scratch_top();
    struct matrix power = normalised(m, n, units, radius), spare = matrix_like(&power);
    double *sum = SCRATCH(double, m->lanes), *block = SCRATCH(double, m->lanes),
           *whole = m->rows > n ? SCRATCH(double, m->lanes) : block;
    double harmless[HUMP_SQUARINGS + 1];
    harmless_norms(floor, harmless);
    for (int k = 0; k <= HUMP_SQUARINGS; k++) {
        lane_norms(&power, n, sum, block);
        if (m->rows > n)
            lane_norms(&power, m->rows, sum, whole);
        bool settled = true;
        for (int lane = 0; lane < m->lanes; lane++) {
            hump[lane] = k == 0 ? block[lane] : fmax(hump[lane], block[lane]);
            settled &= isinf(hump[lane]) || (whole[lane] <= harmless[k] &&
                                             (floor >= 1 || whole[lane] * whole[lane] <= hump[lane]));
        }
        if (settled || k == HUMP_SQUARINGS)
            break;
        square(&power, 1, &spare);
    }
    scratch_release(mark);
}

/* The estimate comes from the growth between N and 2 N applications, in which the hump cancels. */
static double log_growth_of_block(struct matrix power, double tolerance, bool sign_only)
{
    struct matrix spare = matrix_like(&power);
    double norm = matrix_norm(&power), scale = 0, log_norm = log2(norm), estimate = log_norm;
    for (int k = 1, steady = 0; power.rows > 1 && k <= MAX_SQUARINGS && isfinite(estimate); k++) {
        const int exponent = norm > 1e-300 ? ilogb(norm) : 0;
        const double before = estimate, log_norm_before = log_norm, unfinished = ldexp(LOG_HUMP, 1 - k);
        square(&power, ldexp(1, -exponent), &spare);
        scale = 2 * (scale + exponent); /* so that the power is 2^scale times `power` */
        norm = matrix_norm(&power);
        log_norm = scale + log2(norm);
        estimate = isfinite(log_norm) ? fmin(ldexp(log_norm, -k), ldexp(log_norm - log_norm_before, 1 - k))
                                      : log_norm;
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
        highest = fmax(highest, log_growth_of_block(block, tolerance, sign_only));
        scratch_release(mark);
    }
    return highest;
}
