#include "analytic/radius.h"

#include <complex.h>
#include <lapacke.h>
#include <pthread.h>

#include "base/status.h"

/* Only OpenBLAS has this. It returns 0 in the serial build, which is not thread safe. */
extern int openblas_get_parallel(void) __attribute__((weak));

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

/* Eigenvalues this near to the largest, relative to its size, form a cluster with it. */
#define CLUSTER 1e-4

/* The _work forms allocate nothing, and matrices this small start no BLAS threads. */
static bool real_eigenvalues(const double *re, int n, double shift, double complex *eigenvalues)
{
    double matrix[MAX_STATE * MAX_STATE], real[MAX_STATE], imaginary[MAX_STATE], work[8 * MAX_STATE];
    for (int k = 0; k < n * n; k++)
        matrix[k] = re[k] - (k % (n + 1) == 0 ? shift : 0);
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, real, imaginary, NULL, 1, NULL, 1, work,
                           COUNT(work)))
        return false;
    for (int i = 0; i < n; i++)
        eigenvalues[i] = real[i] + shift + I * imaginary[i];
    return true;
}

static bool complex_eigenvalues(const double *re, const double *im, int n, double complex shift,
                                double complex *eigenvalues)
{
    double complex matrix[MAX_STATE * MAX_STATE], work[8 * MAX_STATE];
    double real_work[2 * MAX_STATE];
    for (int k = 0; k < n * n; k++)
        matrix[k] = re[k] + I * im[k] - (k % (n + 1) == 0 ? shift : 0);
    if (LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, eigenvalues, NULL, 1, NULL, 1, work,
                           COUNT(work), real_work))
        return false;
    for (int i = 0; i < n; i++)
        eigenvalues[i] += shift;
    return true;
}

/* The eigenvalue of largest modulus, by way of those of the matrix less `shift` times the identity. NaN if
 * LAPACK fails. */
static double complex dominant(const double *re, const double *im, int n, double complex shift,
                               bool *clustered)
{
    double complex eigenvalues[MAX_STATE];
    const bool take_turns = openblas_get_parallel && openblas_get_parallel() == 0;
    if (take_turns)
        pthread_mutex_lock(&turn);
    const bool found = im ? complex_eigenvalues(re, im, n, shift, eigenvalues)
                          : real_eigenvalues(re, n, creal(shift), eigenvalues);
    if (take_turns)
        pthread_mutex_unlock(&turn);
    *clustered = false;
    if (!found)
        return NAN;
    int top = 0;
    for (int i = 1; i < n; i++)
        top = cabs(eigenvalues[i]) > cabs(eigenvalues[top]) ? i : top;
    for (int i = 0; i < n; i++)
        *clustered |= i != top && cabs(eigenvalues[i] - eigenvalues[top]) < CLUSTER * cabs(eigenvalues[top]);
    return eigenvalues[top];
}

double lapack_radius(const double *re, const double *im, int n)
{
    for (int k = 0; k < n * n; k++)
        if (!isfinite(re[k]) || (im && !isfinite(im[k])))
            return NAN;
    /* Stiff rates put a cluster near 1, which tiny entries split. LAPACK's balancing and its test for
     * deflation both weigh those against the diagonal, and lose them. A shift to the cluster keeps them. */
    bool clustered = false;
    const double complex top = dominant(re, im, n, 0, &clustered);
    return cabs(clustered ? dominant(re, im, n, top, &clustered) : top);
}
