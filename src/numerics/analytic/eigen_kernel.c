/* Eigenvalues across vector lanes: balancing, Hessenberg form, then Francis double-shift QR
 * (Golub and Van Loan, "Matrix Computations", sections 7.4 and 7.5; Parlett and Reinsch, Numer. Math. 13,
 * 1969).
 *
 * The lanes run in step. Masks say which block each lane is working on, and a lane with nothing to do
 * gets the identity for a reflector, so it is left exactly as it was. */

#include "numerics/analytic/eigen.h"

#define H(i, j) h[(i)*n + (j)]

enum {
    BAND = 8 /* rows that go together in a QR step */
};

_Static_assert(MAX_LANE_ROWS >= VECTORS * MAX_STATE, "a QR step keeps a reflector for each row and vector");

/* Turns u into the vector of the reflector 1 - beta u u^T that maps u to (-length, 0, ...). */
INLINE vec make_reflector(vec *u, int size, mask wanted, vec *length)
{
    vec squares = u[0] * u[0];
    for (int i = 1; i < size; i++)
        squares += u[i] * u[i];
    wanted &= squares > NOTHING;
    *length = with_sign(vsqrt(squares), u[0]);
    u[0] += *length;
    return only(wanted, 1 / pick(wanted, *length * u[0], splat(1)));
}

/* Reflects `count` vectors that lie `apart` from each other, and whose entries lie `step` apart. */
INLINE void reflect(vec *restrict x, int step, int apart, int count, const vec *restrict u, int size,
                    vec beta)
{
    for (int j = 0; j < count; j++, x += apart) {
        vec dot = u[0] * x[0];
        for (int i = 1; i < size; i++)
            dot += u[i] * x[i * step];
        dot *= beta;
        for (int i = 0; i < size; i++)
            x[i * step] -= dot * u[i];
    }
}

/* The reflector 1 - beta u u^T that clears column k below the subdiagonal. Applied on both sides, it gives
 *
 *     H - u w^T - d u^T,   where w = beta H^T u and d = beta (H u - (w . u) u). */
struct clearing {
    vec u[MAX_LANE_ROWS], w[MAX_LANE_ROWS], beta, w_dot_u;
    vec products[MAX_LANE_ROWS]; /* of the next column with each later one, below the diagonal */
};

/* Applies it to `count` rows, and adds their share of the products. Rows above the one after k have no u, and
 * no share. */
INLINE void clear_rows(vec *restrict h, int n, int k, int top, int count, bool are_above,
                       struct clearing *restrict by)
{
    vec u[VECTORS], d[VECTORS], leading[VECTORS];
    UNROLLED
    for (int i = 0; i < count; i++) {
        u[i] = by->u[top + i];
        d[i] = -u[i] * by->w_dot_u;
    }
    for (int j = k + 1; j < n; j++) {
        UNROLLED
        for (int i = 0; i < count; i++)
            d[i] += H(top + i, j) * by->u[j];
    }
    UNROLLED
    for (int i = 0; i < count; i++) {
        d[i] *= by->beta;
        H(top + i, k + 1) = H(top + i, k + 1) - u[i] * by->w[k + 1] - d[i] * by->u[k + 1];
        leading[i] = top + i > k + 1 ? H(top + i, k + 1) : splat(0);
    }
    for (int j = k + 2; are_above && j < n; j++) {
        UNROLLED
        for (int i = 0; i < count; i++)
            H(top + i, j) -= d[i] * by->u[j];
    }
    for (int j = k + 2; !are_above && j < n; j++) {
        vec product = by->products[j];
        UNROLLED
        for (int i = 0; i < count; i++) {
            H(top + i, j) = H(top + i, j) - u[i] * by->w[j] - d[i] * by->u[j];
            product += leading[i] * H(top + i, j);
        }
        by->products[j] = product;
    }
}

/* A large matrix does not fit the fastest cache, so each column takes just one pass over the rows. That pass
 * also gathers the products from which the next w follows. */
INLINE void to_hessenberg(vec *h, int n)
{
    struct clearing by;
    for (int j = 1; n > 2 && j < n; j++) {
        by.products[j] = splat(0);
        for (int i = 1; i < n; i++)
            by.products[j] += H(i, 0) * H(i, j);
    }
    for (int k = 0; k < n - 2; k++) {
        vec length;
        by.u[k] = by.w_dot_u = splat(0);
        for (int i = k + 1; i < n; i++) {
            by.u[i] = H(i, k);
            H(i, k) = splat(0);
        }
        by.beta = make_reflector(by.u + k + 1, n - k - 1, ~(mask){0}, &length);
        H(k + 1, k) = -length;
        for (int j = k + 1; j < n; j++) {
            by.w[j] = by.beta * (by.products[j] + length * H(k + 1, j));
            by.w_dot_u += by.w[j] * by.u[j];
            by.products[j] = splat(0);
        }
        for (int top = 0; top + VECTORS <= n; top += VECTORS)
            clear_rows(h, n, k, top, VECTORS, top + VECTORS <= k + 1, &by);
        for (int top = n - n % VECTORS; top < n; top++)
            clear_rows(h, n, k, top, 1, false, &by);
    }
}

