/* The analytic path for a system: the matrices of a sweep and of a step, built block by block. */
#pragma once

#include "numerics/scheme/poles.h"
#include "numerics/system/parts.h"

/* A scheme on one system, or on some waves of a grid, with what its solves need. */
struct blocks {
    const stabmap_scheme *scheme;
    const struct parts *parts;
    int lanes; /* one for each wave */
    struct matrix of[PARTS];
    /* With Godunov's advection, A is that of the exact step, and a sweep adds in its place
     * flux (face y_0 + (D y_0 + I) / 2). */
    bool godunov;
    struct matrix flux, face;
    struct solves solves;
    struct matrix inverse[MAX_POLES]; /* of each solve */
};

/* Sets A, D and R for those waves, which matter only on a grid. There is one, or a multiple of LANE_GROUP.
 * Leaves the solves out. */
void blocks_start(struct blocks *blocks, const stabmap_scheme *scheme, const struct parts *parts,
                  const double *theta, int lanes);

/* After the solves have been listed. */
void blocks_invert(struct blocks *blocks, int jitter);

/* The solution x of (I - h_d D - h_r R) x = rhs, for one of those solves. */
struct matrix blocks_solve(const struct blocks *blocks, double h_d, double h_r, const struct matrix *rhs);

/* A + D + R */
struct matrix blocks_sum(const struct blocks *blocks);

/* The n x n identity, not stored as a diagonal. */
struct matrix blocks_identity(const struct blocks *blocks);

/* The product of G over a step's first `sweeps` sweeps; or for STABMAP_FIXED_POINT, the G that they settle
 * on.
 */
struct matrix sweep_matrix(const struct blocks *blocks, int sweeps);

/* P, which takes y(0) to y(dt); or with the guess `previous`, takes (y, I_1..I_M) from step to step. */
struct matrix sweeps_step_matrix(const struct blocks *blocks, int sweeps);
