#include "numerics/dense/matrix.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/jitter.h"

/* Its entries are not set. */
static struct matrix room_for(int rows, int columns, int lanes, bool is_diagonal)
{
    struct matrix m = {.rows = rows, .columns = columns, .lanes = lanes, .is_diagonal = is_diagonal};
    m.re = SCRATCH(double, 2 * matrix_entries(&m));
    m.im = m.re + matrix_entries(&m);
    return m;
}

static struct matrix zeros(int rows, int columns, int lanes, bool is_diagonal)
{
    struct matrix m = room_for(rows, columns, lanes, is_diagonal);
    matrix_clear(&m);
    return m;
}

struct matrix matrix_zeros(int rows, int columns)
{
    return zeros(rows, columns, 1, false);
}

struct matrix matrix_of_lanes(int rows, int columns, int lanes)
{
    return zeros(rows, columns, lanes, false);
}

struct matrix matrix_scalar(int n, double complex value)
{
    struct matrix m = zeros(n, n, 1, true);
    matrix_add_identity(&m, value);
    return m;
}

struct matrix matrix_like(const struct matrix *m)
{
    return zeros(m->rows, m->columns, m->lanes, m->is_diagonal);
}

struct matrix matrix_copy(const struct matrix *m)
{
    struct matrix copy = room_for(m->rows, m->columns, m->lanes, m->is_diagonal);
    matrix_assign(&copy, m);
    return copy;
}

