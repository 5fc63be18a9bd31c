/* A scheme's coefficients at a few cells, laid out for vector loads: all that the two paths share. */
#pragma once

#include <stdalign.h>

#include <complex.h>
#include <stdint.h>

#include "base/call.h"
#include "base/jitter.h"
#include "numerics/scheme/poles.h"

enum {
    BATCH = 32
};

struct by_lane {
    alignas(64) double re[BATCH];
    double im[BATCH];
};

static inline double complex lane_value(const struct by_lane *values, int lane)
{
    return __builtin_complex(values->re[lane], values->im[lane]);
}

/* The exact solution of the forcing sweeps' reaction ODE over one substep, with x = h R:
 *
 *     y'_m = exp y'_(m-1) + phi1 f + P sum_j shape[j] y_j,   f = h c_m + (A + D) q_m,
 *
 * where f is the integral of the forcing, P is the sum of the rates whose forcing is polynomial, and `shape`
 * weighs the forcing's departure from its mean. Written so, no two terms of size D cancel, however stiff D
 * is. */
struct substep_weights {
    struct by_lane exp, expm1;                      /* e^x, and that less 1 */
    struct by_lane phi1, phi1m1;                    /* phi_1(x), and that less 1 */
    struct by_lane shape[MAX_FORCING_SUBSTEPS + 1]; /* the integral of (e^(R (h - s)) - phi1) l_j; only if
                                                       some part's forcing is polynomial */
};

struct batch {
    struct by_lane rate[PARTS]; /* A, D and R, which are already multiplied by dt */
    double singular[BATCH];     /* non-zero on a pole */
    struct by_lane weighted_r;
    struct substep_weights weights[MAX_FORCING_SUBSTEPS + 1];
    const stabmap_scheme *scheme;
    struct call *call;    /* that it belongs to */
    struct solves solves; /* whose poles count */
    int count;
    bool has_advection, is_complex;
    int jitter; /* unless 0, the seed with which the analytic path disturbs the entries of G */
};

/* Starts with no solves. */
void batch_start(struct batch *batch, const stabmap_scheme *scheme, struct call *call);

/* Call after setting the rates in the first `count` lanes. Fills the other lanes with copies. The weights are
 * left to the kernel `weigh`. */
void batch_prepare(struct batch *batch, int count);
