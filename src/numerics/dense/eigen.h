/* Eigenvalues, by LAPACK. They are NaN if an entry is not finite, or LAPACK fails. */
#pragma once

#include "numerics/dense/structure.h"

/* Of a matrix with that structure, block by block. Unless `jitter` is 0, it seeds a disturbance like that of
 * LAPACK's own rounding, which is relative to a block's largest entries. */
double complex *eigenvalues_of(const struct matrix *m, const struct structure *structure, int jitter);

/* The largest modulus, and the largest real part. */
double spectral_radius(const struct matrix *m, const struct structure *structure, int jitter);
double spectral_abscissa(const struct matrix *m, const struct structure *structure, int jitter);
