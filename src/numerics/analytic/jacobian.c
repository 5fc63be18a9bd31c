#include "numerics/analytic/jacobian.h"

#include <glib.h>
#include <lapacke.h>
#include <stdbool.h>

stabmap_status jacobian_eigenvalues(double complex *matrix, int n, double complex *eigenvalues)
{
    g_autofree double *real = g_new(double, (size_t)n *n), *re = g_new(double, n), *im = g_new0(double, n);
    bool is_real = true, hermitian = true;
    for (int k = 0; k < n * n; k++) {
        real[k] = creal(matrix[k]);
        is_real &= cimag(matrix[k]) == 0;
        hermitian &= matrix[k] == conj(matrix[k % n * n + k / n]);
    }
    /* A transpose has the same eigenvalues. Those of a real or a Hermitian matrix stay exactly real where
     * they are. */
    lapack_int failed = 0;
    if (hermitian)
        failed = is_real ? LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', n, real, n, re)
                         : LAPACKE_zheev(LAPACK_COL_MAJOR, 'N', 'L', n, matrix, n, re);
    else if (is_real)
        failed = LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, real, n, re, im, NULL, 1, NULL, 1);
    else
        failed = LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, eigenvalues, NULL, 1, NULL, 1);
    if (failed)
        return failed == LAPACK_WORK_MEMORY_ERROR
                   ? OUT_OF_MEMORY()
                   : BAD_INPUT("LAPACK found no eigenvalues for this matrix; give them as a list");
    if (hermitian || is_real)
        for (int i = 0; i < n; i++)
            eigenvalues[i] = re[i] + I * im[i];
    return STABMAP_OK;
}
