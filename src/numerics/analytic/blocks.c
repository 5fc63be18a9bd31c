#include "numerics/analytic/blocks.h"

#include <assert.h>

void blocks_start(struct blocks *blocks, const stabmap_scheme *scheme, const struct parts *parts,
                  double theta)
{
    blocks->scheme = scheme;
    blocks->parts = parts;
    blocks->solves.count = 0;
    blocks->godunov = parts->diffusion && parts->advection == godunov_stencil;
    for (int part = 0; part < PARTS; part++)
        blocks->of[part] = parts->of[part];
    if (!parts->diffusion)
        return;
    const double c = parts->courant;
    blocks->of[ADVECTION] = matrix_scalar(parts->n, -c * stencil_symbol(parts->advection, theta));
    blocks->of[DIFFUSION] = matrix_like(&parts->diffusion_number);
    matrix_add(&blocks->of[DIFFUSION], stencil_symbol(parts->diffusion, theta), &parts->diffusion_number);
    if (blocks->godunov) {
        blocks->flux = -c * stencil_symbol(godunov_flux, theta);
        blocks->face = 1 + (1 - c) / 2 * stencil_symbol(godunov_slope, theta);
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
    struct matrix identity = matrix_zeros(blocks->parts->n, blocks->parts->n);
    matrix_add_identity(&identity, 1);
    return identity;
}
