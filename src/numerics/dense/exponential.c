/* Scaling and squaring, with the doubling formula for the phi functions of Skaflestad and Wright (Applied
 * Numerical Mathematics 59, 2009):
 *
 *     2^k phi_k(2 X) = e^X phi_k(X) + sum over j = 1..k of phi_j(X) / (k - j)! */
#include "numerics/dense/exponential.h"

#include <float.h>
#include <math.h>

/* The series is summed where the norm is at most this. */
#define SERIES_RADIUS 0.25

static double inverse_factorial(int k)
{
    return k < 2 ? 1 : inverse_factorial(k - 1) / k;
}

/* By Horner's rule, tail_k = X (tail_(k+1) + I / (k + 1)!), from so high a k that its tail is negligible. */
static void sum_series(const struct matrix *x, double norm, int top, struct matrix *tail)
{
    struct matrix sum = matrix_like(x), spare = matrix_like(x);
    int last = top + 1;
    for (double term = 1; term > DBL_EPSILON / 4; last++)
        term *= norm / (last + 1);
    for (int k = last - 1; k >= 0; k--) {
        matrix_assign(&spare, &sum);
        matrix_add_identity(&spare, inverse_factorial(k + 1));
        matrix_clear(&sum);
        matrix_add_product(&sum, 1, x, &spare);
        if (k <= top)
            matrix_assign(&tail[k], &sum);
    }
}

/* From the highest down, so that each uses the old values of the lower ones. */
static void double_argument(int top, struct matrix *tail, struct matrix *spare)
{
    for (int k = top; k >= 0; k--) {
        matrix_clear(spare);
        matrix_add_product(spare, 1, &tail[0], &tail[k]);
        matrix_add(spare, k == 0 ? 1 : 2, &tail[k]);
        matrix_add(spare, inverse_factorial(k), &tail[0]);
        for (int j = 1; j < k; j++)
            matrix_add(spare, inverse_factorial(k - j), &tail[j]);
        matrix_clear(&tail[k]);
        matrix_add(&tail[k], ldexp(1, -k), spare);
    }
}

void phi_tails(const struct matrix *x, double h, int top, struct matrix *tail)
{
    for (int k = 0; k <= top; k++)
        tail[k] = matrix_like(x);
    scratch_mark mark = scratch_top();
    const double norm = fabs(h) * matrix_norm(x);
    const int squarings = norm > SERIES_RADIUS && isfinite(norm) ? (int)ceil(log2(norm / SERIES_RADIUS)) : 0;
    struct matrix scaled = matrix_copy(x);
    matrix_scale(&scaled, ldexp(h, -squarings));
    sum_series(&scaled, fmin(ldexp(norm, -squarings), SERIES_RADIUS), top, tail);
    for (int k = 0; k < squarings; k++)
        double_argument(top, tail, &scaled);
    scratch_release(mark);
}

struct matrix matrix_exponential(const struct matrix *x)
{
    struct matrix result;
    phi_tails(x, 1, 0, &result);
    matrix_add_identity(&result, 1);
    return result;
}
