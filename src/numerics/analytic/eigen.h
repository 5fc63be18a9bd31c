/* What the real and the complex QR kernels share. `im` is NULL for a real matrix. */
#pragma once

#include "numerics/analytic/kernels.h"

/* A rotation or a reflector is skipped where its vector's squared length is below this, in a matrix of
 * norm 1. */
#define NOTHING 1e-200

/* An eigenvalue with close neighbours is still good if it moves by less than this many roundings of itself.
 */
#define WELL_CONDITIONED 1000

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

/* The eigenvalue of largest modulus, and its index. */
INLINE cvec largest_eigenvalue(const cvec *eigenvalue, int n, vec *place)
{
    cvec top = eigenvalue[0];
    *place = splat(0);
    for (int k = 1; k < n; k++) {
        const mask larger = squared_size(eigenvalue[k]) > squared_size(top);
        top = cpick(larger, eigenvalue[k], top);
        *place = pick(larger, splat(k), *place);
    }
    return top;
}

/* Whether other eigenvalues press so closely round the largest that rounding may have scattered them, as on
 * a + d + r = 0 with equal substeps, where G is a Jordan block. */
INLINE mask is_crowded(const cvec *eigenvalue, int n, cvec top, vec place, vec spread)
{
    const vec inv_scale = 1 / vmin(spread * spread, squared_size(top));
    vec room = splat(1);
    for (int k = 0; n > 2 && k < n; k++) {
        const vec apart = squared_size(csub(eigenvalue[k], top)) * inv_scale;
        room *= pick((place != k) & (apart < 1), apart, splat(1));
    }
    return (room < 1e-8) & (spread > 1e-13);
}

/* From the eigenvalues of the balanced and normalised matrix. A radius far below the norm needs LAPACK's
 * fuller balancing, and so does a norm near overflow. */
INLINE vec vouched_radius(const vec *re, const vec *im, const cvec *eigenvalue, int n, vec norm, mask stuck)
{
    vec place;
    const cvec top = largest_eigenvalue(eigenvalue, n, &place);
    const vec relative = vsqrt(squared_size(top));
    mask scattered = is_crowded(eigenvalue, n, top, place, spread_of(re, im, n));
    if (any(scattered))
        scattered &=
            ~(KERNEL(eigenvalue_condition)(re, im, eigenvalue, n, top, place) < WELL_CONDITIONED * relative);
    const mask sound = ((relative > 1e-4) | (norm == DBL_MIN)) & (norm < 1e300) & ~stuck & ~scattered;
    return pick(sound, relative * norm, splat(NAN));
}

/* Takes the vector of lanes that starts at `first`, balances it, and normalises it. Returns the norm. */
INLINE vec take_lanes(const struct matrix *m, int first, vec *re, vec *im)
{
    const int n = m->rows;
    for (size_t k = 0; k < (size_t)n * n; k++) {
        re[k] = load(m->re + k * m->lanes + first);
        if (im)
            im[k] = load(m->im + k * m->lanes + first);
    }
    for (int k = 0; n > 1 && k < 2 * n; k++)
        balance_row(re, im, n, k % n);
    return normalise(re, im, n);
}

/* See lane_eigenvalues_function. */
INLINE void give_lanes(const cvec *eigenvalue, int n, vec norm, mask stuck, int count, int stride,
                       double complex *values)
{
    for (int i = 0; i < n; i++) {
        const cvec value = cscale(pick(stuck, splat(NAN), norm), eigenvalue[i]);
        for (int lane = 0; lane < WIDTH && lane < count; lane++)
            values[lane * stride + i] = __builtin_complex(value.re[lane], value.im[lane]);
    }
}
