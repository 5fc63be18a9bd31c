/* The matrix G of one sweep, a column at a time. Column j is the derivative of the new state by entry j of
 * the old one. Each solve is eliminated by hand.
 *
 * The state is measured from the first guess, which turns y_0 = 1 into a source A + D + R. Column 0, the
 * offset g, is the response to that source. So g is exactly 0 on a + d + r = 0, where a divergent sweep would
 * otherwise magnify its rounding. */
#include "analytic/kernels.h"

/* Which entry of the old state a column differentiates by. */
struct column {
    int node;
    bool integral; /* I_node rather than y_node */
};

struct cells {
    const struct batch *batch;
    int lane;
    cvec a;
    vec d, r;
    vec over_d[MAX_NODES], over_r[MAX_NODES]; /* 1 / (1 - T_mm D), and the same for R */
};

INLINE cvec real(vec x)
{
    return (cvec){x, splat(0)};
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
    const cvec total = {c->a.re + c->d + c->r, c->a.im};
    cvec y = real(splat(0)), z = y;
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        const double h = scheme->rule.h[m], own = by.node == m ? h : 0;
        const cvec from = scheme->start == START_CARRY ? z : y;
        const cvec moved = csub(y, real(splat(m > 1 && by.node == m - 1)));
        const cvec known =
            csub(cscale(splat(weight_of(scheme->rule.s[m], by.node)), total), real(own * c->d));
        z = cscale(c->over_d[m], cfma(is_complex, cadd(from, known), cscale(splat(h), c->a), moved));
        y = cscale(c->over_r[m], csub(cadd(z, csub(y, from)), real(own * c->r)));
        out[m - 1] = y;
    }
}

INLINE void misdcq_column(const struct cells *c, bool is_complex, struct column by, cvec *out)
{
    const stabmap_scheme *scheme = c->batch->scheme;
    const cvec total = {c->a.re + c->d + c->r, c->a.im};
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        /* Both solves see the same sum of T_mj (y'_j - y_j), with y'_m left out as their unknown. */
        cvec implicit = real(splat(by.node >= 1 ? -scheme->t[m][by.node] : 0));
        cvec explicit = real(splat(by.node >= 1 && by.node < m ? -scheme->rule.h[by.node + 1] : 0));
        for (int j = 1; j < m; j++) {
            implicit = caxpy(implicit, splat(scheme->t[m][j]), out[j - 1]);
            explicit = caxpy(explicit, splat(scheme->rule.h[j + 1]), out[j - 1]);
        }
        const cvec known = cscale(splat(weight_of(scheme->q[m], by.node)), total);
        const cvec z = cscale(c->over_d[m], cfma(is_complex, caxpy(known, c->d, implicit), c->a, explicit));
        out[m - 1] = cscale(c->over_r[m], caxpy(z, c->r, implicit));
    }
}

INLINE void forcing_column(const struct cells *c, bool is_complex, struct column by, cvec *out)
{
    const stabmap_scheme *scheme = c->batch->scheme;
    const int count = scheme->rule.substeps;
    const cvec transport = {c->a.re + c->d, c->a.im};
    cvec y = real(splat(0)), z = y;
    for (int m = 1; m <= count; m++) {
        const struct substep_weights *weights = &c->batch->weights[m];
        const double h = scheme->rule.h[m], own = by.node == m;
        const cvec from = cadd(scheme->start == START_CARRY ? z : y, real(splat(by.integral ? own : 0)));
        const cvec moved = csub(y, real(splat(!by.integral && m > 1 && by.node == m - 1)));
        cvec force = cscale(h * c->d, csub(from, real(splat(by.integral ? 0 : own))));
        cvec shaped = real(splat(0));
        if (by.node == 0) {

            force = caxpy(force, splat(h), cadd(transport, real(c->r)));
            force = caxpy(force, splat(scheme->rule.defect[m]), transport);
        } else if (!by.integral) {
            force = caxpy(force, splat(scheme->rule.s[m][by.node]), transport);
            shaped = cscale(load(weights->shape[by.node] + c->lane), transport);
        }
        force = cscale(c->over_d[m], cfma(is_complex, force, cscale(splat(h), c->a), moved));
        z = cadd(from, force);
        out[count + m - 1] =
            caxpy(caxpy(shaped, load(weights->expm1 + c->lane), y), load(weights->phi1m1 + c->lane), force);
        y = caxpy(caxpy(shaped, load(weights->exp + c->lane), y), load(weights->phi1 + c->lane), force);
        out[m - 1] = y;
    }
}

INLINE void any_column(const struct cells *c, bool is_complex, struct column by, cvec *out)
{
    switch (c->batch->scheme->sweep->form) {
    case FORM_NODE_TO_NODE:
        misdc_column(c, is_complex, by, out);
        break;
    case FORM_MATRIX:
        misdcq_column(c, is_complex, by, out);
        break;
    case FORM_FORCING:
        forcing_column(c, is_complex, by, out);
        break;
    }
}

