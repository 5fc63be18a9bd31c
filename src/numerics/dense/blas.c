#include "numerics/dense/blas.h"

#include <omp.h>
#include <pthread.h>

#include "base/addresses.h"

/* Only OpenBLAS has these. The first returns 0 in the serial build. */
extern int openblas_get_parallel(void) __attribute__((weak));
extern int openblas_get_num_threads(void) __attribute__((weak));
extern void openblas_set_num_threads(int count) __attribute__((weak));

/* What OpenBLAS maps for each thread that calls it, with some to spare. It keeps the buffers for later calls.
 */
#define BUFFER ((size_t)160 << 20)

static pthread_mutex_t counting = PTHREAD_MUTEX_INITIALIZER, turn = PTHREAD_MUTEX_INITIALIZER;
static int callers, buffers, threads_before;

/* OpenBLAS's OpenMP build changes OpenMP's own count too. */
static void set_threads(int count)
{
    const int own = omp_get_max_threads();
    openblas_set_num_threads(count);
    omp_set_num_threads(own);
}

bool blas_enter(void)
{
    if (!openblas_get_parallel)
        return true;
    pthread_mutex_lock(&counting);
    const bool has_room = callers < buffers || addresses_have_room((callers + 1) * BUFFER);
    if (has_room && callers++ == 0 && (threads_before = openblas_get_num_threads()) > 1)
        set_threads(1);
    buffers = callers > buffers ? callers : buffers;
    pthread_mutex_unlock(&counting);
    if (has_room && openblas_get_parallel() == 0)
        pthread_mutex_lock(&turn);
    return has_room;
}

void blas_leave(void)
{
    if (!openblas_get_parallel)
        return;
    if (openblas_get_parallel() == 0)
        pthread_mutex_unlock(&turn);
    pthread_mutex_lock(&counting);
    if (--callers == 0 && threads_before > 1)
        set_threads(threads_before);
    pthread_mutex_unlock(&counting);
}
