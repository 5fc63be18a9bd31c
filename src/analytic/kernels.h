/* The analytic path's vector kernels. One sweep is state' = G state + g; these build G and use it. */
#pragma once

#include "analytic/closed_form.h"
#include "analytic/radius.h"
#include "base/simd.h"
#include "scheme/batch.h"

/* The spectral radii of WAYS vectors of n x n matrices, stored by rows one after another, by the QR
 * algorithm. Overwrites them. A lane that it cannot vouch for gets NaN, and is left to LAPACK. */
void KERNEL(batched_radius)(vec *matrices, int n, vec radius[WAYS]);

/* See struct kernels in scan/isa.h. */
void KERNEL(analytic_rho)(const struct batch *batch, double rho[BATCH]);
void KERNEL(analytic_rho_by_lapack)(const struct batch *batch, double rho[BATCH]);
void KERNEL(analytic_step)(const struct batch *batch, int sweeps, double re[BATCH], double im[BATCH]);
void KERNEL(analytic_entries)(const struct batch *batch, double entries[COEFFICIENTS][BATCH]);
