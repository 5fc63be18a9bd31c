/* The matrix G of one sweep, a column at a time. Column j is the derivative of the new state by entry j of
 * the old one. Each solve is eliminated by hand.
 *
 * The state is measured from the first guess, which turns y_0 = 1 into a source A + D + R. Column 0, the
 * offset g, is the response to that source. So g is exactly 0 on a + d + r = 0, where a divergent sweep would
 * otherwise magnify its rounding. */
#include "numerics/analytic/kernels.h"

/* Which entry of the old state a column differentiates by. */
struct column {
    int node;
    bool integral; /* I_node rather than y_node */
};

struct cells {
    const struct batch *batch;
    const struct qdelta *t;
    int lane, substeps;
    cvec a, d, r;
    cvec inv_d[MAX_NODES], inv_r[MAX_NODES]; /* the solves: 1 / (1 - T_mm D), and the same for R */
};

INLINE cvec constant(double x)
{
    return real(splat(x));
}

/* Entry `node` of a row of weights. The source acts at every node. */
INLINE double weight_of(const double row[MAX_NODES], int node)
{
    if (node > 0)
        return row[node];
    double sum = 0;
    for (int j = 0; j < MAX_NODES; j++)
        sum += row[j];
    return sum;
}

INLINE void misdc_column(const struct cells *c, bool is_complex, struct column by, cvec *out)
{
    const stabmap_scheme *scheme = c->batch->scheme;
    const cvec total = cadd(cadd(c->a, c->d), c->r);
    cvec y = constant(0), z = y;
    for (int m = 1; m <= c->substeps; m++) {
        const double h = scheme->rule.h[m];
        const vec lag = splat(by.node == m ? -h : 0);
        const cvec from = scheme->start == START_CARRY ? z : y;
        const cvec moved = csub(y, constant(m > 1 && by.node == m - 1));
        const cvec known = caxpy(cscale(splat(weight_of(scheme->rule.s[m], by.node)), total), lag, c->d);
        z = cmul(is_complex, c->inv_d[m], cfma(is_complex, cadd(from, known), cscale(splat(h), c->a), moved));
        out[m - 1] = y = cmul(is_complex, c->inv_r[m], caxpy(cadd(z, csub(y, from)), lag, c->r));
    }
}

INLINE void misdcq_column(const struct cells *c, bool is_complex, struct column by, cvec *out)
{
    const stabmap_scheme *scheme = c->batch->scheme;
    const cvec total = cadd(cadd(c->a, c->d), c->r);
    for (int m = 1; m <= c->substeps; m++) {
        /* Each part's sum of T_mj (y'_j - y_j), with y'_m left out as the unknown of the solves. */
        cvec sum[PARTS];
        UNROLLED
        for (int part = 0; part < PARTS; part++) {
            sum[part] = constant(by.node >= 1 ? -c->t->of[part][m][by.node] : 0);
            for (int j = 1; j < m; j++)
                sum[part] = caxpy(sum[part], splat(c->t->of[part][m][j]), out[j - 1]);
        }
        const cvec b = cfma(is_complex, cscale(splat(weight_of(scheme->rule.q[m], by.node)), total), c->a,
                            sum[ADVECTION]);
        if (scheme->sweep->concurrent) {
            const cvec half = cscale(splat(0.5), b);
            out[m - 1] = cadd(cmul(is_complex, c->inv_d[m], cfma(is_complex, half, c->d, sum[DIFFUSION])),
                              cmul(is_complex, c->inv_r[m], cfma(is_complex, half, c->r, sum[REACTION])));
        } else {
            const cvec z = cmul(is_complex, c->inv_d[m], cfma(is_complex, b, c->d, sum[DIFFUSION]));
            out[m - 1] = cmul(is_complex, c->inv_r[m], cfma(is_complex, z, c->r, sum[REACTION]));
        }
    }
}

