/* Dense matrices in scratch memory (see numerics/dense/scratch.h). A matrix stays real, or diagonal, for as
 * long as it can, since that saves most of the work. */
#pragma once

/* For a loop over entries that rivals BLAS's products in time. The wider copies have the same arithmetic. The
 * function must be static, or gcc exports it from the library. */
#if defined(HAVE_X86_KERNELS) && defined(__gnu_linux__) && !defined(__clang__) && !defined(SANITIZED)
#define WIDE_LOOP __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDE_LOOP
#endif

#include <complex.h>

#include "numerics/dense/scratch.h"

/* Stored by rows, or as its diagonal alone. `im` has room from the start, but holds nothing while the matrix
 * is real.
 *
 * With more than one lane it is so many matrices of one shape, which go through the same arithmetic together.
 * The lanes of each entry lie side by side. A matrix of one lane counts as the same in every lane. */
struct matrix {
    int rows, columns, lanes;
    bool is_diagonal, is_complex;
    double *re, *im;
};

/* More than one lane is always a multiple of this many. */
enum {
    LANE_GROUP = 8
};

/* Those of all its lanes. */
static inline size_t matrix_entries(const struct matrix *m)
{
    return (size_t)m->lanes * m->rows * (m->is_diagonal ? 1 : (size_t)m->columns);
}

/* Of a matrix of one lane. */
static inline double complex matrix_at(const struct matrix *m, int i, int j)
{
    const size_t k = m->is_diagonal ? (size_t)i : (size_t)i * m->columns + j;
    return m->is_diagonal && i != j ? 0 : __builtin_complex(m->re[k], m->is_complex ? m->im[k] : 0.0);
}

struct matrix matrix_zeros(int rows, int columns);
struct matrix matrix_of_lanes(int rows, int columns, int lanes);

/* In each lane, that lane's value times the identity, as a diagonal matrix. */
struct matrix matrix_scalars(int n, const double complex *values, int lanes);

/* In each lane, that lane's value times a matrix of one lane. */
struct matrix matrix_multiples(const struct matrix *m, const double complex *values, int lanes);

/* One lane, as a matrix of its own; and the reverse, between matrices that are stored alike. */
struct matrix matrix_lane(const struct matrix *m, int lane);
void matrix_set_lane(struct matrix *to, int lane, const struct matrix *from);

/* `value` times the identity, as a diagonal matrix. */
struct matrix matrix_scalar(int n, double complex value);

/* Zeros, in the same shape and storage. */
struct matrix matrix_like(const struct matrix *m);
struct matrix matrix_copy(const struct matrix *m);

/* A copy that is not stored as a diagonal. */
struct matrix matrix_dense(const struct matrix *m);

/* The rows x columns block whose first entry is (row, column), of a matrix that is not stored as a diagonal.
 */
struct matrix matrix_block(const struct matrix *m, int row, int column, int rows, int columns);

/* Adds `block` there. */
void matrix_place(struct matrix *to, int row, int column, const struct matrix *block);

void matrix_clear(struct matrix *m);
void matrix_make_complex(struct matrix *m);
void matrix_scale(struct matrix *m, double factor);

/* The next four write to a diagonal matrix only if all that they read are diagonal too. It must have as many
 * lanes as any of them. */
void matrix_assign(struct matrix *to, const struct matrix *from);
void matrix_add(struct matrix *to, double complex weight, const struct matrix *from);
void matrix_add_identity(struct matrix *to, double complex weight);

/* to += weight left right. `right` is diagonal only if `left` is, and has as many lanes as `to`. */
void matrix_add_product(struct matrix *to, double weight, const struct matrix *left,
                        const struct matrix *right);

struct matrix matrix_product(const struct matrix *left, const struct matrix *right);

/* a + weight b */
struct matrix matrix_sum(const struct matrix *a, double complex weight, const struct matrix *b);

/* By repeated squaring. */
struct matrix matrix_power(const struct matrix *m, int power);

/* Every entry is NaN if the matrix is singular in any lane. */
struct matrix matrix_inverse(const struct matrix *m);

/* The largest row sum of sizes, over the first `size` rows and columns of a matrix of one lane; infinite if
 * an entry there is NaN. */
double matrix_block_norm(const struct matrix *m, int size);

static inline double matrix_norm(const struct matrix *m)
{
    return matrix_block_norm(m, m->rows > m->columns ? m->rows : m->columns);
}

/* Multiplies each entry by its own factor near 1: see jitter_factor. A seed of 0 changes nothing. */
void matrix_jitter(struct matrix *m, int seed);
