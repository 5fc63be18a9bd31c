#include "analytic/radius.h"

#include <string.h>

#include "dense/eigen.h"

struct question {
    const double *re, *im;
    int n;
    double radius;
};

static void answer(void *context)
{
    struct question *question = context;
    struct matrix m = matrix_zeros(question->n, question->n);
    m.is_complex = question->im != NULL;
    memcpy(m.re, question->re, matrix_entries(&m) * sizeof *m.re);
    if (m.is_complex)
        memcpy(m.im, question->im, matrix_entries(&m) * sizeof *m.im);
    question->radius = spectral_radius(&m, &(struct structure){1, 1, (int[]){0}, (int[]){0}}, 0);
}

double lapack_radius(const double *re, const double *im, int n)
{
    struct question question = {re, im, n, NAN};
    scratch_run(answer, &question);
    return question.radius;
}
