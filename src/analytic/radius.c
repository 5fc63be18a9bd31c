#include "analytic/radius.h"

#include <lapacke.h>
#include <math.h>

#include "base/status.h"

double lapack_radius(double *matrix, int n)
{
    for (int i = 0; i < n * n; i++)
        if (!isfinite(matrix[i]))
            return NAN;
    /* The _work form allocates nothing, and matrices this small start no BLAS threads. */
    double re[MAX_MATRIX], im[MAX_MATRIX], work[4 * MAX_MATRIX];
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, re, im, NULL, 1, NULL, 1, work,
                           COUNT(work)))
        return NAN;
    double radius = 0;
    for (int i = 0; i < n; i++)
        radius = fmax(radius, hypot(re[i], im[i]));
    return radius;
}