INLINE void build_as(const struct batch *batch, int lane, bool is_complex, vec *matrix, vec *offset)
{
    const stabmap_scheme *scheme = batch->scheme;
    const int count = scheme->rule.substeps, n = scheme_state_size(scheme), size = is_complex ? 2 * n : n;
    struct cells c;
    c.batch = batch;
    c.lane = lane;
    c.a = (cvec){load(batch->a + lane), load(batch->a_im + lane)};
    c.d = load(batch->d + lane);
    c.r = load(batch->r + lane);
    for (int m = 1; m <= count; m++) {
        c.over_d[m] = 1 / (1 - scheme->t[m][m] * c.d);
        if (!scheme_is_forcing(scheme))
            c.over_r[m] = 1 / (1 - scheme->t[m][m] * c.r);
    }
    for (int j = offset ? -1 : 0; j < n; j++) {
        cvec column[MAX_STATE];
        any_column(&c, is_complex, (struct column){j < count ? j + 1 : j + 1 - count, j >= count}, column);
        vec *to = j < 0 ? offset : matrix + j;
        const int stride = j < 0 ? 1 : size;
        for (int i = 0; i < n; i++) {
            to[i * stride] = column[i].re;
            if (is_complex)
                to[(n + i) * stride] = column[i].im;
            if (is_complex && j >= 0) {
                to[i * stride + n] = -column[i].im;
                to[(n + i) * stride + n] = column[i].re;
            }
        }
    }
}

/* G, and g unless `offset` is NULL, for the vector of cells that starts at `lane`. */
static void build(const struct batch *batch, int lane, vec *matrix, vec *offset)
{
    if (batch->is_complex)
        build_as(batch, lane, true, matrix, offset);
    else
        build_as(batch, lane, false, matrix, offset);
    const int n = scheme_state_size(batch->scheme) * (batch->is_complex ? 2 : 1);
    if (batch->jitter)
        for (int k = 0; k < n * n; k++)
            matrix[k] *= jitter_factor(batch->jitter, k);
}

static int matrix_size(const struct batch *batch)
{
    return scheme_state_size(batch->scheme) * (batch->is_complex ? 2 : 1);
}

static void fall_back_to_lapack(const struct batch *batch, int lane, vec *scratch, vec *radius)
{
    const int n = matrix_size(batch);
    build(batch, lane, scratch, NULL);
    for (int i = 0; i < WIDTH && lane + i < batch->count; i++) {
        if (!isnan((*radius)[i]))
            continue;
        double matrix[MAX_MATRIX * MAX_MATRIX];
        for (int k = 0; k < n * n; k++)
            matrix[k] = scratch[k][i];
        (*radius)[i] = lapack_radius(matrix, n);
    }
}

void KERNEL(analytic_rho)(const struct batch *batch, double rho[BATCH])
{
    const int n = matrix_size(batch);
    vec matrices[WAYS * MAX_MATRIX * MAX_MATRIX], radius[WAYS];
    for (int first = 0; first < batch->count; first += GROUP) {
        for (int v = 0; v < WAYS; v++)
            build(batch, first + v * WIDTH, matrices + v * n * n, NULL);
        KERNEL(batched_radius)(matrices, n, radius);
        for (int v = 0; v < WAYS; v++) {
            if (any(~(radius[v] >= 0)))
                fall_back_to_lapack(batch, first + v * WIDTH, matrices, &radius[v]);
            store(rho + first + v * WIDTH, radius[v]);
        }
    }
}

void KERNEL(analytic_rho_by_lapack)(const struct batch *batch, double rho[BATCH])
{
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        vec matrix[MAX_MATRIX * MAX_MATRIX], radius = splat(NAN);
        fall_back_to_lapack(batch, lane, matrix, &radius);
        store(rho + lane, radius);
    }
}

void KERNEL(analytic_step)(const struct batch *batch, int sweeps, double re[BATCH], double im[BATCH])
{
    const struct rule *rule = &batch->scheme->rule;
    const int n = matrix_size(batch), state_size = scheme_state_size(batch->scheme);
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        vec matrix[MAX_MATRIX * MAX_MATRIX], offset[MAX_MATRIX], states[2][MAX_MATRIX];
        build(batch, lane, matrix, offset);
        for (int i = 0; i < n; i++)
            states[0][i] = splat(0);
        for (int k = 0; k < sweeps; k++)
            for (int i = 0; i < n; i++) {
                vec sum = offset[i];
                for (int j = 0; j < n; j++)
                    sum += matrix[i * n + j] * states[k % 2][j];
                states[(k + 1) % 2][i] = sum;
            }
        const vec *last = states[sweeps % 2] + rule->substeps - 1;
        store(re + lane, 1 + last[0]);
        store(im + lane, batch->is_complex ? last[state_size] : splat(0));
    }
}

void KERNEL(analytic_entries)(const struct batch *batch, double entries[COEFFICIENTS][BATCH])
{
    const int n = matrix_size(batch);
    const int place[COEFFICIENTS] = {[GAMMA] = 0, [DELTA] = 1, [ALPHA] = n, [BETA] = n + 1};
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        vec matrix[MAX_MATRIX * MAX_MATRIX];
        build(batch, lane, matrix, NULL);
        for (int k = 0; k < COEFFICIENTS; k++) {
            const vec re = matrix[place[k]], im = batch->is_complex ? matrix[place[k] + 2 * n] : splat(0);
            store(entries[k] + lane, pick(load(batch->a_im + lane) != 0, vsqrt(re * re + im * im), re));
        }
    }
}
