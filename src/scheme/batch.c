#include "scheme/batch.h"

#include <string.h>

#include "scheme/phi.h"
#include "scheme/poles.h"

void batch_start(struct batch *batch, const stabmap_scheme *scheme)
{
    batch->scheme = scheme;
    batch->jitter = 0;
    for (int lane = 0; lane < BATCH; lane++)
        batch->weighted_r[lane] = NAN;
    if (scheme_is_forcing(scheme))
        memset(&batch->weights[1], 0, (size_t)scheme->rule.substeps * sizeof batch->weights[0]);
}

static void weigh_substep(const stabmap_scheme *scheme, int m, double r, struct substep_weights *to, int lane)
{
    const struct rule *rule = &scheme->rule;
    const int terms = scheme->sweep->polynomial ? rule->terms : 1;
    const double x = rule->h[m] * r;
    const bool small = fabs(x) < 1;
    double phi[MAX_PHI + 1];
    phi_functions(x, terms + small, phi);
    to->exp[lane] = phi[0];
    to->phi1[lane] = phi[1];
    to->expm1[lane] = x * phi[1];
    to->phi1m1[lane] = small ? x * phi[2] : phi[1] - 1;
    if (terms == 1)
        return;
    /* The integral over [0, 1] of (e^(x (1 - s)) - phi_1) s^k, which vanishes with x. */
    double moment[MAX_NODES], factorial = 1;
    for (int k = 1; k < terms; k++) {
        factorial *= k;
        moment[k] = small ? x * (factorial * phi[k + 2] - phi[2] / (k + 1))
                          : factorial * phi[k + 1] - phi[1] / (k + 1);
    }
    for (int j = 0; j <= rule->substeps; j++) {
        double sum = 0;
        for (int k = 1; k < terms; k++)
            sum += rule->basis[m][j][k] * moment[k];
        to->shape[j][lane] = rule->h[m] * sum;
    }
}

static void copy_from_previous_lane(struct substep_weights *weights, int nodes, int lane)
{
    weights->exp[lane] = weights->exp[lane - 1];
    weights->expm1[lane] = weights->expm1[lane - 1];
    weights->phi1[lane] = weights->phi1[lane - 1];
    weights->phi1m1[lane] = weights->phi1m1[lane - 1];
    for (int j = 0; j < nodes; j++)
        weights->shape[j][lane] = weights->shape[j][lane - 1];
}

static void update_weights(struct batch *batch)
{
    const int substeps = batch->scheme->rule.substeps;
    for (int lane = 0; lane < BATCH; lane++) {
        const double r = batch->r[lane];
        if (r == batch->weighted_r[lane])
            continue;
        batch->weighted_r[lane] = r;
        for (int m = 1; m <= substeps; m++)
            if (lane > 0 && r == batch->r[lane - 1])
                copy_from_previous_lane(&batch->weights[m], substeps + 1, lane);
            else
                weigh_substep(batch->scheme, m, r, &batch->weights[m], lane);
    }
}

static void mark_poles(double *restrict singular, const double *restrict rate, double step)
{
#pragma omp simd
    for (int lane = 0; lane < BATCH; lane++)
        singular[lane] += is_pole(step, rate[lane]) ? 1.0 : 0.0;
}

void batch_prepare(struct batch *batch, int count)
{
    const stabmap_scheme *scheme = batch->scheme;
    batch->count = count;
    for (int lane = count; lane < BATCH; lane++) {
        batch->a[lane] = batch->a[count - 1];
        batch->a_im[lane] = batch->a_im[count - 1];
        batch->d[lane] = batch->d[count - 1];
        batch->r[lane] = batch->r[count - 1];
    }
    double real = 0, imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
    for (int lane = 0; lane < BATCH; lane++) {
        real += fabs(batch->a[lane]);
        imaginary += fabs(batch->a_im[lane]);
        batch->singular[lane] = 0;
    }
    batch->is_complex = imaginary > 0;
    batch->has_advection = real + imaginary > 0;
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        mark_poles(batch->singular, batch->d, solve_step(scheme, DIFFUSION, m));
        mark_poles(batch->singular, batch->r, solve_step(scheme, REACTION, m));
    }
    if (scheme_is_forcing(scheme))
        update_weights(batch);
}
