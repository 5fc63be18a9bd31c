/* A quick test that the powers of a step's matrix stay small, by repeated squaring in single precision.
 * find_humps in numerics/dense/powers.h measures the ones that do not pass it.
 *
 * The product is written out, because at these sizes BLAS spends as long on its call and its copies as on the
 * arithmetic. It works on the transpose, so that a norm's sums run down the columns of vectors. */
#include "numerics/analytic/kernels.h"

#include "numerics/dense/powers.h"

typedef float singles __attribute__((vector_size(sizeof(vec))));
typedef int32_t singles_mask __attribute__((vector_size(sizeof(vec))));

enum {
    SINGLES = 2 * WIDTH, /* in a vector */
    /* The rows and the vectors of a tile of the product, whose sums fit in sixteen registers. */
    TILE_ROWS = 6,
    TILE_VECTORS = 2
};

/* Entries below this are dropped, since their products would be slow subnormal numbers. */
#define NEGLIGIBLE 1e-18F

/* Past this norm, squaring in single precision may lose what matters. */
#define MAX_NORM 256

/* Of a square matrix. It is stored by rows, and padded with zeros to whole tiles of rows and whole vectors.
 */
struct shape {
    int size;
    int vectors; /* in a row */
    size_t total;
};

static singles *take_zeros(struct shape shape)
{
    return memset(scratch_vectors(shape.total), 0, shape.total * sizeof(singles));
}

INLINE void square_tile(const singles *restrict x, struct shape shape, int top, int left, int vectors,
                        singles *restrict square)
{
    const size_t width = (size_t)shape.vectors;
    const float *rows = (const float *)(x + top * width);
    singles sum[TILE_ROWS][TILE_VECTORS] = {{{0}}};
    for (size_t k = 0; k < (size_t)shape.size; k++) {
        UNROLL(TILE_ROWS)
        for (int i = 0; i < TILE_ROWS; i++) {
            UNROLLED
            for (int j = 0; j < vectors; j++)
                sum[i][j] += rows[i * width * SINGLES + k] * x[k * width + left + j];
        }
    }
    UNROLL(TILE_ROWS)
    for (int i = 0; i < TILE_ROWS; i++) {
        UNROLLED
        for (int j = 0; j < vectors; j++)
            square[(top + i) * width + left + j] = sum[i][j];
    }
}

static void square_real(const singles *x, struct shape shape, singles *square)
{
    for (int left = 0; left < shape.vectors; left += TILE_VECTORS)
        for (int top = 0; top < shape.size; top += TILE_ROWS)
            if (left + TILE_VECTORS <= shape.vectors)
                square_tile(x, shape, top, left, TILE_VECTORS, square);
            else
                square_tile(x, shape, top, left, 1, square);
}

/* The parts of a matrix, with room for their squares. A real one has only the first. */
struct power {
    struct shape shape;
    singles *re, *im, *re_squared, *im_squared, *sum;
};

/* (X + iY)^2 = X^2 - Y^2 + i ((X + Y)^2 - X^2 - Y^2), which takes three real products. */
static void square(struct power *power)
{
    const struct power last = *power;
    square_real(last.re, last.shape, last.re_squared);
    power->re = last.re_squared;
    power->re_squared = last.re;
    if (!last.im)
        return;
    for (size_t k = 0; k < last.shape.total; k++)
        last.sum[k] = last.re[k] + last.im[k];
    square_real(last.im, last.shape, last.im_squared);
    square_real(last.sum, last.shape, last.im);
    for (size_t k = 0; k < last.shape.total; k++) {
        last.im[k] -= power->re[k] + last.im_squared[k];
        power->re[k] -= last.im_squared[k];
    }
}

/* Drops the entries that are negligible, and returns the sizes. */
INLINE singles prune(singles *entries)
{
    const singles sizes = (singles)((singles_mask)*entries & INT32_MAX);
    *entries = (singles)((singles_mask)*entries & ~(sizes < NEGLIGIBLE));
    return sizes;
}

/* Whether every one of the first `count` entries is below the bound, as NaN is not. */
INLINE bool all_below(singles sums, int count, float bound)
{
    static const int32_t place[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    singles_mask places;
    memcpy(&places, place, sizeof places);
    const singles_mask too_large = ~(sums < bound) & (places < count);
    return !any((mask)too_large != 0);
}

enum finding {
    MAY_PASS_THE_FLOOR,
    BELOW_SO_FAR,
    BELOW_FOR_GOOD
};

/* Prunes the power, and sets its norm and that of its first n rows and columns against their bounds. The size
 * of a complex entry counts as |Re| + |Im|, which is never too small. */
static enum finding judge(const struct power *power, int n, float floor, float harmless)
{
    const struct shape shape = power->shape;
    bool is_harmless = true;
    for (int j = 0; j < shape.vectors; j++) {
        singles whole = {0}, block = {0};
        for (size_t i = 0, k = (size_t)j; i < (size_t)shape.size; i++, k += shape.vectors) {
            whole += power->im ? prune(&power->re[k]) + prune(&power->im[k]) : prune(&power->re[k]);
            block = i < (size_t)n ? whole : block;
        }
        if (!all_below(whole, SINGLES, MAX_NORM) || !all_below(block, n - j * SINGLES, floor))
            return MAY_PASS_THE_FLOOR;
        is_harmless &= all_below(whole, SINGLES, harmless);
    }
    return is_harmless ? BELOW_FOR_GOOD : BELOW_SO_FAR;
}

/* One part of a lane, with entry (i, j) multiplied by column[j] row[i]. */
static singles *take_transposed(const double *part, size_t lanes, struct shape shape, const double *row,
                                const double *column)
{
    singles *taken = take_zeros(shape);
    float *entries = (float *)taken;
    const size_t size = (size_t)shape.size, width = (size_t)shape.vectors * SINGLES;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            entries[j * width + i] = (float)(part[(i * size + j) * lanes] * column[j] * row[i]);
    return taken;
}

bool KERNEL(hump_is_below)(const struct matrix *m, int lane, int n, const double *units, double radius,
                           double floor)
{
    scratch_mark mark = scratch_top();
    const size_t lanes = (size_t)m->lanes;
    struct shape shape = {.size = m->rows, .vectors = (m->rows + SINGLES - 1) / SINGLES};
    shape.total = (size_t)shape.vectors * ((m->rows + TILE_ROWS - 1) / TILE_ROWS * TILE_ROWS);
    double *row = SCRATCH(double, m->rows), *column = SCRATCH(double, m->rows);
    for (int i = 0; i < m->rows; i++) {
        column[i] = units[i % n];
        row[i] = 1 / (column[i] * (radius > 1 ? radius : 1));
    }
    struct power power = {.shape = shape,
                          .re = take_transposed(m->re + lane, lanes, shape, row, column),
                          .re_squared = (singles *)scratch_vectors(shape.total)};
    if (m->is_complex) {
        power.im = take_transposed(m->im + lane, lanes, shape, row, column);
        power.im_squared = (singles *)scratch_vectors(shape.total);
        power.sum = (singles *)scratch_vectors(shape.total);
    }
    double harmless[HUMP_SQUARINGS + 1];
    harmless_norms(floor, harmless);
    enum finding finding = judge(&power, n, (float)floor, (float)harmless[0]);
    for (int k = 1; k <= HUMP_SQUARINGS && finding == BELOW_SO_FAR; k++) {
        square(&power);
        finding = judge(&power, n, (float)floor, (float)harmless[k]);
    }
    scratch_release(mark);
    return finding != MAY_PASS_THE_FLOOR;
}
