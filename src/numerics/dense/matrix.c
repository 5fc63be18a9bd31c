#include "numerics/dense/matrix.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/jitter.h"
#include "numerics/dense/blas.h"

/* A product with up to this many multiplications is quicker without the call to BLAS. */
#define TINY_PRODUCT 1000

static struct matrix zeros(int rows, int columns, bool is_diagonal)
{
    struct matrix m = {.rows = rows, .columns = columns, .is_diagonal = is_diagonal};
    m.re = SCRATCH(double, 2 * matrix_entries(&m));
    m.im = m.re + matrix_entries(&m);
    matrix_clear(&m);
    return m;
}

struct matrix matrix_zeros(int rows, int columns)
{
    return zeros(rows, columns, false);
}

struct matrix matrix_scalar(int n, double complex value)
{
    struct matrix m = zeros(n, n, true);
    matrix_add_identity(&m, value);
    return m;
}

struct matrix matrix_like(const struct matrix *m)
{
    return zeros(m->rows, m->columns, m->is_diagonal);
}

struct matrix matrix_copy(const struct matrix *m)
{
    struct matrix copy = matrix_like(m);
    matrix_add(&copy, 1, m);
    return copy;
}

struct matrix matrix_dense(const struct matrix *m)
{
    struct matrix copy = matrix_zeros(m->rows, m->columns);
    matrix_add(&copy, 1, m);
    return copy;
}

void matrix_clear(struct matrix *m)
{
    memset(m->re, 0, matrix_entries(m) * sizeof *m->re);
    m->is_complex = false;
}

void matrix_make_complex(struct matrix *m)
{
    if (!m->is_complex)
        memset(m->im, 0, matrix_entries(m) * sizeof *m->im);
    m->is_complex = true;
}

static void add_run(double *restrict to, double weight, const double *restrict from, size_t count)
{
    for (size_t k = 0; k < count; k++)
        to[k] += weight * from[k];
}

/* One real part of `from`, whose shape it has, into rows that are `stride` apart. */
WIDE_LOOP static void add_rows(double *to, size_t stride, double weight, const double *part,
                               const struct matrix *from)
{
    if (from->is_diagonal)
        for (int i = 0; i < from->rows; i++)
            to[i * (stride + 1)] += weight * part[i];
    else if (stride == (size_t)from->columns)
        add_run(to, weight, part, matrix_entries(from));
    else
        for (int i = 0; i < from->rows; i++)
            add_run(to + i * stride, weight, part + (size_t)i * from->columns, (size_t)from->columns);
}

static void add_at(struct matrix *to, size_t offset, double complex weight, const struct matrix *from)
{
    const size_t stride = to->is_diagonal ? 0 : (size_t)to->columns;
    const double re = creal(weight), im = cimag(weight);
    if (im != 0 || (re != 0 && from->is_complex))
        matrix_make_complex(to);
    if (re != 0)
        add_rows(to->re + offset, stride, re, from->re, from);
    if (re != 0 && from->is_complex)
        add_rows(to->im + offset, stride, re, from->im, from);
    if (im != 0)
        add_rows(to->im + offset, stride, im, from->re, from);
    if (im != 0 && from->is_complex)
        add_rows(to->re + offset, stride, -im, from->im, from);
}

void matrix_add(struct matrix *to, double complex weight, const struct matrix *from)
{
    add_at(to, 0, weight, from);
}

void matrix_place(struct matrix *to, int row, int column, const struct matrix *block)
{
    add_at(to, (size_t)row * to->columns + column, 1, block);
}

void matrix_assign(struct matrix *to, const struct matrix *from)
{
    matrix_clear(to);
    matrix_add(to, 1, from);
}

void matrix_add_identity(struct matrix *to, double complex weight)
{
    const size_t stride = to->is_diagonal ? 1 : (size_t)to->columns + 1;
    if (cimag(weight) != 0)
        matrix_make_complex(to);
    for (int i = 0; i < to->rows; i++) {
        to->re[i * stride] += creal(weight);
        if (to->is_complex)
            to->im[i * stride] += cimag(weight);
    }
}

struct matrix matrix_block(const struct matrix *m, int row, int column, int rows, int columns)
{
    struct matrix block = matrix_zeros(rows, columns);
    block.is_complex = m->is_complex;
    for (size_t i = 0; i < (size_t)rows; i++) {
        const size_t from = (row + i) * m->columns + column;
        memcpy(block.re + i * columns, m->re + from, columns * sizeof *m->re);
        if (m->is_complex)
            memcpy(block.im + i * columns, m->im + from, columns * sizeof *m->im);
    }
    return block;
}

void matrix_scale(struct matrix *m, double factor)
{
    for (size_t k = 0; k < matrix_entries(m); k++)
        m->re[k] *= factor;
    for (size_t k = 0; m->is_complex && k < matrix_entries(m); k++)
        m->im[k] *= factor;
}

