/* The product of matrices: see matrix_add_product. */
#include "numerics/dense/matrix.h"

#include "numerics/dense/blas.h"

/* A product with up to this many multiplications is quicker without the call to BLAS. */
#define TINY_PRODUCT 1000

/* With up to this many columns in the left matrix, BLAS spends longer on its lock and its copies than it
 * gains.
 */
#define FEW_COLUMNS 24

/* c += weight a b in each lane, for a diagonal a. */
WIDE_LOOP static void add_scaled_rows(double *c, double weight, const double *a, const double *b, size_t rows,
                                      size_t columns, size_t lanes)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t group = 0; group < lanes; group += LANE_GROUP)
            for (size_t k = i * columns * lanes + group; k < (i + 1) * columns * lanes; k += lanes)
#pragma omp simd simdlen(LANE_GROUP)
                for (size_t lane = 0; lane < LANE_GROUP; lane++)
                    c[k + lane] += weight * a[i * lanes + group + lane] * b[k + lane];
}

/* The same for a full a. So many rows go together, so that each load of b serves them all. The sums are plain
 * arrays, since gcc keeps a vector type that is wider than the processor's in memory, at a fifth of the
 * speed. */
enum {
    ROWS_AT_ONCE = 6
};

WIDE_LOOP static void add_lane_products(double *c, double weight, const double *a, const double *b,
                                        size_t rows, size_t inner, size_t columns, size_t lanes)
{
    const size_t width = columns * lanes;
    for (size_t top = 0; top < rows; top += ROWS_AT_ONCE)
        for (size_t group = 0; group < lanes; group += LANE_GROUP) {
            const double *row[ROWS_AT_ONCE];
            for (size_t i = 0; i < ROWS_AT_ONCE; i++) /* past the last row, that one is repeated */
                row[i] = a + (top + i < rows ? top + i : rows - 1) * inner * lanes + group;
            for (size_t j = group; j < width; j += lanes) {
                double sum[ROWS_AT_ONCE][LANE_GROUP] = {{0}};
                for (size_t k = 0; k < inner; k++) {
#pragma GCC unroll 6
                    for (size_t i = 0; i < ROWS_AT_ONCE; i++)
#pragma omp simd simdlen(LANE_GROUP)
                        for (size_t lane = 0; lane < LANE_GROUP; lane++)
                            sum[i][lane] += row[i][k * lanes + lane] * b[k * width + j + lane];
                }
#pragma GCC unroll 6
                for (size_t i = 0; i < ROWS_AT_ONCE; i++)
                    if (top + i < rows)
#pragma omp simd simdlen(LANE_GROUP)
                        for (size_t lane = 0; lane < LANE_GROUP; lane++)
                            c[(top + i) * width + j + lane] += weight * sum[i][lane];
            }
        }
}

/* c += weight a b, where a has one lane and is diagonal. Each row of b is `width` numbers. */
WIDE_LOOP static void add_multiples_of_rows(double *restrict c, double weight, const double *a,
                                            const double *restrict b, size_t rows, size_t width)
{
    for (size_t i = 0; i < rows; i++) {
        const double factor = weight * a[i];
        for (size_t j = 0; factor != 0 && j < width; j++)
            c[i * width + j] += factor * b[i * width + j];
    }
}

/* The same for a full a, and rows of at least LANE_GROUP numbers. The columns go in groups of that many. The
 * last group ends with the row, and gives no weight to the columns that it shares with the one before. */
WIDE_LOOP static void add_small_product(double *restrict c, double weight, const double *a,
                                        const double *restrict b, size_t rows, size_t inner, size_t width)
{
    for (size_t done = 0; done < width; done += LANE_GROUP) {
        const size_t left = done + LANE_GROUP <= width ? done : width - LANE_GROUP;
        double weights[LANE_GROUP];
        for (size_t j = 0; j < LANE_GROUP; j++)
            weights[j] = left + j < done ? 0 : weight;
        for (size_t top = 0; top < rows; top += ROWS_AT_ONCE) {
            const double *row[ROWS_AT_ONCE];
            double sum[ROWS_AT_ONCE][LANE_GROUP] = {{0}};
#pragma GCC unroll 6
            for (size_t i = 0; i < ROWS_AT_ONCE; i++) /* past the last row, that one is repeated */
                row[i] = a + (top + i < rows ? top + i : rows - 1) * inner;
            for (size_t k = 0; k < inner; k++) {
#pragma GCC unroll 6
                for (size_t i = 0; i < ROWS_AT_ONCE; i++)
#pragma omp simd simdlen(LANE_GROUP)
                    for (size_t j = 0; j < LANE_GROUP; j++)
                        sum[i][j] += row[i][k] * b[k * width + left + j];
            }
#pragma GCC unroll 6
            for (size_t i = 0; i < ROWS_AT_ONCE; i++)
                if (top + i < rows)
#pragma omp simd simdlen(LANE_GROUP)
                    for (size_t j = 0; j < LANE_GROUP; j++)
                        c[(top + i) * width + left + j] += weights[j] * sum[i][j];
        }
    }
}

/* c += weight a b, where a and b are real parts of `left` and `right`. */
static void add_real_product(double *c, double weight, const double *a, const double *b,
                             const struct matrix *left, const struct matrix *right)
{
    const int rows = left->rows, inner = left->columns, columns = right->is_diagonal ? 1 : right->columns,
              width = columns * right->lanes;
    const double one = 1;
    if (left->lanes > 1 && left->is_diagonal) {
        add_scaled_rows(c, weight, a, b, rows, columns, left->lanes);
    } else if (left->lanes > 1) {
        add_lane_products(c, weight, a, b, rows, inner, columns, left->lanes);
    } else if (left->is_diagonal) {
        add_multiples_of_rows(c, weight, a, b, rows, width);
    } else if (inner <= FEW_COLUMNS && width >= LANE_GROUP) {
        add_small_product(c, weight, a, b, rows, inner, width);
    } else if ((double)rows * inner * width <= TINY_PRODUCT) {
        for (size_t i = 0; i < (size_t)rows; i++)
            for (size_t j = 0; j < (size_t)width; j++) {
                double sum = 0;
                for (size_t k = 0; k < (size_t)inner; k++)
                    sum += a[i * inner + k] * b[k * width + j];
                c[i * width + j] += weight * sum;
            }
    } else {
        scratch_use_blas(); /* which stores by columns, and so sees the transposes */
        dgemm_("N", "N", &width, &rows, &inner, &weight, b, &width, a, &inner, &one, c, &width, 1, 1);
    }
}

void matrix_add_product(struct matrix *to, double weight, const struct matrix *left,
                        const struct matrix *right)
{
    if (left->is_complex || right->is_complex)
        matrix_make_complex(to);
    add_real_product(to->re, weight, left->re, right->re, left, right);
    if (right->is_complex)
        add_real_product(to->im, weight, left->re, right->im, left, right);
    if (left->is_complex)
        add_real_product(to->im, weight, left->im, right->re, left, right);
    if (left->is_complex && right->is_complex)
        add_real_product(to->re, -weight, left->im, right->im, left, right);
}
