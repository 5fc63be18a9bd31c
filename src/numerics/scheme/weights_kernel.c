/* The forcing sweeps' weights: see struct substep_weights. */
#include "numerics/scheme/kernels.h"
#include "numerics/scheme/phi.h"

INLINE void store_lanes(struct by_lane *to, int lane, cvec value)
{
    store(to->re + lane, value.re);
    store(to->im + lane, value.im);
}

INLINE void weigh_substep(const stabmap_scheme *scheme, int m, cvec r, struct substep_weights *to, int lane)
{
    const struct rule *rule = &scheme->rule;
    const int terms = forcing_terms(scheme);
    const cvec x = cscale(splat(rule->h[m]), r), one = real(splat(1));
    const mask small = squared_size(x) < 1;
    cvec phi[MAX_PHI + 1], moment[MAX_NODES];
    phi_functions(x, terms + 1, phi);
    store_lanes(&to->exp, lane, phi[0]);
    store_lanes(&to->expm1, lane, cpick(small, cmul(true, x, phi[1]), csub(phi[0], one)));
    store_lanes(&to->phi1, lane, phi[1]);
    store_lanes(&to->phi1m1, lane, cpick(small, cmul(true, x, phi[2]), csub(phi[1], one)));
    if (!scheme->sweep->polynomial)
        return;
    /* The integral over [0, 1] of (e^(x (1 - s)) - phi_1) s^k, which vanishes with x. */
    double factorial = 1;
    for (int k = 1; k < terms; k++) {
        factorial *= k;
        const vec mean = splat(-1 / (k + 1.0));
        moment[k] = cpick(small, cmul(true, x, caxpy(cscale(splat(factorial), phi[k + 2]), mean, phi[2])),
                          caxpy(cscale(splat(factorial), phi[k + 1]), mean, phi[1]));
    }
    for (int j = 0; j <= rule->substeps; j++) {
        cvec sum = real(splat(0));
        for (int k = 1; k < terms; k++)
            sum = caxpy(sum, splat(rule->basis[m][j][k]), moment[k]);
        store_lanes(&to->shape[j], lane, cscale(splat(rule->h[m]), sum));
    }
}

INLINE void repeat_lanes(struct by_lane *values, int lane)
{
    store_lanes(values, lane, LOAD_LANES(true, *values, lane - WIDTH));
}

/* Copies the weights of the vector before. */
INLINE void repeat_substep(const stabmap_scheme *scheme, struct substep_weights *weights, int lane)
{
    repeat_lanes(&weights->exp, lane);
    repeat_lanes(&weights->expm1, lane);
    repeat_lanes(&weights->phi1, lane);
    repeat_lanes(&weights->phi1m1, lane);
    for (int j = 0; scheme->sweep->polynomial && j <= scheme->rule.substeps; j++)
        repeat_lanes(&weights->shape[j], lane);
}

INLINE bool is_weighed(const struct batch *batch, int lane, cvec r)
{
    const cvec weighed = LOAD_LANES(true, batch->weighted_r, lane);
    return !any((r.re != weighed.re) | (r.im != weighed.im));
}

void KERNEL(weigh)(struct batch *batch)
{
    const stabmap_scheme *scheme = batch->scheme;
    for (int lane = 0; lane < BATCH && scheme_is_forcing(scheme); lane += WIDTH) {
        const cvec r = LOAD_LANES(true, batch->rate[REACTION], lane);
        if (is_weighed(batch, lane, r))
            continue;
        const bool repeats = lane > 0 && is_weighed(batch, lane - WIDTH, r);
        for (int m = 1; m <= scheme->rule.substeps; m++)
            if (repeats)
                repeat_substep(scheme, &batch->weights[m], lane);
            else
                weigh_substep(scheme, m, r, &batch->weights[m], lane);
        store_lanes(&batch->weighted_r, lane, r);
    }
}