struct matrix matrix_dense(const struct matrix *m)
{
    struct matrix copy = room_for(m->rows, m->columns, m->lanes, false);
    matrix_assign(&copy, m);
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

/* One real part of `from`, whose shape it has, into rows that are `stride` entries of `lanes` lanes apart. */
WIDE_LOOP static void add_rows(double *to, size_t stride, size_t lanes, double weight, const double *part,
                               const struct matrix *from)
{
    const size_t columns = from->is_diagonal ? 1 : (size_t)from->columns, width = columns * from->lanes,
                 apart = (stride + from->is_diagonal) * lanes;
    if ((size_t)from->lanes < lanes)
        for (size_t i = 0; i < (size_t)from->rows; i++)
            for (size_t j = 0; j < columns; j++)
                for (size_t lane = 0; lane < lanes; lane++)
                    to[i * apart + j * lanes + lane] += weight * part[i * columns + j];
    else if (apart == width)
        add_run(to, weight, part, matrix_entries(from));
    else
        for (size_t i = 0; i < (size_t)from->rows; i++)
            add_run(to + i * apart, weight, part + i * width, width);
}

static void add_at(struct matrix *to, size_t entry, double complex weight, const struct matrix *from)
{
    const size_t stride = to->is_diagonal ? 0 : (size_t)to->columns, lanes = (size_t)to->lanes,
                 offset = entry * lanes;
    const double re = creal(weight), im = cimag(weight);
    if (im != 0 || (re != 0 && from->is_complex))
        matrix_make_complex(to);
    if (re != 0)
        add_rows(to->re + offset, stride, lanes, re, from->re, from);
    if (re != 0 && from->is_complex)
        add_rows(to->im + offset, stride, lanes, re, from->im, from);
    if (im != 0)
        add_rows(to->im + offset, stride, lanes, im, from->re, from);
    if (im != 0 && from->is_complex)
        add_rows(to->re + offset, stride, lanes, -im, from->im, from);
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
    if (to->lanes != from->lanes || to->is_diagonal != from->is_diagonal) {
        matrix_clear(to);
        matrix_add(to, 1, from);
        return;
    }
    to->is_complex = from->is_complex;
    memcpy(to->re, from->re, matrix_entries(to) * sizeof *to->re);
    if (to->is_complex)
        memcpy(to->im, from->im, matrix_entries(to) * sizeof *to->im);
}

void matrix_add_identity(struct matrix *to, double complex weight)
{
    const size_t lanes = (size_t)to->lanes, stride = (to->is_diagonal ? 1 : (size_t)to->columns + 1) * lanes;
    if (cimag(weight) != 0)
        matrix_make_complex(to);
    for (size_t i = 0; i < (size_t)to->rows; i++)
        for (size_t k = i * stride; k < i * stride + lanes; k++) {
            to->re[k] += creal(weight);
            if (to->is_complex)
                to->im[k] += cimag(weight);
        }
}

struct matrix matrix_block(const struct matrix *m, int row, int column, int rows, int columns)
{
    struct matrix block = matrix_of_lanes(rows, columns, m->lanes);
    const size_t width = (size_t)columns * m->lanes;
    block.is_complex = m->is_complex;
    for (size_t i = 0; i < (size_t)rows; i++) {
        const size_t from = ((row + i) * m->columns + column) * m->lanes;
        memcpy(block.re + i * width, m->re + from, width * sizeof *m->re);
        if (m->is_complex)
            memcpy(block.im + i * width, m->im + from, width * sizeof *m->im);
    }
    return block;
}

struct matrix matrix_multiples(const struct matrix *m, const double complex *values, int lanes)
{
    struct matrix all = room_for(m->rows, m->columns, lanes, m->is_diagonal);
    all.is_complex = m->is_complex;
    for (int lane = 0; lane < lanes; lane++)
        all.is_complex |= cimag(values[lane]) != 0;
    for (size_t k = 0; k < matrix_entries(m); k++) {
        const double re = m->re[k], im = m->is_complex ? m->im[k] : 0;
        for (int lane = 0; lane < lanes; lane++) {
            all.re[k * lanes + lane] = re * creal(values[lane]) - im * cimag(values[lane]);
            all.im[k * lanes + lane] = re * cimag(values[lane]) + im * creal(values[lane]);
        }
    }
    return all;
}

struct matrix matrix_scalars(int n, const double complex *values, int lanes)
{
    const struct matrix identity = matrix_scalar(n, 1);
    return matrix_multiples(&identity, values, lanes);
}

struct matrix matrix_lane(const struct matrix *m, int lane)
{
    struct matrix one = room_for(m->rows, m->columns, 1, m->is_diagonal);
    for (size_t k = 0; k < matrix_entries(&one); k++)
        one.re[k] = m->re[k * m->lanes + lane];
    for (size_t k = 0; m->is_complex && k < matrix_entries(&one); k++) {
        one.im[k] = m->im[k * m->lanes + lane];
        one.is_complex |= one.im[k] != 0;
    }
    return one;
}

void matrix_set_lane(struct matrix *to, int lane, const struct matrix *from)
{
    if (from->is_complex)
        matrix_make_complex(to);
    for (size_t k = 0; k < matrix_entries(from); k++)
        to->re[k * to->lanes + lane] = from->re[k];
    for (size_t k = 0; to->is_complex && k < matrix_entries(from); k++)
        to->im[k * to->lanes + lane] = from->is_complex ? from->im[k] : 0;
}

void matrix_scale(struct matrix *m, double factor)
{
    for (size_t k = 0; k < matrix_entries(m); k++)
        m->re[k] *= factor;
    for (size_t k = 0; m->is_complex && k < matrix_entries(m); k++)
        m->im[k] *= factor;
}

struct matrix matrix_product(const struct matrix *left, const struct matrix *right)
{
    struct matrix product = zeros(left->rows, right->columns, right->lanes, right->is_diagonal);
    matrix_add_product(&product, 1, left, right);
    return product;
}

struct matrix matrix_sum(const struct matrix *a, double complex weight, const struct matrix *b)
{
    struct matrix sum = room_for(a->rows, a->columns, a->lanes > b->lanes ? a->lanes : b->lanes,
                                 a->is_diagonal && b->is_diagonal);
    matrix_assign(&sum, a);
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

static bool invert_diagonal(struct matrix *m)
{
    bool regular = true;
    for (size_t k = 0; k < matrix_entries(m); k++) {
        const double complex value = m->is_complex ? 1 / __builtin_complex(m->re[k], m->im[k]) : 1 / m->re[k];
        regular &= isfinite(m->re[k]) && isfinite(creal(value) + cimag(value));
        m->re[k] = creal(value);
        m->im[k] = cimag(value);
    }
    return regular;
}

static bool invert_each_lane(struct matrix *m)
{
    bool regular = true;
    for (int lane = 0; regular && lane < m->lanes; lane++) {
        scratch_mark mark = scratch_top();
        struct matrix one = matrix_lane(m, lane);
        regular = isfinite(matrix_norm(&one)) && invert_dense(&one) && isfinite(matrix_norm(&one));
        matrix_set_lane(m, lane, &one);
        scratch_release(mark);
    }
    return regular;
}

struct matrix matrix_inverse(const struct matrix *m)
{
    struct matrix inverse = matrix_copy(m);
    if (!(m->is_diagonal ? invert_diagonal(&inverse) : invert_each_lane(&inverse)))
        matrix_scale(&inverse, NAN);
    return inverse;
}

WIDE_LOOP static double row_sum(const double *re, const double *im, int count)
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
