/* A vector or a matrix, as read from a file. */
#pragma once

#include <complex.h>
#include <stdbool.h>

#include "base/pool.h"

struct array {
    int rows, columns;
    double complex *at; /* by rows */
    bool is_matrix;     /* the file says so, as Matrix Market does */
};

/* Whether two rows of Re and Im are a + bi and a - bi. A matrix is hardly ever of that form. */
static inline bool is_conjugate_pair(double complex re_1, double complex im_1, double complex re_2,
                                     double complex im_2)
{
    return re_1 == re_2 && im_1 == -im_2 && im_1 != 0;
}