/* c += weight a b, where a and b are real parts of `left` and `right`. */
static void add_real_product(double *c, double weight, const double *a, const double *b,
                             const struct matrix *left, const struct matrix *right)
{
    const int rows = left->rows, inner = left->columns, width = right->is_diagonal ? 1 : right->columns;
    const double one = 1;
    if (left->is_diagonal) {
        for (size_t i = 0; i < (size_t)rows; i++)
            if (a[i] != 0)
                add_run(c + i * width, weight * a[i], b + i * width, (size_t)width);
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

struct matrix matrix_product(const struct matrix *left, const struct matrix *right)
{
    struct matrix product = zeros(left->rows, right->columns, right->is_diagonal);
    matrix_add_product(&product, 1, left, right);
    return product;
}

struct matrix matrix_sum(const struct matrix *a, double complex weight, const struct matrix *b)
{
    struct matrix sum = b->is_diagonal ? matrix_copy(a) : matrix_dense(a);
    matrix_add(&sum, weight, b);
    return sum;
}

struct matrix matrix_power(const struct matrix *m, int power)
{
    struct matrix result = matrix_like(m);
    scratch_mark mark = scratch_top();
    struct matrix square = matrix_copy(m), spare = matrix_like(m);
    matrix_add_identity(&result, 1);
    for (; power > 0; power /= 2) {
        if (power % 2) {
            matrix_assign(&spare, &result);
            matrix_clear(&result);
            matrix_add_product(&result, 1, &square, &spare);
        }
        matrix_assign(&spare, &square);
        matrix_clear(&square);
        matrix_add_product(&square, 1, &spare, &spare);
    }
    scratch_release(mark);
    return result;
}

/* Replaces a matrix by its inverse; false if it is singular. The inverse of the transpose, which LAPACK sees,
 * is the transpose of the inverse. */
static bool invert_dense(struct matrix *m)
{
    const int n = m->rows, room = 64 * n;
    const size_t entries = matrix_entries(m);
    lapack_int *pivots = SCRATCH(lapack_int, n);
    double complex *work = SCRATCH(double complex, room);
    scratch_use_blas();
    if (!m->is_complex)
        return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, m->re, n, pivots) == 0 &&
               LAPACKE_dgetri_work(LAPACK_COL_MAJOR, n, m->re, n, pivots, (double *)work, room) == 0;
    double complex *joined = SCRATCH(double complex, entries);
    for (size_t k = 0; k < entries; k++)
        joined[k] = __builtin_complex(m->re[k], m->im[k]);
    const bool regular = LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, joined, n, pivots) == 0 &&
                         LAPACKE_zgetri_work(LAPACK_COL_MAJOR, n, joined, n, pivots, work, room) == 0;
    for (size_t k = 0; k < entries; k++) {
        m->re[k] = creal(joined[k]);
        m->im[k] = cimag(joined[k]);
    }
    return regular;
}

struct matrix matrix_inverse(const struct matrix *m)
{
    struct matrix inverse = matrix_copy(m);
    scratch_mark mark = scratch_top();
    for (int i = 0; m->is_diagonal && i < m->rows; i++) {
        const double complex value = m->is_complex ? 1 / matrix_at(m, i, i) : 1 / m->re[i];
        inverse.re[i] = creal(value);
        inverse.im[i] = cimag(value);
    }
    if (!isfinite(matrix_norm(m)) || (!m->is_diagonal && !invert_dense(&inverse)) ||
        !isfinite(matrix_norm(&inverse)))
        matrix_scale(&inverse, NAN);
    scratch_release(mark);
    return inverse;
}

static double row_sum(const double *re, const double *im, int count)
{
    double sum = 0;
    if (!im) {
#pragma omp simd simdlen(8) reduction(+ : sum)
        for (int j = 0; j < count; j++)
            sum += fabs(re[j]);
        return sum;
    }
#pragma omp simd reduction(+ : sum)
    for (int j = 0; j < count; j++)
        sum += sqrt(re[j] * re[j] + im[j] * im[j]);
    if (sum > 1e-140 && sum < 1e140)
        return sum;
    sum = 0; /* the squares may have left the range of doubles */
    for (int j = 0; j < count; j++)
        sum += hypot(re[j], im[j]);
    return sum;
}

double matrix_block_norm(const struct matrix *m, int size)
{
    const int stride = m->is_diagonal ? 1 : m->columns;
    double norm = 0;
    for (size_t i = 0; i < (size_t)(size < m->rows ? size : m->rows); i++) {
        const double sum = row_sum(m->re + i * stride, m->is_complex ? m->im + i * stride : NULL,
                                   size < stride ? size : stride);
        if (!(sum <= norm))
            norm = isnan(sum) ? INFINITY : sum;
    }
    return norm;
}

void matrix_jitter(struct matrix *m, int seed)
{
    for (size_t k = 0; seed != 0 && k < matrix_entries(m); k++) {
        m->re[k] *= jitter_factor(seed, (int)(2 * k));
        if (m->is_complex)
            m->im[k] *= jitter_factor(seed, (int)(2 * k + 1));
    }
}
