#include "numerics/scheme/batch.h"

#include "numerics/dense/matrix.h"

void batch_start(struct batch *batch, const stabmap_scheme *scheme, struct call *call)
{
    batch->scheme = scheme;
    batch->call = call;
    batch->jitter = 0;
    for (int lane = 0; lane < BATCH; lane++)
        batch->weighted_r.re[lane] = batch->weighted_r.im[lane] = NAN;
    batch->solves.count = 0;
}

WIDE_LOOP static void mark_poles(double *restrict singular, const struct by_lane *restrict d,
                                 const struct by_lane *restrict r, struct solve solve)
{
#pragma omp simd
    for (int lane = 0; lane < BATCH; lane++)
        singular[lane] += is_pole(solve.d * d->re[lane] + solve.r * r->re[lane],
                                  solve.d * d->im[lane] + solve.r * r->im[lane])
                              ? 1.0
                              : 0.0;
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
    for (int i = 0; i < batch->solves.count; i++)
        mark_poles(batch->singular, d, r, batch->solves.at[i]);
}
