#include "analytic/fixed_point.h"

#include <complex.h>

#include "base/solve.h"

/* At the fixed point every correction vanishes, which leaves y_m = growth y_(m-1) + sum_j weight_mj y_j.
 * Solving that is well conditioned where (1 - G) is not, as when D and R are both stiff. */
static double complex solve_lane(const struct batch *batch, int lane)
{
    const struct rule *rule = &batch->scheme->rule;
    const int n = rule->substeps;
    const bool forcing = scheme_is_forcing(batch->scheme);
    const double complex rate =
        batch->a[lane] + batch->d[lane] + (forcing ? 0 : batch->r[lane]) + I * batch->a_im[lane];
    double complex rows[MAX_SUBSTEPS * MAX_NODES];
    for (int m = 1; m <= n; m++) {
        const struct substep_weights *weights = &batch->weights[m];
        const double growth = forcing ? weights->exp[lane] : 1;
        for (int j = 0; j <= n; j++) {
            const double weight =
                forcing ? weights->phi1[lane] * rule->s[m][j] + weights->shape[j][lane] : rule->s[m][j];
            const double complex entry = rate * weight + (j == m - 1 ? growth : 0) - (j == m);
            if (!isfinite(creal(entry)) || !isfinite(cimag(entry)))
                return NAN;
            rows[(m - 1) * (n + 1) + (j == 0 ? n : j - 1)] = j == 0 ? -entry : entry;
        }
    }
    return solve_complex(rows, n, n + 1) ? rows[n * (n + 1) - 1] : NAN;
}

void fixed_point_step(const struct batch *batch, double re[BATCH], double im[BATCH])
{
    for (int lane = 0; lane < batch->count; lane++) {
        const double complex y = solve_lane(batch, lane);
        re[lane] = creal(y);
        im[lane] = cimag(y);
    }
}
