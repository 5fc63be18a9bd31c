#include "numerics/analytic/radius.h"

#include <math.h>
#include <string.h>

#include "numerics/dense/eigen.h"

struct task {
    const double *re, *im;
    int n;
    double radius;
};

static void find_radius(void *context)
{
    struct task *task = context;
    struct matrix m = matrix_zeros(task->n, task->n);
    m.is_complex = task->im != NULL;
    memcpy(m.re, task->re, matrix_entries(&m) * sizeof *m.re);
    if (m.is_complex)
        memcpy(m.im, task->im, matrix_entries(&m) * sizeof *m.im);
    task->radius = spectral_radius(&m, &ONE_COMPONENT, 0);
}

double lapack_radius(struct call *call, const double *re, const double *im, int n)
{
    struct task task = {.re = re, .im = im, .n = n, .radius = NAN};
    scratch_run(call, find_radius, &task);
    return task.radius;
}
