#pragma once

#include <complex.h>

#include "base/status.h"

/* The eigenvalues of a user's n x n matrix, by LAPACK. Overwrites it. For one thread at a time. */
stabmap_status jacobian_eigenvalues(double complex *matrix, int n, double complex *eigenvalues);
