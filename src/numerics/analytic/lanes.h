/* The eigenvalues of several matrices at once, by the QR algorithm in vector lanes. */
#pragma once

#include "numerics/dense/matrix.h"

enum {
    MAX_LANE_ROWS = 128 /* past which the lanes would not fit a processor's cache */
};

/* Of the first `count` lanes of a matrix of several. Eigenvalue i of a lane goes to values[lane * stride +
 * i]. Where the algorithm does not converge, they are NaN. Only within scratch_run. */
typedef void lane_eigenvalues_function(const struct matrix *m, int count, int stride, double complex *values);
