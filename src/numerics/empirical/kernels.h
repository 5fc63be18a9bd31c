/* The empirical path's vector kernels: they run the sweep equations on a state, and never see G. */
#pragma once

#include "base/simd.h"
#include "numerics/point/verdict.h"
#include "numerics/scheme/batch.h"

/* One vector of cells, in the middle of a step. The state is y_1..y_M, then I_1..I_M in a forcing sweep. */
struct iterate {
    cvec y0;
    cvec state[MAX_STATE];
    cvec before[MAX_STATE]; /* the state before the latest sweep */
    cvec part[PARTS];       /* A, D and R */
    cvec rate;              /* what multiplies the quadrature: A + D + R, or A + D in a forcing sweep */
    cvec shaping;           /* the sum of the rates whose forcing is polynomial */
    struct {
        cvec d, r;         /* D and R times the steps of their solves */
        cvec inv_d, inv_r; /* the solves: 1 / (1 - d) and 1 / (1 - r) */
    } at[MAX_NODES];
};

/* The cells that are swept together. */
struct group {
    struct iterate vector[VECTORS];
    const struct batch *batch;
    const struct qdelta *t;
    int lane;                /* the first of its GROUP lanes */
    int size;                /* entries in the state */
    vec (*history)[VECTORS]; /* unless NULL, receives the 1-norm of each sweep's change */
    unsigned resting;        /* a bit for each vector whose state is no longer wanted */
    bool recentred;          /* see RECENTRE_AT */
    double diverged;         /* see diverged_growth */
};

void KERNEL(group_start)(struct group *group, const struct batch *batch, int lane);

/* Changes T, which must outlive its use. A group starts with the one that the sweeps settle on. */
void KERNEL(group_use)(struct group *group, const struct qdelta *t);
void KERNEL(sweep)(struct group *group, int times);

/* Sets the usual first guess from each vector's y0: y_m = y_0 and I_m = h_m R y_0. */
void KERNEL(group_guess)(struct group *group);

/* Makes the state an error of 1 in one entry, with y_0 = 0. */
void KERNEL(group_unit)(struct group *group, int entry);

/* Moves the guess a little. On a + d + r = 0 the usual one is exact, which would hide a divergent iteration.
 */
void KERNEL(group_perturb)(struct group *group);

/* The 1-norm of the latest sweep's change. */
INLINE vec latest_change(const struct group *group, int v)
{
    const struct iterate *it = &group->vector[v];
    vec sum = splat(0);
    for (int i = 0; i < group->size; i++)
        sum += vabs(it->state[i].re - it->before[i].re);
    for (int i = 0; group->batch->is_complex && i < group->size; i++)
        sum += vabs(it->state[i].im - it->before[i].im);
    return sum;
}

/* Steps agree if their growth does to this, relatively or absolutely: well within the 1e-6 of `check`. */
#define AGREEMENT 2e-8
#define AGREEMENT_FLOOR 2e-11

/* Steps are taken from each of these sizes in turn. That gives them other rounding errors, so that those
 * which rounding has swamped show different growth. */
enum {
    SIZES = 4
};
static const double step_sizes[SIZES] = {1, 0.7390851, 1.3247179, 0.9159655};

/* The binary logarithm of a map's growth for each application, and how far off that may be. */
struct growth {
    vec log2, error;
};

/* Applies an n x n map 2^k times, by squaring it. Unless `precise`, a lane stops once it is clear which side
 * of 1 its growth is on. Overwrites the map. */
struct growth KERNEL(growth_by_squaring)(cvec *map, int n, bool is_complex, mask wanted, bool precise);

/* See struct kernels in engine/kernels/isa.h. */
void KERNEL(observe)(const struct batch *batch, struct budget budget, enum detail detail,
                     struct observation *out);
void KERNEL(take_successive_steps)(const struct batch *batch, int sweeps, double growth[BATCH]);
void KERNEL(observe_contraction)(const struct batch *batch, int sweeps, double norm[BATCH]);
void KERNEL(take_steps)(const struct batch *batch, int sweeps, struct budget budget, double growth[BATCH]);
