#include "numerics/analytic/closed_form.h"

#include <math.h>

int closed_form(const stabmap_scheme *scheme, double d, double r, double factor[COEFFICIENTS])
{
    const double sum = d + r, product = d * r, squares = d * d + r * r;
    if (scheme_is(scheme, SWEEP_MISDC, LOBATTO, 1)) {
        factor[ALPHA] = (sum - 2 * product) / (2 * (d - 1) * (r - 1));
        return 1;
    }
    if (scheme_is(scheme, SWEEP_FORCING_MEAN, LOBATTO, 1)) {
        const double phi1 = r == 0 ? 1 : expm1(r) / r;
        factor[ALPHA] = d * (phi1 - 2) / (2 * (d - 1));
        return 1;
    }
    if (scheme_is(scheme, SWEEP_MISDC, LOBATTO, 2)) {
        const double p = (d - 2) * (r - 2);
        factor[ALPHA] = 4 * (product * sum - 2 * squares - product + 2 * sum) / (3 * p * p);
        factor[BETA] = (6 * product * product - 19 * product * sum + 14 * squares + 52 * product - 32 * sum) /
                       (6 * p * p);
        factor[GAMMA] = (3 * product - 2 * sum) / (3 * p);
        factor[DELTA] = -sum / (6 * p);
        return COEFFICIENTS;
    }
    if (scheme_is(scheme, SWEEP_MISDC, RADAU, 2)) {
        const double p = (d - 3) * (r - 3), s = (2 * d - 3) * (2 * r - 3);
        factor[ALPHA] = 3 * (4 * product * sum - 12 * squares - 12 * product + 45 * sum) / (4 * p * s);
        factor[BETA] =
            (16 * product * product - 60 * product * sum + 36 * squares + 216 * product - 135 * sum) /
            (4 * p * s);
        factor[GAMMA] = (4 * product + 3 * sum) / (4 * p);
        factor[DELTA] = -3 * sum / (4 * p);
        return COEFFICIENTS;
    }
    return 0;
}

bool linear_closed_form(const stabmap_scheme *scheme, double d, double r, double *trace, double *product)
{
    if (!scheme_is(scheme, SWEEP_FORCING_POLY, LOBATTO, 1))
        return false;
    double phi3 = 0; /* by its series, for a small r */
    for (int k = 20; k >= 3 && fabs(r) < 1; k--)
        phi3 = (k == 3 ? 1.0 / 2 : 1) * (1 + r * phi3) / k;
    const double phi2 = fabs(r) < 1 ? 0.5 + r * phi3 : (expm1(r) / r - 1) / r,
                 gap = fabs(r) < 1 ? r * (phi2 - 2 * phi3) : expm1(r) / r - 2 * phi2; /* phi_1 - 2 phi_2 */
    /* D phi_2 + D (D phi_1 - 2) / (2 (1 - D)), with its terms in D^2 taken together. */
    *product = d * d * gap / (2 * (1 - d));
    *trace = *product + d * (phi2 - 1) / (1 - d);
    return true;
}

void printed_form(double d, double r, double factor[COEFFICIENTS])
{
    const double sum = d + r, product = d * r, squares = d * d + r * r;
    const double p = (d - 3) * (r - 3), s = (2 * d - 3) * (2 * r - 3);
    factor[ALPHA] = 3 * (11 * product * sum + 7 * squares - 22 * product - 45 * sum) / (4 * p * s);
    factor[BETA] =
        2 * (2 * product * product - 7 * product * sum + 7 * squares + 27 * product - 27 * sum) / (p * s);
    factor[GAMMA] = (product + 2 * sum) / p;
    factor[DELTA] = 4 * sum / (3 * p);
}

const struct solves printed_solves = {4, {{2.0 / 3, 0}, {1.0 / 3, 0}, {0, 2.0 / 3}, {0, 1.0 / 3}}};

double coefficient_radius(const double factor[COEFFICIENTS])
{
    const double mean = (factor[GAMMA] + factor[BETA]) / 2, gap = (factor[GAMMA] - factor[BETA]) / 2;
    const double discriminant = gap * gap + factor[ALPHA] * factor[DELTA];
    return discriminant >= 0 ? fabs(mean) + sqrt(discriminant) : sqrt(mean * mean - discriminant);
}
