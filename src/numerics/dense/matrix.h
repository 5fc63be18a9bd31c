/* Dense matrices in scratch memory (see numerics/dense/scratch.h). A matrix stays real, or diagonal, for as
 * long as it can, since that saves most of the work. */
#pragma once

/* For a loop over entries that rivals BLAS's products in time. The wider copy has the same arithmetic. */
#if defined(HAVE_X86_KERNELS) && defined(__gnu_linux__) && !defined(__clang__) && !defined(SANITIZED)
#define WIDE_LOOP __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_LOOP
#endif

#include <complex.h>

#include "numerics/dense/scratch.h"

/* Stored by rows, or as its diagonal alone. `im` has room from the start, but holds nothing while the matrix
 * is real. */
struct matrix {
    int rows, columns;
    bool is_diagonal, is_complex;
    double *re, *im;
};

static inline size_t matrix_entries(const struct matrix *m)
{
    return (size_t)m->rows * (m->is_diagonal ? 1 : (size_t)m->columns);
}

static inline double complex matrix_at(const struct matrix *m, int i, int j)
{
    const size_t k = m->is_diagonal ? (size_t)i : (size_t)i * m->columns + j;
    return m->is_diagonal && i != j ? 0 : __builtin_complex(m->re[k], m->is_complex ? m->im[k] : 0.0);
}

struct matrix matrix_zeros(int rows, int columns);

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

/* The next four write to a diagonal matrix only if all that they read are diagonal too. */
void matrix_assign(struct matrix *to, const struct matrix *from);
void matrix_add(struct matrix *to, double complex weight, const struct matrix *from);
void matrix_add_identity(struct matrix *to, double complex weight);

/* to += weight left right. `right` is diagonal only if `left` is. */
void matrix_add_product(struct matrix *to, double weight, const struct matrix *left,
                        const struct matrix *right);

struct matrix matrix_product(const struct matrix *left, const struct matrix *right);

/* a + weight b */
struct matrix matrix_sum(const struct matrix *a, double complex weight, const struct matrix *b);

/* By repeated squaring. */
struct matrix matrix_power(const struct matrix *m, int power);

/* Every entry is NaN if the matrix is singular. */
struct matrix matrix_inverse(const struct matrix *m);

/* The largest row sum of sizes, over the first `size` rows and columns; infinite if an entry there is NaN. */
double matrix_block_norm(const struct matrix *m, int size);

static inline double matrix_norm(const struct matrix *m)
{
    return matrix_block_norm(m, m->rows > m->columns ? m->rows : m->columns);
}

/* Multiplies each entry by its own factor near 1: see jitter_factor. A seed of 0 changes nothing. */
void matrix_jitter(struct matrix *m, int seed);
