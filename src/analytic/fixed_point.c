#include "analytic/fixed_point.h"

#include <complex.h>
#include <lapacke.h>
#include <math.h>

/* At the fixed point every correction vanishes, which leaves y_m = growth y_(m-1) + sum_j weight_mj y_j.
 * Solving that is well conditioned where (1 - G) is not, as when D and R are both stiff. */
static double complex solve_lane(const struct batch *batch, int lane)
{
    const struct rule *rule = &batch->scheme->rule;
    const int n = rule->substeps;
    const bool forcing = scheme_is_forcing(batch->scheme);
    const double complex rate =
        batch->a[lane] + batch->d[lane] + (forcing ? 0 : batch->r[lane]) + I * batch->a_im[lane];
    double complex matrix[MAX_SUBSTEPS * MAX_SUBSTEPS], y[MAX_SUBSTEPS];
    for (int m = 1; m <= n; m++) {
        const struct substep_weights *weights = &batch->weights[m];
        const double growth = forcing ? weights->exp[lane] : 1;
        for (int j = 0; j <= n; j++) {
            const double weight =
                forcing ? weights->phi1[lane] * rule->s[m][j] + weights->shape[j][lane] : rule->s[m][j];
            const double complex entry = rate * weight + (j == m - 1 ? growth : 0) - (j == m);
            if (!isfinite(creal(entry)) || !isfinite(cimag(entry)))
                return NAN;
            if (j == 0)
                y[m - 1] = -entry;
            else
                matrix[(j - 1) * n + m - 1] = entry;
        }
    }
    lapack_int pivots[MAX_SUBSTEPS];
    return LAPACKE_zgesv_work(LAPACK_COL_MAJOR, n, 1, matrix, n, pivots, y, n) ? NAN : y[n - 1];
}

void fixed_point_step(const struct batch *batch, double re[BATCH], double im[BATCH])
{
    for (int lane = 0; lane < batch->count; lane++) {
        const double complex y = solve_lane(batch, lane);
        re[lane] = creal(y);
        im[lane] = cimag(y);
    }
}
