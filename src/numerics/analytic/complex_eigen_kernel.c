/* Eigenvalues of complex matrices across vector lanes: balancing, Hessenberg form by Householder reflectors,
 * then QR steps with Wilkinson's shift by Givens rotations (Golub and Van Loan, "Matrix Computations",
 * sections 7.4 and 7.5).
 *
 * The lanes run in step, and split off their last row together. A lane that has done so waits with the
 * identity for a rotation, so it is left exactly as it was. */
#include "numerics/analytic/eigen.h"

enum {
    MAX_INNER_STEPS = 24 /* for one eigenvalue */
};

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

/* Takes x - factor u (u^H x) for each of `count` vectors x that lie `apart` from each other, and whose
 * entries lie `step` apart. */
INLINE void reflect(struct entries *h, int first, int step, int apart, int count, const cvec *u, int size,
                    cvec factor)
{
    for (int j = 0; j < count; j++, first += apart) {
        cvec dot = real(splat(0));
        for (int i = 0; i < size; i++)
            dot = cadd(dot, cmul(true, conjugate(u[i]), get(h, first + i * step)));
        dot = cmul(true, cscale(splat(-1), factor), dot);
        for (int i = 0; i < size; i++)
            set(h, first + i * step, cfma(true, get(h, first + i * step), dot, u[i]));
    }
}

/* Clears column k below the subdiagonal, and leaves a real number on that. */
INLINE void clear_column(struct entries *h, int n, int k)
{
    const int size = n - k - 1, top = (k + 1) * n + k;
    cvec u[MAX_LANE_ROWS];
    vec squares = splat(0);
    for (int i = 0; i < size; i++) {
        u[i] = get(h, top + i * n);
        squares += squared_size(u[i]);
        set(h, top + i * n, real(splat(0)));
    }
    const mask wanted = squares > NOTHING;
    const vec length = with_sign(vsqrt(squares), u[0].re);
    h->re[top] = -length;
    u[0].re += length;
    const cvec factor = cscale(only(wanted, 1 / pick(wanted, length * squared_size(u[0]), splat(1))), u[0]);
    reflect(h, top + 1, n, 1, size, u, size, conjugate(factor));
    for (int i = 0; i < size; i++)
        u[i] = conjugate(u[i]);
    reflect(h, k + 1, 1, n, n, u, size, factor);
}

/* (x, y) becomes (c x + s y, conj(c) y - s x). A real subdiagonal keeps s real, which saves a quarter of the
 * work. */
struct rotation {
    cvec c;
    vec s;
};

/* Makes entry k real, clears the real entry `below` it, and returns the rotation that does so. */
INLINE struct rotation clear_entry(struct entries *h, int k, vec *below, mask wanted)
{
    const cvec x = get(h, k);
    const vec y = *below, squares = squared_size(x) + y * y;
    wanted &= squares > NOTHING;
    const vec length = vsqrt(pick(wanted, squares, splat(1))), scale = only(wanted, 1 / length);
    set(h, k, cpick(wanted, real(length), x));
    *below = only(~wanted, y);
    return (struct rotation){.c = cpick(wanted, cscale(scale, conjugate(x)), real(splat(1))), .s = scale * y};
}

/* Rotates `count` pairs of entries, which start at `first` and `second` and lie `apart` from the next pair.
 */
