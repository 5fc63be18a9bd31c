/* What follows from the sweep's matrix: its radius, its powers, and the result of a step. */
#include "numerics/analytic/kernels.h"

#include "numerics/analytic/radius.h"

INLINE cvec entry_of(const struct matrices *matrices, bool is_complex, int k)
{
    return (cvec){matrices->re[k], is_complex ? matrices->im[k] : splat(0)};
}

/* Of the first `lanes` lanes. */
static void find_radii(struct call *call, const struct matrices *matrices, int lanes, bool by_lapack,
                       double out[GROUP])
{
    const int size = matrices->n * matrices->n;
    vec radius[VECTORS];
    if (matrices->is_complex)
        KERNEL(complex_radii)(matrices, (lanes + WIDTH - 1) / WIDTH, radius);
    else
        KERNEL(real_radii)(matrices, radius);
    for (int v = 0; v * WIDTH < lanes; v++)
        store(out + v * WIDTH, radius[v]);
    for (int lane = 0; lane < lanes; lane++) {
        if (!by_lapack && out[lane] >= 0)
            continue;
        double re[MAX_STATE * MAX_STATE], im[MAX_STATE * MAX_STATE];
        for (int k = 0, entry = lane / WIDTH * size; k < size; k++, entry++) {
            re[k] = matrices->re[entry][lane % WIDTH];
            im[k] = matrices->is_complex ? matrices->im[entry][lane % WIDTH] : 0;
        }
        out[lane] = lapack_radius(call, re, matrices->is_complex ? im : NULL, matrices->n);
    }
}

INLINE int lanes_from(const struct batch *batch, int first)
{
    return batch->count - first < GROUP ? batch->count - first : GROUP;
}

static void find_rho(const struct batch *batch, bool by_lapack, double rho[BATCH])
{
    struct matrices matrices;
    for (int first = 0; first < batch->count; first += GROUP) {
        for (int v = 0; v < VECTORS; v++)
            KERNEL(build_matrix)(batch, &batch->scheme->t, first + v * WIDTH, &matrices, v, NULL);
        find_radii(batch->call, &matrices, lanes_from(batch, first), by_lapack, rho + first);
    }
}

void KERNEL(analytic_rho)(const struct batch *batch, double rho[BATCH])
{
    find_rho(batch, false, rho);
}

void KERNEL(analytic_rho_by_lapack)(const struct batch *batch, double rho[BATCH])
{
    find_rho(batch, true, rho);
}

INLINE void apply_as(const struct matrices *g, bool is_complex, const cvec *offset, cvec *state)
{
    const int n = g->n;
    cvec next[MAX_STATE];
    for (int i = 0; i < n; i++) {
        cvec sum = offset ? offset[i] : real(splat(0));
        for (int j = 0; j < n; j++)
            sum = cfma(is_complex, sum, entry_of(g, is_complex, i * n + j), state[j]);
        next[i] = is_complex ? sum : real(sum.re);
    }
    for (int i = 0; i < n; i++)
        state[i] = next[i];
}

/* Takes `count` states through a step's sweeps. State 0 starts as the first guess and has the source; each
 * other one starts as a unit change in one of the state's last count - 1 entries, and has none. */
static void propagate(const struct batch *batch, int lane, int sweeps, int count, cvec states[][MAX_STATE])
{
    const int n = scheme_state_size(batch->scheme), changing = scheme_changing_sweeps(batch->scheme);
    struct matrices g;
    cvec offset[MAX_STATE];
    for (int s = 0; s < count; s++)
        for (int i = 0; i < n; i++)
            states[s][i] = real(splat(s > 0 && i == n - count + s));
    for (int k = 1; k <= sweeps; k++) {
        if (k <= changing) {
            struct qdelta t;
            scheme_qdelta(batch->scheme, k, &t);
            KERNEL(build_matrix)(batch, &t, lane, &g, 0, offset);
        } else if (k == changing + 1) {
            KERNEL(build_matrix)(batch, &batch->scheme->t, lane, &g, 0, offset);
        }
        for (int s = 0; s < count; s++)
            if (batch->is_complex)
                apply_as(&g, true, s ? NULL : offset, states[s]);
            else
                apply_as(&g, false, s ? NULL : offset, states[s]);
    }
    for (int s = 0; batch->jitter && s < count; s++) /* what is made of the states may cancel */
        for (int i = 0; i < n; i++)
            states[s][i] = cscale(splat(jitter_factor(batch->jitter, s * n + i)), states[s][i]);
}

