#include "numerics/reaction/reaction.h"

#include <float.h>

enum {
    NEWTON_STEPS = 1000 /* from far away, a cubic's root comes nearer by only a third each step */
};

static double cubic_at(const double a[4], double u)
{
    return a[0] + u * (a[1] + u * (a[2] + u * a[3]));
}

/* Writes the ends of the stretches on which the cubic is monotone, and returns the number of stretches. */
static int find_branches(const double a[4], double ends[4])
{
    const double bound = fmin(1 + (fabs(a[0]) + fabs(a[1]) + fabs(a[2])) / fabs(a[3]), 1e100);
    const double discriminant = a[2] * a[2] - 3 * a[3] * a[1];
    ends[0] = -bound;
    ends[1] = ends[3] = bound;
    if (!(discriminant > 0))
        return 1;
    const double q = -(a[2] + copysign(sqrt(discriminant), a[2])), first = q / (3 * a[3]), second = a[1] / q;
    ends[1] = first < second ? first : second;
    ends[2] = first < second ? second : first;
    return 3;
}

/* Newton's method on one branch, with bisection in place of any step that would leave the bracket. */
static bool solve_between(const double a[4], double lo, double hi, bool rising, double *u)
{
    if ((cubic_at(a, lo) <= 0) != rising || (cubic_at(a, hi) >= 0) != rising)
        return false;
    double x = *u > lo && *u < hi ? *u : (lo + hi) / 2;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const double residual = cubic_at(a, x), slope = a[1] + x * (2 * a[2] + 3 * a[3] * x);
        const double step = residual == 0 ? 0 : -residual / slope;
        /* Convergence is quadratic, so the error after a step this small is rounding. */
        if (fabs(step) <= 1e-9 * fabs(x) + 4 * DBL_EPSILON) {
            *u = x + step;
            return true;
        }
        *((residual < 0) == rising ? &lo : &hi) = x;
        x = x + step > lo && x + step < hi ? x + step : (lo + hi) / 2;
    }
    return false;
}

bool reaction_solve(const struct reaction *law, double p, double k, double rhs, double *u)
{
    const double a[4] = {-k * (law->c[0] + law->e0 * p) - rhs, 1 - k * law->c[1],
                         -k * (law->c[2] + law->e2 * p), -k * law->c[3]};
    if (a[3] == 0)
        return false;
    double ends[4];
    const int count = find_branches(a, ends), own = count == 1 ? 0 : (*u > ends[1]) + (*u > ends[2]);
    for (int i = 0; i < count; i++) {
        const int branch = (own + i) % count;
        const bool rising = (a[3] > 0) == (branch != 1);
        if ((i == 0 || rising) && solve_between(a, ends[branch], ends[branch + 1], rising, u))
            return true;
    }
    return false;
}
