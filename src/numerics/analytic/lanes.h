/* The vector kernels for the matrices of a system, which may have several lanes. */
#pragma once

#include "numerics/dense/matrix.h"

enum {
    MAX_LANE_ROWS = 128 /* past which the lanes would not fit a processor's cache */
};

/* Of the first `count` lanes of a matrix of several. Eigenvalue i of a lane goes to values[lane * stride +
 * i]. Where the algorithm does not converge, they are NaN. Only within scratch_run. */
typedef void lane_eigenvalues_function(const struct matrix *m, int count, int stride, double complex *values);

/* Whether the hump of one lane, as find_humps defines it, is surely below `floor`. That must be modest, since
 * this works in single precision. The matrix is not stored as a diagonal. Only within scratch_run. */
typedef bool lane_hump_function(const struct matrix *m, int lane, int n, const double *units, double radius,
                                double floor);
