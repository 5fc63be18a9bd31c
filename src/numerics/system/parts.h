/* A system at one state and one time step, as matrices in scratch memory. */
#pragma once

#include "numerics/dense/structure.h"
#include "numerics/system/system.h"

/* Each matrix is multiplied by dt, and is in the variables that balance the system. */
struct parts {
    int n;
    struct matrix of[PARTS]; /* on a grid, A and D are 0 here */
    const int *exponent;     /* of the power of 2 that balancing has made each variable's unit */
    struct structure structure;
    const struct stencil *advection, *diffusion; /* NULL without a grid */
    double courant;                              /* of the state's own velocity */
    struct matrix diffusion_number;              /* the diffusivities times dt / dx^2 */
    /* Where every wave is allowed the exact growth of the fastest, the logarithm of that; otherwise 0. */
    double fastest_exponent;
    /* If the scheme integrates the reaction: phi_k(h_m R) - I / k!, for each substep m and for k up to
     * forcing_terms. They are the same for every wavenumber. */
    struct matrix tail[MAX_FORCING_SUBSTEPS + 1][MAX_FORCING_SUBSTEPS + 2];
};

/* For the analytic path. The point must name a state. Leaves the tails out. `jitter` is as in struct batch.
 */
void parts_at(const struct system *system, const stabmap_scheme *scheme, const struct point *point,
              int jitter, struct parts *parts);

/* The same state at `share` times the step, in the same variables. Leaves the tails out. */
void parts_at_share(const struct parts *whole, double share, struct parts *parts);

/* Changes to the variables that balance the matrices, and finds their structure. parts_at has done so. */
void parts_balance(struct parts *parts);

/* The unit of each variable in which transient growth is measured: see finish_balancing. */
double *parts_units(const struct parts *parts);

void parts_add_tails(const stabmap_scheme *scheme, int jitter, struct parts *parts);

/* The inverse of I - h_d D - h_r R. Its entries are NaN on a pole. */
struct matrix implicit_inverse(const struct matrix of[PARTS], double h_d, double h_r);
