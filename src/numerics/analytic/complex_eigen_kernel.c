/* Eigenvalues of complex matrices across vector lanes: balancing, Hessenberg form, then QR steps with
 * Wilkinson's shift, all by Givens rotations (Golub and Van Loan, "Matrix Computations", sections 7.4
 * and 7.5).
 *
 * The lanes run in step, and split off their last row together. A lane that has done so waits with the
 * identity for a rotation, so it is left exactly as it was. */
#include "numerics/analytic/eigen.h"

enum {
    MAX_INNER_STEPS = 24
}; /* for one eigenvalue */

struct entries {
    vec *re, *im;
};

INLINE cvec get(const struct entries *h, int k)
{
    return (cvec){h->re[k], h->im[k]};
}

INLINE void set(struct entries *h, int k, cvec value)
{
    h->re[k] = value.re;
    h->im[k] = value.im;
}

/* (x, y) becomes (c x + s y, conj(c) y - conj(s) x). */
struct rotation {
    cvec c, s;
};

/* The one that takes (x, y) to (length, 0). */
INLINE struct rotation rotation_for(cvec x, cvec y, mask wanted)
{
    const vec squares = squared_size(x) + squared_size(y);
    wanted &= squares > NOTHING;
    const vec scale = only(wanted, 1 / vsqrt(pick(wanted, squares, splat(1))));
    return (struct rotation){cpick(wanted, cscale(scale, conjugate(x)), real(splat(1))),
                             cscale(scale, conjugate(y))};
}

/* Rotates `count` pairs of entries, which start at `first` and `second` and lie `apart` from the next pair.
 */
INLINE void rotate(struct entries *h, int first, int second, int apart, int count, struct rotation by)
{
    const cvec back_c = conjugate(by.c), back_s = {-by.s.re, by.s.im};
    for (int k = 0; k < count; k++, first += apart, second += apart) {
        const cvec x = get(h, first), y = get(h, second);
        set(h, first, cfma(true, cmul(true, by.c, x), by.s, y));
        set(h, second, cfma(true, cmul(true, back_c, y), back_s, x));
    }
}

/* What columns need, for the rows' rotation to be a similarity. */
INLINE struct rotation for_columns(struct rotation by)
{
    return (struct rotation){conjugate(by.c), conjugate(by.s)};
}

INLINE cvec square_root(cvec x)
{
    const vec larger = vsqrt(0.5 * (vsqrt(squared_size(x)) + vabs(x.re))),
              smaller = x.im / (2 * larger + DBL_MIN);
    return cpick(x.re >= 0, (cvec){larger, smaller}, (cvec){smaller, larger});
}

/* Of the 2 x 2 block that ends at row k; the second is the nearer to that row's diagonal entry. */
INLINE void corner_eigenvalues(const struct entries *h, int n, int k, cvec eigenvalue[2])
{
    const cvec last = get(h, k * n + k), gap = cscale(splat(0.5), csub(get(h, (k - 1) * n + k - 1), last));
    const cvec root =
        square_root(cfma(true, cmul(true, gap, gap), get(h, k * n + k - 1), get(h, (k - 1) * n + k)));
    const cvec along = cscale(with_sign(splat(1), root.re * gap.re + root.im * gap.im), root);
    eigenvalue[0] = cadd(last, cadd(gap, along));
    eigenvalue[1] = cadd(last, csub(gap, along));
}

INLINE void qr_step(struct entries *h, int n, int last, mask wanted)
{
    cvec corner[2];
    struct rotation by[MAX_LANE_ROWS];
    corner_eigenvalues(h, n, last, corner);
    const cvec shift = cpick(wanted, corner[1], real(splat(0)));
    for (int k = 0; k <= last; k++)
        set(h, k * n + k, csub(get(h, k * n + k), shift));
    for (int k = 0; k < last; k++) {
        by[k] = rotation_for(get(h, k * n + k), get(h, (k + 1) * n + k), wanted);
        rotate(h, k * n + k, (k + 1) * n + k, 1, last + 1 - k, by[k]);
        if (k > 0) /* one behind, so that it runs beside the next square root */
            rotate(h, k - 1, k, n, k + 1, for_columns(by[k - 1]));
    }
    rotate(h, last - 1, last, n, last + 1, for_columns(by[last - 1]));
    for (int k = 0; k <= last; k++)
        set(h, k * n + k, cadd(get(h, k * n + k), shift));
}

/* Overwrites the matrix. Returns the lanes that would not converge. */
INLINE mask find_eigenvalues(struct entries *h, int n, cvec *eigenvalue)
{
    mask stuck = {0};
    for (int k = 0; k < n - 2; k++)
        for (int i = k + 2; i < n; i++) {
            const struct rotation by = rotation_for(get(h, (k + 1) * n + k), get(h, i * n + k), ~(mask){0});
            rotate(h, (k + 1) * n + k, i * n + k, 1, n - k, by);
            rotate(h, k + 1, i, n, n, for_columns(by));
        }
    for (int last = n - 1; last >= 2; last--) {
        mask coupled = ~stuck & (entry_size(h->re, h->im, last * n + last - 1) > DBL_EPSILON / n);
        for (int step = 0; step < MAX_INNER_STEPS && any(coupled); step++) {
            qr_step(h, n, last, coupled);
            coupled &= entry_size(h->re, h->im, last * n + last - 1) > DBL_EPSILON / n;
        }
        stuck |= coupled;
        eigenvalue[last] = get(h, last * n + last);
    }
    eigenvalue[0] = get(h, 0);
    if (n > 1)
        corner_eigenvalues(h, n, 1, eigenvalue);
    return stuck;
}

INLINE vec radius_of(const struct matrices *all, int vector, int n)
{
    vec room[4][MAX_STATE * MAX_STATE];
    struct entries balanced = {room[0], room[1]}, h = {room[2], room[3]};
    cvec eigenvalue[MAX_STATE];

    memcpy(balanced.re, all->re + vector * n * n, n * n * sizeof(vec));
    memcpy(balanced.im, all->im + vector * n * n, n * n * sizeof(vec));
    for (int k = 0; k < (n > 2 ? 2 * n : n - 1); k++)
        balance_row(balanced.re, balanced.im, n, k % n);
    const vec norm = normalise(balanced.re, balanced.im, n);
    memcpy(h.re, balanced.re, n * n * sizeof(vec));
    memcpy(h.im, balanced.im, n * n * sizeof(vec));
    const mask stuck = find_eigenvalues(&h, n, eigenvalue);
    return vouched_radius(balanced.re, balanced.im, eigenvalue, n, norm, stuck);
}

void KERNEL(complex_radii)(const struct matrices *matrices, int vectors, vec radius[VECTORS])
{
    for (int v = 0; v < vectors; v++)
        radius[v] = matrices->n == 2 ? radius_of(matrices, v, 2) : radius_of(matrices, v, matrices->n);
}

void KERNEL(complex_eigenvalues)(const struct matrix *m, int count, int stride, double complex *values)
{
    const int n = m->rows;
    struct entries h = {scratch_vectors((size_t)n * n), scratch_vectors((size_t)n * n)};
    cvec eigenvalue[MAX_LANE_ROWS];
    for (int first = 0; first < count; first += WIDTH) {
        const vec norm = take_lanes(m, first, h.re, h.im);
        const mask stuck = find_eigenvalues(&h, n, eigenvalue);
        give_lanes(eigenvalue, n, norm, stuck, count - first, stride, values + (size_t)first * stride);
    }
}