/* Each lane's lowest block of three or more rows that has not split yet. */
struct block {
    mask holds[MAX_LANE_ROWS]; /* rows k and k + 1 are both in it */
    vec p, q, w;               /* its last 2 x 2 corner: the diagonal, and the product of the other two */
    int first, last;           /* the rows that any lane needs; the last is 0 if none does */
};

INLINE void find_block(vec *h, int n, struct block *block)
{
    const int last = block->last;
    mask coupled[MAX_LANE_ROWS], found = {0}, inside = {0};
    coupled[0] = (mask){0};
    for (int k = 1; k <= last; k++) {
        coupled[k] = vabs(H(k, k - 1)) > DBL_EPSILON / n;
        H(k, k - 1) = only(coupled[k], H(k, k - 1));
    }
    block->first = n;
    block->last = 0;
    block->p = block->q = block->w = splat(0);
    for (int k = last; k >= 1; k--) {
        const mask ends = coupled[k] & coupled[k - 1] & ~found;
        if (any(ends)) {
            block->last = block->last ? block->last : k;
            block->p = pick(ends, H(k - 1, k - 1), block->p);
            block->q = pick(ends, H(k, k), block->q);
            block->w = pick(ends, H(k, k - 1) * H(k - 1, k), block->w);
            found |= ends;
        }
        inside = ends | (inside & coupled[k]);
        block->holds[k - 1] = inside;
        block->first = n > BAND && !any(inside) ? block->first : k - 1;
    }
}

struct reflector {
    vec u[3], beta;
};

/* Starts the bulge at row k in the lanes whose block begins there, and chases it on in the others. */
INLINE struct reflector aim(vec *h, int n, int k, int size, const struct block *block)
{
    const mask chasing = k > 0 ? block->holds[k] & block->holds[k - 1] : (mask){0};
    const mask starting = block->holds[k] & ~chasing;
    vec u[3] = {{0}}, length;
    for (int i = 0; k > 0 && i < size; i++)
        u[i] = H(k + i, k - 1);
    if (size == 3 && any(starting)) {
        const vec from_p = H(k, k) - block->p, from_q = H(k, k) - block->q;
        u[0] = pick(starting, from_p * from_q - block->w + H(k, k + 1) * H(k + 1, k), u[0]);
        u[1] = pick(starting, H(k + 1, k) * (from_p + (H(k + 1, k + 1) - block->q)), u[1]);
        u[2] = pick(starting, H(k + 1, k) * H(k + 2, k + 1), u[2]);
    }
    const vec beta = make_reflector(u, size, block->holds[k], &length);
    for (int i = 0; k > 0 && i < size; i++)
        H(k + i, k - 1) = i == 0 ? pick(chasing, -length, H(k, k - 1)) : splat(0);
    return (struct reflector){{u[0], u[1], u[2]}, beta};
}

/* Moves the bulge past row k, but leaves the rows above `top` for later. The vectors go through each stage
 * together, so that their square roots and divisions overlap. */
INLINE void chase(vec *matrices, int vectors, int n, int k, int size, int top, int last,
                  const struct block blocks[VECTORS], struct reflector *by)
{
    const int bottom = k + 3 < last ? k + 3 : last;
    UNROLLED
    for (int v = 0; v < vectors; v++)
        by[v] = aim(matrices + v * n * n, n, k, size, &blocks[v]);
    for (int v = 0; v < vectors; v++)
        reflect(matrices + v * n * n + k * n + k, n, 1, last + 1 - k, by[v].u, size, by[v].beta);
    for (int v = 0; v < vectors; v++)
        reflect(matrices + v * n * n + top * n + k, 1, n, bottom + 1 - top, by[v].u, size, by[v].beta);
}

/* The bulge never reads a row that it has passed. So a band of such rows takes its remaining reflectors at
 * the end, all in one go, while it is in the cache. */
INLINE void qr_step(vec *matrices, int vectors, int n, int first, int last,
                    const struct block blocks[VECTORS])
{
    struct reflector by[MAX_LANE_ROWS]; /* for each row and vector */
    for (int k = first; k < last; k++) {
        const int top = n > BAND ? k - (k - first) % BAND : 0;
        if (k + 1 < last)
            chase(matrices, vectors, n, k, 3, top, last, blocks, by + k * vectors);
        else
            chase(matrices, vectors, n, k, 2, top, last, blocks, by + k * vectors);
    }
    for (int v = 0; n > BAND && v < vectors; v++)
        for (int top = first; top + BAND < last; top += BAND) {
            vec *band = matrices + v * n * n + top * n;
            const struct reflector *own = &by[(top + BAND) * vectors + v];
            for (int k = top + BAND; k + 1 < last; k++, own += vectors)
                reflect(band + k, 1, n, BAND, own->u, 3, own->beta);
            reflect(band + last - 1, 1, n, BAND, own->u, 2, own->beta);
        }
}