INLINE void forcing_column(const struct cells *c, bool is_complex, struct column by, cvec *out)
{
    const stabmap_scheme *scheme = c->batch->scheme;
    const int count = c->substeps;
    const unsigned polynomial = scheme->sweep->polynomial;
    const cvec transport = cadd(c->a, c->d), shaping = caxpy(cscale(splat(polynomial >> ADVECTION & 1), c->a),
                                                             splat(polynomial >> DIFFUSION & 1), c->d);
    cvec y = constant(0), z = y;
    for (int m = 1; m <= count; m++) {
        const struct substep_weights *weights = &c->batch->weights[m];
        const vec h = splat(scheme->rule.h[m]);
        const double own = by.node == m;
        const cvec from = cadd(scheme->start == START_CARRY ? z : y, constant(by.integral ? own : 0));
        const cvec moved = csub(y, constant(!by.integral && m > 1 && by.node == m - 1));
        cvec force = cmul(is_complex, cscale(h, c->d), csub(from, constant(by.integral ? 0 : own))),
             shaped = constant(0);
        if (by.node == 0) {
            force = caxpy(caxpy(force, h, cadd(transport, c->r)), splat(scheme->rule.defect[m]), transport);
        } else if (!by.integral) {
            force = caxpy(force, splat(scheme->rule.s[m][by.node]), transport);
            if (polynomial)
                shaped = cmul(is_complex, LOAD_LANES(is_complex, weights->shape[by.node], c->lane), shaping);
        }
        force = cmul(is_complex, c->inv_d[m], cfma(is_complex, force, cscale(h, c->a), moved));
        z = cadd(from, force);
        out[count + m - 1] =
            cfma(is_complex, cfma(is_complex, shaped, LOAD_LANES(is_complex, weights->expm1, c->lane), y),
                 LOAD_LANES(is_complex, weights->phi1m1, c->lane), force);
        out[m - 1] = y =
            cfma(is_complex, cfma(is_complex, shaped, LOAD_LANES(is_complex, weights->exp, c->lane), y),
                 LOAD_LANES(is_complex, weights->phi1, c->lane), force);
    }
}

INLINE void any_column(const struct cells *c, bool is_complex, struct column by, cvec *out)
{
    switch (c->batch->scheme->sweep->form) {
    case FORM_NODE_TO_NODE:
        misdc_column(c, is_complex, by, out);
        break;
    case FORM_ZERO_TO_NODE:
        misdcq_column(c, is_complex, by, out);
        break;
    case FORM_FORCING:
        forcing_column(c, is_complex, by, out);
        break;
    }
}

INLINE void build_as(const struct batch *batch, const struct qdelta *t, int lane, bool is_complex, int count,
                     vec *re, vec *im, cvec *offset)
{
    const stabmap_scheme *scheme = batch->scheme;
    const int n = scheme_is_forcing(scheme) ? 2 * count : count;
    struct cells c;
    c.batch = batch;
    c.t = t;
    c.lane = lane;
    c.substeps = count;
    c.a = LOAD_LANES(is_complex, batch->rate[ADVECTION], lane);
    c.d = LOAD_LANES(is_complex, batch->rate[DIFFUSION], lane);
    c.r = LOAD_LANES(is_complex, batch->rate[REACTION], lane);
    for (int m = 1; m <= count; m++) {
        c.inv_d[m] = inverse(is_complex,
                             caxpy(constant(1), splat(-solve_factor(scheme) * t->of[DIFFUSION][m][m]), c.d));
        if (!scheme_is_forcing(scheme))
            c.inv_r[m] = inverse(
                is_complex, caxpy(constant(1), splat(-solve_factor(scheme) * t->of[REACTION][m][m]), c.r));
    }
    for (int j = offset ? -1 : 0; j < n; j++) {
        cvec column[MAX_STATE];
        any_column(&c, is_complex, (struct column){j < count ? j + 1 : j + 1 - count, j >= count}, column);
        for (int i = 0; i < n; i++)
            if (j < 0) {
                offset[i] = is_complex ? column[i] : real(column[i].re);
            } else {
                re[i * n + j] = column[i].re;
                if (is_complex)
                    im[i * n + j] = column[i].im;
            }
    }
}

void KERNEL(build_matrix)(const struct batch *batch, const struct qdelta *t, int lane, struct matrices *to,
                          int vector, cvec *offset)
{
    const int n = to->n = scheme_state_size(batch->scheme), count = batch->scheme->rule.substeps;
    vec *re = to->re + vector * n * n, *im = to->im + vector * n * n;
    to->is_complex = batch->is_complex;
    /* Most presets' sizes are compiled with their loops unrolled. */
    if (batch->is_complex && count == 3)
        build_as(batch, t, lane, true, 3, re, im, offset);
    else if (batch->is_complex)
        build_as(batch, t, lane, true, count, re, im, offset);
    else if (count == 1)
        build_as(batch, t, lane, false, 1, re, im, offset);
    else if (count == 2)
        build_as(batch, t, lane, false, 2, re, im, offset);
    else if (count == 3)
        build_as(batch, t, lane, false, 3, re, im, offset);
    else
        build_as(batch, t, lane, false, count, re, im, offset);
    for (int k = 0; batch->jitter && k < n * n; k++) {
        re[k] *= jitter_factor(batch->jitter, k);
        if (batch->is_complex)
            im[k] *= jitter_factor(batch->jitter, n * n - 1 - k);
    }
}
