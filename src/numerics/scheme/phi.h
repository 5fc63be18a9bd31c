/* The functions phi_k(x) = sum over i of x^i / (i + k)!, across vector lanes. */
#pragma once

#include "base/simd.h"

enum {
    MAX_PHI = 10
};

static const double inv_factorial[MAX_PHI + 1] = {
    1,         1,          1.0 / 2,     1.0 / 6,      1.0 / 24,     1.0 / 120,
    1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800};

/* e^x is 0 in doubles below this. */
#define EXP_UNDERFLOWS (-746)

/* From libm, which reduces a large imaginary part exactly. 0 in the lanes that are not wanted. */
INLINE cvec exponential(cvec x, mask wanted)
{
    cvec power = real(splat(0));
    for (int l = 0; l < WIDTH; l++)
        if (wanted[l] && x.re[l] > EXP_UNDERFLOWS) {
            const double size = exp(x.re[l]), angle = x.im[l];
            power.re[l] = angle == 0 ? size : size * cos(angle);
            power.im[l] = angle == 0 ? 0 : size * sin(angle);
        }
    return power;
}

INLINE cvec phi_by_series(cvec x, int k, mask wanted)
{
    cvec term = real(splat(1)), sum = term;
    for (int i = k + 1; any(wanted); i++) {
        term = cpick(wanted, cmul(true, term, cscale(splat(1.0 / i), x)), real(splat(0)));
        sum = cadd(sum, term);
        wanted = vabs(term.re) + vabs(term.im) > 2e-17;
    }
    return cscale(splat(inv_factorial[k]), sum);
}

/* phi_0 to phi_top, with 1 <= top <= MAX_PHI. The errors are a few roundings of the largest terms, and of the
 * result itself where x is real. None is finite past Re x = 709.78.
 *
 * phi_k = 1/k! + x phi_(k+1) damps errors upwards while k < |x| and downwards while k > |x|, so each phi_k
 * comes from the side that is stable: from e^x, or from the series of the top one. */
INLINE void phi_functions(cvec x, int top, cvec phi[MAX_PHI + 1])
{
    const vec squared = squared_size(x);
    phi[top] = phi_by_series(x, top, squared < top * top);
    for (int k = top - 1; k >= 0; k--)
        phi[k] = cfma(true, real(splat(inv_factorial[k])), x, phi[k + 1]);
    const mask large = squared >= 1;
    if (!any(large))
        return;
    const cvec inv_x = inverse(true, x);
    phi[0] = cpick(large, exponential(x, large), phi[0]);
    for (int k = 1; k <= top; k++)
        phi[k] = cpick(squared >= k * k,
                       cmul(true, inv_x, csub(phi[k - 1], real(splat(inv_factorial[k - 1])))), phi[k]);
}
