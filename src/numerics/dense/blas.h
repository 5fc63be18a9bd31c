/* Making BLAS and LAPACK safe to call from our own threads, whichever build of them is installed. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Between these two calls OpenBLAS uses one thread, so that results do not depend on the number of cores, and
 * its serial build, which is not thread safe, serves one caller at a time. blas_enter is false if a limit on
 * memory leaves no room for OpenBLAS's buffers, for which it would wait for ever. */
bool blas_enter(void);
void blas_leave(void);

/* The Fortran interface, which every BLAS has. The last two arguments are the lengths of the first two. */
void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc, size_t length_a, size_t length_b);
