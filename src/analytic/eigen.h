/* What the real and the complex QR kernels share. `im` is NULL for a real matrix. */
#pragma once

#include "analytic/kernels.h"

/* A rotation or a reflector is skipped where its vector's squared length is below this, in a matrix of
 * norm 1. */
#define NOTHING 1e-200

INLINE vec entry_size(const vec *re, const vec *im, int k)
{
    return im ? vabs(re[k]) + vabs(im[k]) : vabs(re[k]);
}

INLINE void scale_entry(vec *re, vec *im, int k, vec factor)
{
    re[k] *= factor;
    if (im)
        im[k] *= factor;
}

/* Scales rows and columns by powers of two, which is exact, towards equal norms. */
INLINE void balance_row(vec *re, vec *im, int n, int i)
{
    vec row = splat(0), column = splat(0);
    for (int j = 0; j < n; j++) {
        row += entry_size(re, im, i * n + j);
        column += entry_size(re, im, j * n + i);
    }
    const bits exponent = (((bits)row >> 52) - ((bits)column >> 52) + 2046) >> 1;
    const mask usable = (row > 0) & (column > 0);
    const vec up = pick(usable, (vec)(exponent << 52), splat(1));
    const vec down = pick(usable, (vec)((2046 - exponent) << 52), splat(1));
    for (int j = 0; j < n; j++)
        if (j != i) {
            scale_entry(re, im, i * n + j, down);
            scale_entry(re, im, j * n + i, up);
        }
}

/* Divides by the sum of the entries' sizes, and returns it. */
INLINE vec normalise(vec *re, vec *im, int n)
{
    vec norm = splat(DBL_MIN);
    for (int k = 0; k < n * n; k++)
        norm += entry_size(re, im, k);
    const vec scale = 1 / norm;
    for (int k = 0; k < n * n; k++)
        scale_entry(re, im, k, scale);
    return norm;
}

/* How far the matrix is from a multiple of the identity, as G tends to be where both rates are stiff. Its
 * eigenvalues cannot lie farther apart than that, however well they are determined. */
INLINE vec spread_of(const vec *re, const vec *im, int n)
{
    vec spread = splat(0);
    for (int i = 0; i < n; i++)
        for (int j = 0, k = i * n; j < n; j++, k++)
            spread +=
                i != j ? entry_size(re, im, k) : vabs(re[k] - re[0]) + (im ? vabs(im[k] - im[0]) : splat(0));
    return spread;
}

/* The largest modulus. `crowded` marks where other eigenvalues press so closely round that one that rounding
 * may have scattered them, as on a + d + r = 0 with equal substeps, where G is a Jordan block. */
INLINE vec largest_modulus(const cvec *eigenvalue, int n, vec spread, mask *crowded)
{
    cvec top = eigenvalue[0];
    vec most = top.re * top.re + top.im * top.im, place = splat(0), room = splat(1);
    for (int k = 1; k < n; k++) {
        const vec size = eigenvalue[k].re * eigenvalue[k].re + eigenvalue[k].im * eigenvalue[k].im;
        const mask larger = size > most;
        top = (cvec){pick(larger, eigenvalue[k].re, top.re), pick(larger, eigenvalue[k].im, top.im)};
        most = pick(larger, size, most);
        place = pick(larger, splat(k), place);
    }
    const vec over_most = 1 / pick(spread * spread < most, spread * spread, most);
    for (int k = 0; n > 2 && k < n; k++) {
        const cvec gap = csub(eigenvalue[k], top);
        const vec apart = (gap.re * gap.re + gap.im * gap.im) * over_most;
        room *= pick((place != k) & (apart < 1), apart, splat(1));
    }
    *crowded = (room < 1e-8) & (spread > 1e-13);
    return vsqrt(most);
}

/* From the eigenvalues of the normalised matrix. A radius far below the norm needs LAPACK's fuller balancing,
 * and so does a norm near overflow. */
INLINE vec vouched_radius(const cvec *eigenvalue, int n, vec norm, vec spread, mask stuck)
{
    mask crowded;
    const vec relative = largest_modulus(eigenvalue, n, spread, &crowded);
    const mask sound = ((relative > 1e-4) | (norm == DBL_MIN)) & (norm < 1e300) & ~stuck & ~crowded;
    return pick(sound, relative * norm, splat(NAN));
}
