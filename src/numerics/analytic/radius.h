#pragma once

#include "base/call.h"

/* The spectral radius of an n x n matrix, by LAPACK; `im` is NULL if it is real. NaN if
 * an entry is not finite. */
double lapack_radius(struct call *call, const double *re, const double *im, int n);
