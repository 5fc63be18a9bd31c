#include "numerics/analytic/fixed_point.h"

#include <complex.h>

#include "base/solve.h"
#include "numerics/scheme/rule.h"

/* At the fixed point every correction vanishes, which leaves y_m = growth y_(m-1) + sum_j weight_mj y_j.
 * Solving that is well conditioned where (1 - G) is not, as when D and R are both stiff. */
static double complex solve_lane(const struct batch *batch, int lane)
{
    const struct rule *rule = &batch->scheme->rule;
    const int n = rule->substeps;
    const bool forcing = scheme_is_forcing(batch->scheme);
    double complex rate = 0, shaping = 0, rows[MAX_SUBSTEPS * MAX_NODES];
    for (int part = 0; part < (forcing ? REACTION : PARTS); part++) {
        rate += lane_value(&batch->rate[part], lane);
        shaping += batch->scheme->sweep->polynomial >> part & 1 ? lane_value(&batch->rate[part], lane) : 0;
    }
    for (int m = 1; m <= n; m++) {
        const double complex growth = forcing ? lane_value(&batch->weights[m].exp, lane) : 1;
        const double complex mean = forcing ? rate * lane_value(&batch->weights[m].phi1, lane) : rate;
        for (int j = 0; j <= n; j++) {
            double complex entry = mean * rule->s[m][j];
            if (batch->scheme->sweep->polynomial)
                entry += shaping * lane_value(&batch->weights[m].shape[j], lane);
            entry = entry + (j == m - 1 ? growth : 0) - (j == m);
            if (!isfinite(creal(entry)) || !isfinite(cimag(entry)))
                return NAN;
            rows[(m - 1) * (n + 1) + (j == 0 ? n : j - 1)] = j == 0 ? -entry : entry;
        }
    }
    if (!solve_complex(rows, n, n + 1))
        return NAN;
    if (rule_reaches_end(rule)) /* where the quadrature gives the same, with more rounding */
        return rows[n * (n + 1) - 1];
    double complex sum = rule->w[0];
    for (int j = 1; j <= n; j++)
        sum += rule->w[j] * rows[j * (n + 1) - 1];
    return 1 + rate * sum;
}

void fixed_point_step(const struct batch *batch, double re[BATCH], double im[BATCH])
{
    for (int lane = 0; lane < batch->count; lane++) {
        const double complex y = solve_lane(batch, lane);
        re[lane] = creal(y);
        im[lane] = cimag(y);
    }
}
