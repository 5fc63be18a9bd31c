#include "analytic/radius.h"

#include <lapacke.h>
#include <pthread.h>

#include "base/status.h"

/* Only OpenBLAS has this. It returns 0 in the serial build, which is not thread safe. */
extern int openblas_get_parallel(void) __attribute__((weak));

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

double lapack_radius(double *matrix, int n)
{
    for (int i = 0; i < n * n; i++)
        if (!isfinite(matrix[i]))
            return NAN;
    /* The _work form allocates nothing, and matrices this small start no BLAS threads. */
    double re[MAX_MATRIX], im[MAX_MATRIX], work[4 * MAX_MATRIX];
    const bool take_turns = openblas_get_parallel && openblas_get_parallel() == 0;
    if (take_turns)
        pthread_mutex_lock(&turn);
    const lapack_int failed = LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, re, im, NULL, 1,
                                                 NULL, 1, work, COUNT(work));
    if (take_turns)
        pthread_mutex_unlock(&turn);
    if (failed)
        return NAN;
    double radius = 0;
    for (int i = 0; i < n; i++)
        radius = fmax(radius, hypot(re[i], im[i]));
    return radius;
}