INLINE void rotate(struct entries *h, int first, int second, int apart, int count, cvec c, vec s)
{
    for (int k = 0; k < count; k++, first += apart, second += apart) {
        const cvec x = get(h, first), y = get(h, second);
        set(h, first, cfma(true, cscale(s, y), c, x));
        set(h, second, cfma(true, cscale(-s, x), conjugate(c), y));
    }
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

/* One vector of matrices, on its way to their eigenvalues. */
struct iteration {
    struct entries h;
    mask coupled; /* the lanes whose last row has not split off yet */
    mask stuck;   /* those that would not converge */
    cvec shift;
    struct rotation by[2]; /* for the even rows and the odd ones */
};

INLINE void add_to_diagonal(struct entries *h, int n, int last, cvec value)
{
    for (int k = 0; k <= last; k++)
        set(h, k * n + k, cadd(get(h, k * n + k), value));
}

/* H - shift = Q R becomes R Q + shift. The vectors go through each stage together, so that their square roots
 * and divisions overlap. The columns are one rotation behind the rows. */
INLINE void qr_step(struct iteration *const *vectors, int count, int n, int last)
{
    for (int v = 0; v < count; v++) {
        struct iteration *own = vectors[v];
        cvec corner[2];
        corner_eigenvalues(&own->h, n, last, corner);
        own->shift = cpick(own->coupled, corner[1], real(splat(0)));
        add_to_diagonal(&own->h, n, last, cscale(splat(-1), own->shift));
    }
    for (int k = 0; k <= last; k++) {
        for (int v = 0; v < count; v++) {
            struct entries *h = &vectors[v]->h;
            vec none = splat(0);
            vectors[v]->by[k % 2] =
                clear_entry(h, k * n + k, k < last ? &h->re[(k + 1) * n + k] : &none, vectors[v]->coupled);
        }
        for (int v = 0; v < count; v++) {
            struct entries h = vectors[v]->h;
            const struct rotation *by = &vectors[v]->by[k % 2], *before = &vectors[v]->by[1 - k % 2];
            rotate(&h, k * n + k + 1, (k + 1) * n + k + 1, 1, last - k, by->c, by->s);
            if (k > 0)
                rotate(&h, k - 1, k, n, k + 1, conjugate(before->c), before->s);
        }
    }
    for (int v = 0; v < count; v++) {
        struct iteration *own = vectors[v];
        const cvec phase = conjugate(own->by[last % 2].c); /* of R's last entry, which has no row below it */
        for (int i = 0; i <= last; i++)
            set(&own->h, i * n + last, cmul(true, phase, get(&own->h, i * n + last)));
        add_to_diagonal(&own->h, n, last, own->shift);
    }
}

/* Iterates until that row has split off in every lane, or the lane is stuck. */
INLINE void split_off(struct iteration *vectors, int count, int n, int last)
{
    for (int step = 0, busy = count; busy > 0; step++) {
        struct iteration *unsplit[VECTORS];
        busy = 0;
        for (struct iteration *own = vectors; own < vectors + count; own++) {
            own->coupled = ~own->stuck & (vabs(own->h.re[last * n + last - 1]) > DBL_EPSILON / n);
            if (step == MAX_INNER_STEPS)
                own->stuck |= own->coupled;
            else if (any(own->coupled))
                unsplit[busy++] = own;
        }
        qr_step(unsplit, busy, n, last);
    }
}

/* Leaves the matrices triangular, but for their first two rows. */
INLINE void triangulate(struct iteration *vectors, int count, int n)
{
    for (int k = 0; k < n - 1; k++)
        for (int v = 0; v < count; v++)
            clear_column(&vectors[v].h, n, k);
    for (int last = n - 1; last >= 2; last--)
        split_off(vectors, count, n, last);
}

INLINE void read_eigenvalues(const struct entries *h, int n, cvec *eigenvalue)
{
    for (int k = 0; k < n; k++)
        eigenvalue[k] = get(h, k * n + k);
    if (n > 1)
        corner_eigenvalues(h, n, 1, eigenvalue);
}

INLINE void radii_of_size(const struct matrices *all, int count, int n, vec radius[VECTORS])
{
    /* For each vector: the two parts of the balanced matrix, and those of a copy to work on. */
    vec room[VECTORS * 4 * MAX_STATE * MAX_STATE], norm[VECTORS];
    struct iteration vectors[VECTORS];
    const int size = n * n;
    for (int v = 0; v < count; v++) {
        vec *re = room + 4 * v * size, *im = re + size;
        memcpy(re, all->re + v * size, size * sizeof(vec));
        memcpy(im, all->im + v * size, size * sizeof(vec));
        for (int k = 0; k < (n > 2 ? 2 * n : n - 1); k++)
            balance_row(re, im, n, k % n);
        norm[v] = normalise(re, im, n);
        memcpy(re + 2 * size, re, 2 * size * sizeof(vec));
        vectors[v].h = (struct entries){.re = re + 2 * size, .im = im + 2 * size};
        vectors[v].stuck = (mask){0};
    }
    if (n > 2)
        triangulate(vectors, count, n);
    for (int v = 0; v < count; v++) {
        const vec *re = room + 4 * v * size;
        cvec eigenvalue[MAX_STATE];
        read_eigenvalues(&vectors[v].h, n, eigenvalue);
        radius[v] = vouched_radius(re, re + size, eigenvalue, n, norm[v], vectors[v].stuck);
    }
}

void KERNEL(complex_radii)(const struct matrices *matrices, int vectors, vec radius[VECTORS])
{
    /* The commonest sizes are compiled with their loops unrolled. */
    if (matrices->n == 2)
        radii_of_size(matrices, vectors, 2, radius);
    else if (matrices->n == 3)
        radii_of_size(matrices, vectors, 3, radius);
    else
        radii_of_size(matrices, vectors, matrices->n, radius);
}

void KERNEL(complex_eigenvalues)(const struct matrix *m, int count, int stride, double complex *values)
{
    const int n = m->rows;
    struct iteration own = {
        .h = {.re = scratch_vectors((size_t)n * n), .im = scratch_vectors((size_t)n * n)}};
    cvec eigenvalue[MAX_LANE_ROWS];
    for (int first = 0; first < count; first += WIDTH) {
        const vec norm = take_lanes(m, first, own.h.re, own.h.im);
        own.stuck = (mask){0};
        if (n > 2)
            triangulate(&own, 1, n);
        read_eigenvalues(&own.h, n, eigenvalue);
        give_lanes(eigenvalue, n, norm, own.stuck, count - first, stride, values + (size_t)first * stride);
    }
}
