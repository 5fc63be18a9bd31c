#include "matrices.h"

void run_with_scratch(void **test)
{
    struct call call = {0};
    assert_true(scratch_run(&call, ((const struct scratch_test *)*test)->body, NULL));
}

static void fill(struct matrix *m)
{
    m->is_complex = below(2);
    for (size_t k = 0; k < matrix_entries(m); k++) {
        m->re[k] = uniform(-1, 1);
        m->im[k] = m->is_complex ? uniform(-1, 1) : NAN; /* which nothing may read */
    }
}

struct matrix random_matrix(int rows, int columns)
{
    struct matrix m = matrix_zeros(rows, columns);
    fill(&m);
    return m;
}

struct matrix random_square(int n)
{
    struct matrix m = below(4) ? matrix_zeros(n, n) : matrix_scalar(n, 0);
    fill(&m);
    return m;
}

void set_entry(struct matrix *m, int i, int j, double complex value)
{
    if (cimag(value) != 0)
        matrix_make_complex(m);
    m->re[i * m->columns + j] = creal(value);
    m->im[i * m->columns + j] = cimag(value);
}

struct matrix plain_product(const struct matrix *left, const struct matrix *right)
{
    struct matrix product = matrix_zeros(left->rows, right->columns);
    for (int i = 0; i < left->rows; i++)
        for (int j = 0; j < right->columns; j++) {
            double complex sum = 0;
            for (int k = 0; k < left->columns; k++)
                sum += matrix_at(left, i, k) * matrix_at(right, k, j);
            set_entry(&product, i, j, sum);
        }
    return product;
}

void assert_matrix(const struct matrix *got, const struct matrix *want, double tolerance)
{
    assert_int_equal(got->rows, want->rows);
    assert_int_equal(got->columns, want->columns);
    for (int i = 0; i < got->rows; i++)
        for (int j = 0; j < got->columns; j++)
            assert_close(cabs(matrix_at(got, i, j) - matrix_at(want, i, j)), 0, 0, tolerance);
}
