#include "scheme/phi.h"

#include <math.h>

static const double over_factorial[MAX_PHI + 1] = {
    1,         1,          1.0 / 2,     1.0 / 6,      1.0 / 24,     1.0 / 120,
    1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800};

/* phi_k = 1/k! + x phi_(k+1) damps errors upwards while k < |x| and downwards while k > |x|,
 * so each phi_k comes from the side that is stable: from e^x, or from the series of the top one. */
void phi_functions(double x, int top, double phi[MAX_PHI + 1])
{
    const int upwards = fabs(x) >= top ? top : (int)fabs(x);
    if (upwards > 0) {
        const double over_x = 1 / x;
        phi[0] = exp(x);
        for (int k = 0; k < upwards; k++)
            phi[k + 1] = (phi[k] - over_factorial[k]) * over_x;
    }
    if (upwards == top)
        return;
    double term = 1, sum = 1;
    for (int i = top + 1; fabs(term) > 2e-17; i++) {
        term *= x / i;
        sum += term;
    }
    phi[top] = sum * over_factorial[top];
    for (int k = top - 1; k >= (upwards ? upwards + 1 : 0); k--)
        phi[k] = over_factorial[k] + x * phi[k + 1];
}

void complex_phi_functions(double complex x, int top, double complex phi[MAX_PHI + 1])
{
    if (cimag(x) == 0) {
        double real[MAX_PHI + 1] = {0};
        phi_functions(creal(x), top, real);
        for (int k = 0; k <= top; k++)
            phi[k] = real[k];
        return;
    }
    const double squared = creal(x) * creal(x) + cimag(x) * cimag(x);
    const int upwards = squared >= top * top ? top : (int)sqrt(squared);
    if (upwards > 0) {
        const double complex over_x = conj(x) / squared;
        phi[0] = cexp(x);
        for (int k = 0; k < upwards; k++)
            phi[k + 1] = (phi[k] - over_factorial[k]) * over_x;
    }
    if (upwards == top)
        return;
    double complex term = 1, sum = 1;
    for (int i = top + 1; fabs(creal(term)) + fabs(cimag(term)) > 2e-17; i++) {
        term *= x * (1.0 / i);
        sum += term;
    }
    phi[top] = sum * over_factorial[top];
    for (int k = top - 1; k >= (upwards ? upwards + 1 : 0); k--)
        phi[k] = over_factorial[k] + x * phi[k + 1];
}