/* The eigenvalues of a matrix that has split into blocks of one and two rows. */
INLINE void eigenvalues_of_blocks(const vec *h, int n, cvec *eigenvalue)
{
    eigenvalue[0] = (cvec){H(0, 0), splat(0)};
    for (int k = 0; k < n - 1; k++) {
        const mask pair = H(k + 1, k) != 0;
        const vec mean = 0.5 * (H(k, k) + H(k + 1, k + 1)), gap = 0.5 * (H(k, k) - H(k + 1, k + 1));
        const vec discriminant = gap * gap + H(k, k + 1) * H(k + 1, k), root = vsqrt(vabs(discriminant));
        const vec real = only(discriminant >= 0, root), imaginary = only(pair & (discriminant < 0), root);
        eigenvalue[k] = (cvec){pick(pair, mean + real, eigenvalue[k].re), eigenvalue[k].im + imaginary};
        eigenvalue[k + 1] = (cvec){pick(pair, mean - real, H(k + 1, k + 1)), -imaginary};
    }
}

/* Iterates until every lane has split; returns in `stuck` the lanes that would not. */
INLINE void split(vec *matrices, int vectors, int n, mask stuck[VECTORS])
{
    struct block blocks[VECTORS];
    for (int v = 0; v < vectors; v++)
        blocks[v].last = n - 1;
    for (int iteration = 0;; iteration++) {
        int first = n, last = 0;
        for (int v = 0; v < vectors; v++) {
            find_block(matrices + v * n * n, n, &blocks[v]);
            first = blocks[v].first < first ? blocks[v].first : first;
            last = blocks[v].last > last ? blocks[v].last : last;
        }
        if (last == 0 || iteration == 4 * n + 10)
            break;
        qr_step(matrices, vectors, n, first, last, blocks);
    }
    for (int v = 0; v < vectors; v++)
        for (int k = 0; k < blocks[v].last; k++)
            stuck[v] |= blocks[v].holds[k];
}

INLINE void radius_of_size(const vec *original, int n, vec radius[VECTORS])
{
    vec balanced[VECTORS * MAX_STATE * MAX_STATE], matrices[VECTORS * MAX_STATE * MAX_STATE], norm[VECTORS];
    memcpy(balanced, original, VECTORS * n * n * sizeof(vec));
    mask stuck[VECTORS] = {{0}};
    for (int pass = 0; n > 2 && pass < 2; pass++)
        for (int i = 0; i < n; i++)
            for (int v = 0; v < VECTORS; v++)
                balance_row(balanced + v * n * n, NULL, n, i);
    for (int v = 0; v < VECTORS; v++)
        norm[v] = normalise(balanced + v * n * n, NULL, n);
    memcpy(matrices, balanced, VECTORS * n * n * sizeof(vec));
    for (int v = 0; v < VECTORS; v++)
        to_hessenberg(matrices + v * n * n, n);
    if (n > 2)
        split(matrices, VECTORS, n, stuck);
    for (int v = 0; v < VECTORS; v++) {
        cvec eigenvalue[MAX_STATE];
        eigenvalues_of_blocks(matrices + v * n * n, n, eigenvalue);
        radius[v] = vouched_radius(balanced + v * n * n, NULL, eigenvalue, n, norm[v], stuck[v]);
    }
}

void KERNEL(real_radii)(const struct matrices *all, vec radius[VECTORS])
{
    const vec *matrices = all->re;
    const int n = all->n;
    /* The commonest sizes are compiled with their loops unrolled. */
    switch (n) {
    case 1:
        radius_of_size(matrices, 1, radius);
        break;
    case 2:
        radius_of_size(matrices, 2, radius);
        break;
    case 3:
        radius_of_size(matrices, 3, radius);
        break;
    case 6:
        radius_of_size(matrices, 6, radius);
        break;
    default:
        radius_of_size(matrices, n, radius);
    }
}

void KERNEL(real_eigenvalues)(const struct matrix *m, int count, int stride, double complex *values)
{
    const int n = m->rows;
    vec *h = scratch_vectors((size_t)n * n);
    cvec eigenvalue[MAX_LANE_ROWS];
    for (int first = 0; first < count; first += WIDTH) {
        const vec norm = take_lanes(m, first, h, NULL);
        mask stuck[VECTORS] = {{0}};
        to_hessenberg(h, n);
        if (n > 2)
            split(h, 1, n, stuck);
        eigenvalues_of_blocks(h, n, eigenvalue);
        give_lanes(eigenvalue, n, norm, stuck[0], count - first, stride, values + (size_t)first * stride);
    }
}
