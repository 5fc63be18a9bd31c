#include "numerics/dense/eigen.h"

#include <lapacke.h>
#include <math.h>

#include "base/jitter.h"

enum {
    WORK_FOR_EACH_ROW = 64,
    LARGEST_SHIFTED = 32 /* rows of a block whose cluster is worth a second call */
};

/* Eigenvalues this near to the largest, relative to its size, form a cluster with it. */
#define CLUSTER 1e-4

static bool by_lapack(const struct matrix *m, double complex *values)
{
    const int n = m->rows, room = WORK_FOR_EACH_ROW * n;
    double complex *work = SCRATCH(double complex, room);
    double *parts = SCRATCH(double, 2 * (size_t)n);
    scratch_use_blas();
    if (m->is_complex) {
        double complex *joined = SCRATCH(double complex, matrix_entries(m));
        for (size_t k = 0; k < matrix_entries(m); k++)
            joined[k] = __builtin_complex(m->re[k], m->im[k]);
        return LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, joined, n, values, NULL, 1, NULL, 1, work,
                                  room, parts) == 0;
    }
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, m->re, n, parts, parts + n, NULL, 1, NULL, 1,
                           (double *)work, room))
        return false;
    for (int i = 0; i < n; i++)
        values[i] = __builtin_complex(parts[i], parts[n + i]);
    return true;
}

static bool by_formula(const struct matrix *m, double complex *values)
{
    const double complex first = matrix_at(m, 0, 0);
    if (m->rows == 1) {
        values[0] = first;
        return true;
    }
    const double complex last = matrix_at(m, 1, 1), half_gap = (first - last) / 2,
                         coupling = matrix_at(m, 0, 1) * matrix_at(m, 1, 0),
                         root = csqrt(half_gap * half_gap + coupling);
    /* Each eigenvalue as a diagonal entry and a correction, in which nothing cancels. */
    const double complex larger = creal(conj(half_gap) * root) < 0 ? half_gap - root : half_gap + root,
                         correction = larger == 0 ? 0 : coupling / larger;
    values[0] = first + correction;
    values[1] = last - correction;
    return isfinite(creal(root)) && isfinite(cimag(root));
}

/* By way of the eigenvalues of the block less `shift` times the identity. */
static void shifted_eigenvalues(const struct matrix *block, double complex shift, int jitter,
                                double complex *values)
{
    struct matrix m = matrix_copy(block);
    matrix_add_identity(&m, -shift);
    const double norm = matrix_norm(&m);
    for (size_t k = 0; jitter != 0 && m.rows > 2 && k < matrix_entries(&m); k++)
        m.re[k] += (jitter_factor(jitter, (int)k) - 1) * norm / (4 * m.rows);
    const bool found = isfinite(norm) && ((m.rows <= 2 && by_formula(&m, values)) || by_lapack(&m, values));
    for (int i = 0; i < m.rows; i++)
        values[i] = found ? values[i] + shift : NAN;
}

/* Stiff rates put a cluster near 1, which tiny entries split. LAPACK's balancing and its test for deflation
 * both weigh those against the diagonal, and lose them. A shift to the cluster keeps them. */
static void resolve_cluster(const struct matrix *block, int jitter, double complex *values)
{
    int top = 0, members = 0;
    for (int i = 1; i < block->rows; i++)
        top = cabs(values[i]) > cabs(values[top]) ? i : top;
    for (int i = 0; i < block->rows; i++)
        members += cabs(values[i] - values[top]) < CLUSTER * cabs(values[top]);
    if (members > 1)
        shifted_eigenvalues(block, block->is_complex ? values[top] : creal(values[top]), jitter, values);
}

static double complex *find_all(const struct matrix *m, const struct structure *structure, int jitter,
                                bool for_radius)
{
    double complex *values = SCRATCH(double complex, m->rows), *next = values;
    for (int i = 0; m->is_diagonal && i < m->rows; i++)
        values[i] = matrix_at(m, i, i);
    for (int c = 0; !m->is_diagonal && c < structure->components; c++) {
        scratch_mark mark = scratch_top();
        const struct matrix block = component_block(m, structure, c);
        shifted_eigenvalues(&block, 0, jitter, next);
        if (for_radius && block.rows > 2 && block.rows <= LARGEST_SHIFTED)
            resolve_cluster(&block, jitter, next);
        next += block.rows;
        scratch_release(mark);
    }
    return values;
}

double complex *eigenvalues_of(const struct matrix *m, const struct structure *structure, int jitter)
{
    return find_all(m, structure, jitter, false);
}

static double largest_of(const struct matrix *m, const struct structure *structure, int jitter,
                         bool of_modulus)
{
    scratch_mark mark = scratch_top();
    const double complex *values = find_all(m, structure, jitter, of_modulus);
    double largest = -INFINITY;
    for (int i = 0; i < m->rows && !isnan(largest); i++) {
        const double size = of_modulus ? cabs(values[i]) : creal(values[i]);
        largest = size <= largest ? largest : size;
    }
    scratch_release(mark);
    return largest;
}

double spectral_radius(const struct matrix *m, const struct structure *structure, int jitter)
{
    return largest_of(m, structure, jitter, true);
}

double spectral_abscissa(const struct matrix *m, const struct structure *structure, int jitter)
{
    return largest_of(m, structure, jitter, false);
}
