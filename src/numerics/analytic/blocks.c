#include "numerics/analytic/blocks.h"

#include <assert.h>

/* offset + factor times the stencil's symbol, for each wave. */
static const double complex *symbols(double offset, double factor, const struct stencil *stencil,
                                     const double *theta, int lanes)
{
    double complex *values = SCRATCH(double complex, lanes);
    for (int lane = 0; lane < lanes; lane++)
        values[lane] = factor == 0 ? offset : offset + factor * stencil_symbol(stencil, theta[lane]);
    return values;
}

void blocks_start(struct blocks *blocks, const stabmap_scheme *scheme, const struct parts *parts,
                  const double *theta, int lanes)
{
    blocks->scheme = scheme;
    blocks->parts = parts;
    blocks->lanes = lanes;
    blocks->solves.count = 0;
    blocks->godunov = parts->diffusion && parts->advection == godunov_stencil;
    for (int part = 0; part < PARTS; part++)
        blocks->of[part] = parts->of[part];
    if (!parts->diffusion)
        return;
    const double c = parts->courant;
    const int advected_lanes = c != 0 ? lanes : 1; /* one lane of zeros serves all, and costs no products */
    blocks->of[ADVECTION] =
        matrix_scalars(parts->n, symbols(0, -c, parts->advection, theta, advected_lanes), advected_lanes);
    blocks->of[DIFFUSION] =
        matrix_multiples(&parts->diffusion_number, symbols(0, 1, parts->diffusion, theta, lanes), lanes);
    if (blocks->godunov) {
        blocks->flux = matrix_scalars(parts->n, symbols(0, -c, godunov_flux, theta, lanes), lanes);
        blocks->face = matrix_scalars(parts->n, symbols(1, (1 - c) / 2, godunov_slope, theta, lanes), lanes);
    }
}

void blocks_invert(struct blocks *blocks, int jitter)
{
    for (int i = 0; i < blocks->solves.count; i++) {
        blocks->inverse[i] = implicit_inverse(blocks->of, blocks->solves.at[i].d, blocks->solves.at[i].r);
        matrix_jitter(&blocks->inverse[i], (31 + i) * jitter);
    }
}

struct matrix blocks_solve(const struct blocks *blocks, double h_d, double h_r, const struct matrix *rhs)
{
    const int i = solves_find(&blocks->solves, (struct solve){h_d, h_r});
    assert(i >= 0 || (h_d == 0 && h_r == 0));
    return i < 0 ? matrix_copy(rhs) : matrix_product(&blocks->inverse[i], rhs);
}

struct matrix blocks_sum(const struct blocks *blocks)
{
    const struct matrix two = matrix_sum(&blocks->of[ADVECTION], 1, &blocks->of[DIFFUSION]);
    return matrix_sum(&two, 1, &blocks->of[REACTION]);
}

struct matrix blocks_identity(const struct blocks *blocks)
{
    struct matrix identity = matrix_of_lanes(blocks->parts->n, blocks->parts->n, blocks->lanes);
    matrix_add_identity(&identity, 1);
    return identity;
}
