#include "base/threads.h"

#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"

/* The kernels keep their matrices on the stack. include/stabmap.h asks as much of a calling thread. */
enum {
    NEEDED_STACK = 1 << 20
};

/* In bytes; 0 if no worker could be asked. */
static size_t worker_stack(void)
{
    /* A thread cannot even start on a stack that is too small for OpenBLAS's thread-local data. */
    const char *asked = getenv("OMP_STACKSIZE");
    char *unit = NULL;
    const double number = strtod(asked ? asked : "", &unit);
    if (number > 0 && !strpbrk(unit, "mMgG") && number * (strpbrk(unit, "bB") ? 1 : 1024) < NEEDED_STACK)
        return 1;
    size_t size = 0;
#pragma omp parallel num_threads(2)
    {
        pthread_attr_t attributes;
        if (omp_get_thread_num() == 1 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
            pthread_attr_getstacksize(&attributes, &size);
            pthread_attr_destroy(&attributes);
        }
    }
    return size;
}

/* The child of a fork has none of its parent's workers, and GNU OpenMP would wait for them for ever. */
static atomic_bool orphaned;

static void note_fork(void)
{
    orphaned = true;
}

/* At load, since the workers may have been started by another library that uses OpenMP. */
__attribute__((constructor)) static void watch_for_forks(void)
{
    pthread_atfork(NULL, NULL, note_fork);
}

int team_size(void)
{
    static atomic_size_t stack;
    const int wanted = omp_get_max_threads();
    if (wanted == 1 || orphaned || omp_in_parallel())
        return 1;
    if (stack == 0)
        stack = worker_stack();
    if (stack < NEEDED_STACK)
        return 1;
    return wanted < MAX_THREADS ? wanted : MAX_THREADS;
}