void KERNEL(analytic_contraction)(const struct batch *batch, int sweeps, double norm[BATCH])
{
    const int n = scheme_state_size(batch->scheme);
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        cvec columns[MAX_STATE + 1][MAX_STATE];
        vec largest = splat(0), total = splat(0);
        propagate(batch, lane, sweeps, n + 1, columns);
        for (int i = 0; i < n; i++) {
            vec row = splat(0);
            for (int j = 1; j <= n; j++)
                row += batch->is_complex ? vsqrt(squared_size(columns[j][i])) : vabs(columns[j][i].re);
            largest = vmax(row, largest);
            total += row;
        }
        store(norm + lane, pick(total < INFINITY, largest, splat(NAN)));
    }
}

void KERNEL(analytic_step)(const struct batch *batch, int sweeps, double re[BATCH], double im[BATCH])
{
    const struct rule *rule = &batch->scheme->rule;
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        cvec state[1][MAX_STATE], total = real(splat(0)), mean = real(splat(rule->w[0]));
        propagate(batch, lane, sweeps, 1, state);
        cvec change = state[0][rule->substeps - 1];
        if (batch->scheme->end == END_QUADRATURE) {
            for (int part = 0; part < PARTS; part++)
                total = cadd(total, LOAD_LANES(true, batch->rate[part], lane));
            for (int j = 1; j <= rule->substeps; j++)
                mean = caxpy(mean, splat(rule->w[j]), cadd(real(splat(1)), state[0][j - 1]));
            change = cmul(batch->is_complex, total, mean);
        }
        store(re + lane, 1 + change.re);
        store(im + lane, change.im);
    }
}

/* The map of a step on (y_0, J), where J_m = I_m - h_m R y_0 is how far the previous step's integral is from
 * that of the spread guess. */
static void build_multistep_map(const struct batch *batch, int lane, int sweeps, struct matrices *to,
                                int vector)
{
    const struct rule *rule = &batch->scheme->rule;
    const int count = rule->substeps, n = to->n = count + 1;
    const cvec r = LOAD_LANES(true, batch->rate[REACTION], lane);
    cvec states[MAX_FORCING_SUBSTEPS + 1][MAX_STATE];
    to->is_complex = batch->is_complex;
    propagate(batch, lane, sweeps, n, states);
    for (int j = 0; j < n; j++) {
        const cvec change = states[j][count - 1];
        for (int i = 0; i < n; i++) {
            const cvec entry = i == 0 ? cadd(change, real(splat(j == 0)))
                                      : cfma(batch->is_complex, states[j][count + i - 1],
                                             cscale(splat(-rule->h[i]), r), change);
            to->re[(vector * n + i) * n + j] = entry.re;
            to->im[(vector * n + i) * n + j] = entry.im;
        }
    }
}

void KERNEL(analytic_multistep_growth)(const struct batch *batch, int sweeps, double radius[BATCH])
{
    struct matrices maps;
    for (int first = 0; first < batch->count; first += GROUP) {
        for (int v = 0; v < VECTORS; v++)
            build_multistep_map(batch, first + v * WIDTH, sweeps, &maps, v);
        find_radii(batch->call, &maps, lanes_from(batch, first), false, radius + first);
    }
}

void KERNEL(analytic_multistep_map)(const struct batch *batch, int sweeps, double complex *map)
{
    struct matrices maps = {0};
    build_multistep_map(batch, 0, sweeps, &maps, 0);
    for (int k = 0; k < maps.n * maps.n; k++)
        map[k] = maps.re[k][0] + I * maps.im[k][0];
}

void KERNEL(analytic_entries)(const struct batch *batch, double entries[COEFFICIENTS][BATCH])
{
    const int place[COEFFICIENTS] = {[GAMMA] = 0, [DELTA] = 1, [ALPHA] = 2, [BETA] = 3};
    for (int lane = 0; lane < batch->count; lane += WIDTH) {
        struct matrices g;
        mask is_complex = {0};
        KERNEL(build_matrix)(batch, &batch->scheme->t, lane, &g, 0, NULL);
        for (int part = 0; part < PARTS; part++)
            is_complex |= load(batch->rate[part].im + lane) != 0;
        for (int k = 0; k < COEFFICIENTS; k++) {
            const cvec entry = entry_of(&g, g.is_complex, place[k]);
            store(entries[k] + lane, pick(is_complex, vsqrt(squared_size(entry)), entry.re));
        }
    }
}
