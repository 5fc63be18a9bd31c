#pragma once

#include "scheme/scheme.h"

/* A complex G = X + iY is handled as the real matrix (X, -Y; Y, X), which has the same spectral radius. */
enum {
    MAX_MATRIX = 2 * MAX_STATE
};

/* The spectral radius of an n x n matrix, by LAPACK. Overwrites it. NaN if an entry is not finite. */
double lapack_radius(double *matrix, int n);
