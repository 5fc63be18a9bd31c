/* The analytic path's vector kernels. One sweep is state' = G state + g; these build G and use it. */
#pragma once

#include <complex.h>

#include "base/simd.h"
#include "numerics/analytic/closed_form.h"
#include "numerics/analytic/lanes.h"
#include "numerics/scheme/batch.h"

/* VECTORS vectors of n x n matrices, stored by rows one after another. `im` is used only if they are complex.
 */
struct matrices {
    int n;
    bool is_complex;
    vec re[VECTORS * MAX_STATE * MAX_STATE], im[VECTORS * MAX_STATE * MAX_STATE];
};

/* Room for so many vectors, in scratch memory. */
INLINE vec *scratch_vectors(size_t count)
{
    char *room = SCRATCH(char, (count + 1) * sizeof(vec));
    return (vec *)(room + -(uintptr_t)room % sizeof(vec));
}

/* G with that T, as matrix `vector`, and g unless `offset` is NULL, for the vector of cells that starts at
 * `lane`. */
void KERNEL(build_matrix)(const struct batch *batch, const struct qdelta *t, int lane, struct matrices *to,
                          int vector, cvec *offset);

/* Spectral radii by the QR algorithm. A lane that it cannot vouch for gets NaN, and is left to LAPACK. */
void KERNEL(real_radii)(const struct matrices *all, vec radius[VECTORS]);
void KERNEL(complex_radii)(const struct matrices *matrices, int vectors, vec radius[VECTORS]);

lane_eigenvalues_function KERNEL(real_eigenvalues), KERNEL(complex_eigenvalues);
lane_hump_function KERNEL(hump_is_below);

/* The condition number of `own`, which is at that place among the eigenvalues of one matrix in each lane. Not
 * finite if it is multiple. `im` is NULL for real matrices. */
vec KERNEL(eigenvalue_condition)(const vec *re, const vec *im, const cvec *eigenvalue, int n, cvec own,
                                 vec place);

/* See struct kernels in engine/kernels/isa.h. */
void KERNEL(analytic_rho)(const struct batch *batch, double rho[BATCH]);
void KERNEL(analytic_rho_by_lapack)(const struct batch *batch, double rho[BATCH]);
void KERNEL(analytic_contraction)(const struct batch *batch, int sweeps, double norm[BATCH]);
void KERNEL(analytic_step)(const struct batch *batch, int sweeps, double re[BATCH], double im[BATCH]);
void KERNEL(analytic_multistep_growth)(const struct batch *batch, int sweeps, double radius[BATCH]);
void KERNEL(analytic_multistep_map)(const struct batch *batch, int sweeps, double complex *map);
void KERNEL(analytic_entries)(const struct batch *batch, double entries[COEFFICIENTS][BATCH]);
