#include "analytic/radius.h"

#include <complex.h>
#include <lapacke.h>
#include <pthread.h>

#include "base/status.h"

/* Only OpenBLAS has this. It returns 0 in the serial build, which is not thread safe. */
extern int openblas_get_parallel(void) __attribute__((weak));

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

/* The _work forms allocate nothing, and matrices this small start no BLAS threads. */
static bool real_eigenvalues(double *matrix, int n, double complex *eigenvalues)
{
    double re[MAX_STATE], im[MAX_STATE], work[8 * MAX_STATE];
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, re, im, NULL, 1, NULL, 1, work,
                           COUNT(work)))
        return false;
    for (int i = 0; i < n; i++)
        eigenvalues[i] = re[i] + I * im[i];
    return true;
}

static bool complex_eigenvalues(const double *re, const double *im, int n, double complex *eigenvalues)
{
    double complex matrix[MAX_STATE * MAX_STATE], work[8 * MAX_STATE];
    double real_work[2 * MAX_STATE];
    for (int k = 0; k < n * n; k++)
        matrix[k] = re[k] + I * im[k];
    return !LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, eigenvalues, NULL, 1, NULL, 1, work,
                               COUNT(work), real_work);
}

double lapack_radius(double *re, const double *im, int n)
{
    for (int k = 0; k < n * n; k++)
        if (!isfinite(re[k]) || (im && !isfinite(im[k])))
            return NAN;
    double complex eigenvalues[MAX_STATE];
    const bool take_turns = openblas_get_parallel && openblas_get_parallel() == 0;
    if (take_turns)
        pthread_mutex_lock(&turn);
    const bool found =
        im ? complex_eigenvalues(re, im, n, eigenvalues) : real_eigenvalues(re, n, eigenvalues);
    if (take_turns)
        pthread_mutex_unlock(&turn);
    if (!found)
        return NAN;
    double radius = 0;
    for (int i = 0; i < n; i++)
        radius = fmax(radius, cabs(eigenvalues[i]));
    return radius;
}
