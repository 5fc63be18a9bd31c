/* The product of matrices: see matrix_add_product. */
#include "numerics/dense/matrix.h"

#include "numerics/dense/blas.h"

/* A product with up to this many multiplications is quicker without the call to BLAS. */
#define TINY_PRODUCT 1000

/* With up to this many columns in the left matrix, BLAS does not pay however many lanes the right one has. */
#define FEW_COLUMNS 4

/* c += weight a b in each lane, for a diagonal a. */
WIDE_LOOP static void add_scaled_rows(double *c, double weight, const double *a, const double *b, size_t rows,
                                      size_t columns, size_t lanes)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t lane = 0; lane < lanes; lane += LANE_GROUP) {
            const lane_group factor = weight * *(const lane_group *)(a + i * lanes + lane);
            for (size_t k = i * columns * lanes + lane; k < (i + 1) * columns * lanes; k += lanes)
                *(lane_group *)(c + k) += factor * *(const lane_group *)(b + k);
        }
}

/* The same for a full a. So many rows go together, so that each load of b serves them all. */
enum {
    ROWS_AT_ONCE = 6
};

WIDE_LOOP static void add_lane_products(double *c, double weight, const double *a, const double *b,
                                        size_t rows, size_t inner, size_t columns, size_t lanes)
{
    const size_t width = columns * lanes;
    for (size_t top = 0; top < rows; top += ROWS_AT_ONCE)
        for (size_t lane = 0; lane < lanes; lane += LANE_GROUP) {
            const double *row[ROWS_AT_ONCE];
            for (size_t i = 0; i < ROWS_AT_ONCE; i++) /* past the last row, that one is repeated */
                row[i] = a + (top + i < rows ? top + i : rows - 1) * inner * lanes + lane;
            for (size_t j = lane; j < width; j += lanes) {
                lane_group sum[ROWS_AT_ONCE] = {{0}};
                for (size_t k = 0; k < inner; k++) {
                    const lane_group entry = *(const lane_group *)(b + k * width + j);
#pragma GCC unroll 6
                    for (size_t i = 0; i < ROWS_AT_ONCE; i++)
                        sum[i] += *(const lane_group *)(row[i] + k * lanes) * entry;
                }
#pragma GCC unroll 6
                for (size_t i = 0; i < ROWS_AT_ONCE; i++)
                    if (top + i < rows)
                        *(lane_group *)(c + (top + i) * width + j) += weight * sum[i];
            }
        }
}

/* c += weight a b, where a has one lane. Each row of b is `width` numbers, and a is diagonal if `inner` is 0.
 */
WIDE_LOOP static void add_multiples_of_rows(double *restrict c, double weight, const double *a,
                                            const double *restrict b, size_t rows, size_t inner, size_t width)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t k = inner ? 0 : i; k < (inner ? inner : i + 1); k++) {
            const double factor = weight * a[i * inner + k];
            for (size_t j = 0; factor != 0 && j < width; j++)
                c[i * width + j] += factor * b[k * width + j];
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
    } else if (left->is_diagonal || (right->lanes > 1 && inner <= FEW_COLUMNS)) {
        add_multiples_of_rows(c, weight, a, b, rows, left->is_diagonal ? 0 : inner, width);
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
