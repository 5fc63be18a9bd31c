#include "scheme/batch.h"

#include "scheme/phi.h"

void batch_start(struct batch *batch, const stabmap_scheme *scheme, int sweeps)
{
    batch->scheme = scheme;
    batch->jitter = 0;
    for (int lane = 0; lane < BATCH; lane++)
        batch->weighted_r.re[lane] = batch->weighted_r.im[lane] = NAN;
    for (int part = DIFFUSION; part < PARTS; part++)
        scheme_solves(scheme, sweeps, part, &batch->solves[part]);
}

/* The weights of substep_weights, in its order. */
enum {
    EXP,
    EXPM1,
    PHI1,
    PHI1M1,
    SHAPE,
    MOST_WEIGHTS = SHAPE + MAX_FORCING_SUBSTEPS + 1
};

static void weigh_substep(const stabmap_scheme *scheme, int m, double complex r,
                          double complex weights[MOST_WEIGHTS])
{
    const struct rule *rule = &scheme->rule;
    const int terms = scheme->sweep->polynomial ? rule->terms : 1;
    const double complex x = rule->h[m] * r;
    const bool small = creal(x) * creal(x) + cimag(x) * cimag(x) < 1;
    double complex phi[MAX_PHI + 1];
    complex_phi_functions(x, terms + small, phi);
    weights[EXP] = phi[0];
    weights[EXPM1] = small ? x * phi[1] : phi[0] - 1;
    weights[PHI1] = phi[1];
    weights[PHI1M1] = small ? x * phi[2] : phi[1] - 1;
    if (!scheme->sweep->polynomial)
        return;
    /* The integral over [0, 1] of (e^(x (1 - s)) - phi_1) s^k, which vanishes with x. */
    double complex moment[MAX_NODES];
    double factorial = 1;
    for (int k = 1; k < terms; k++) {
        factorial *= k;
        moment[k] = small ? x * (factorial * phi[k + 2] - phi[2] / (k + 1.0))
                          : factorial * phi[k + 1] - phi[1] / (k + 1.0);
    }
    for (int j = 0; j <= rule->substeps; j++) {
        double complex sum = 0;
        for (int k = 1; k < terms; k++)
            sum += rule->basis[m][j][k] * moment[k];
        weights[SHAPE + j] = rule->h[m] * sum;
    }
}

static void set_lane(struct by_lane *to, int lane, double complex value)
{
    to->re[lane] = creal(value);
    to->im[lane] = cimag(value);
}

static void update_weights(struct batch *batch)
{
    const struct by_lane *r = &batch->rate[REACTION];
    const int substeps = batch->scheme->rule.substeps,
              shapes = batch->scheme->sweep->polynomial ? substeps + 1 : 0;
    double complex weights[MAX_FORCING_SUBSTEPS + 1][MOST_WEIGHTS], weighed = NAN;
    for (int lane = 0; lane < BATCH; lane++) {
        if (r->re[lane] == batch->weighted_r.re[lane] && r->im[lane] == batch->weighted_r.im[lane])
            continue;
        const double complex rate = lane_value(r, lane);
        set_lane(&batch->weighted_r, lane, rate);
        for (int m = 1; m <= substeps; m++) {
            struct substep_weights *to = &batch->weights[m];
            if (rate != weighed)
                weigh_substep(batch->scheme, m, rate, weights[m]);
            set_lane(&to->exp, lane, weights[m][EXP]);
            set_lane(&to->expm1, lane, weights[m][EXPM1]);
            set_lane(&to->phi1, lane, weights[m][PHI1]);
            set_lane(&to->phi1m1, lane, weights[m][PHI1M1]);
            for (int j = 0; j < shapes; j++)
                set_lane(&to->shape[j], lane, weights[m][SHAPE + j]);
        }
        weighed = rate;
    }
}

static void mark_poles(double *restrict singular, const struct by_lane *restrict rate, double step)
{
#pragma omp simd
    for (int lane = 0; lane < BATCH; lane++)
        singular[lane] += is_pole(step, rate->re[lane], rate->im[lane]) ? 1.0 : 0.0;
}

void batch_prepare(struct batch *batch, int count)
{
    const struct by_lane *a = &batch->rate[ADVECTION], *d = &batch->rate[DIFFUSION],
                         *r = &batch->rate[REACTION];
    batch->count = count;
    for (struct by_lane *rate = batch->rate; rate < batch->rate + PARTS; rate++)
        for (int lane = count; lane < BATCH; lane++) {
            rate->re[lane] = rate->re[count - 1];
            rate->im[lane] = rate->im[count - 1];
        }
    double advection = 0, imaginary = 0;
#pragma omp simd reduction(+ : advection, imaginary)
    for (int lane = 0; lane < BATCH; lane++) {
        advection += fabs(a->re[lane]) + fabs(a->im[lane]);
        imaginary += fabs(a->im[lane]) + fabs(d->im[lane]) + fabs(r->im[lane]);
        batch->singular[lane] = 0;
    }
    batch->is_complex = imaginary > 0;
    batch->has_advection = advection > 0;
    for (int part = DIFFUSION; part < PARTS; part++)
        for (int i = 0; i < batch->solves[part].count; i++)
            mark_poles(batch->singular, &batch->rate[part], batch->solves[part].step[i]);
    if (scheme_is_forcing(batch->scheme))
        update_weights(batch);
}
