/* Sets a group of cells up for sweeping. */
#include "numerics/empirical/kernels.h"

INLINE void prepare_solves(const struct group *group, bool is_complex, struct iterate *it)
{
    const stabmap_scheme *scheme = group->batch->scheme;
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        it->at[m].d =
            cscale(splat(solve_factor(scheme) * group->t->of[DIFFUSION][m][m]), it->part[DIFFUSION]);
        it->at[m].r = cscale(splat(solve_factor(scheme) * group->t->of[REACTION][m][m]), it->part[REACTION]);
        it->at[m].inv_d = inverse(is_complex, csub(real(splat(1)), it->at[m].d));
        it->at[m].inv_r = inverse(is_complex, csub(real(splat(1)), it->at[m].r));
    }
}

void KERNEL(group_use)(struct group *group, const struct qdelta *t)
{
    group->t = t;
    for (int v = 0; v < VECTORS; v++)
        if (group->batch->is_complex)
            prepare_solves(group, true, &group->vector[v]);
        else
            prepare_solves(group, false, &group->vector[v]);
}

void KERNEL(group_start)(struct group *group, const struct batch *batch, int lane)
{
    const stabmap_scheme *scheme = batch->scheme;
    group->batch = batch;
    group->lane = lane;
    group->history = NULL;
    group->resting = 0;
    group->recentred = false;
    group->diverged = diverged_growth(scheme->rule.substeps);
    group->size = scheme_state_size(scheme);
    for (int v = 0; v < VECTORS; v++, lane += WIDTH) {
        struct iterate *it = &group->vector[v];
        it->y0 = real(splat(1));
        it->rate = it->shaping = real(splat(0));
        for (int part = 0; part < PARTS; part++) {
            it->part[part] = LOAD_LANES(true, batch->rate[part], lane);
            if (part != REACTION || !scheme_is_forcing(scheme))
                it->rate = cadd(it->rate, it->part[part]);
            if (scheme->sweep->polynomial >> part & 1)
                it->shaping = cadd(it->shaping, it->part[part]);
        }
    }
    KERNEL(group_use)(group, &scheme->t);
}

void KERNEL(group_guess)(struct group *group)
{
    const struct rule *rule = &group->batch->scheme->rule;
    for (int v = 0; v < VECTORS; v++) {
        struct iterate *it = &group->vector[v];
        for (int i = 0; i < group->size; i++)
            it->state[i] =
                i < rule->substeps
                    ? it->y0
                    : cmul(true, cscale(splat(rule->h[i + 1 - rule->substeps]), it->part[REACTION]), it->y0);
    }
}

void KERNEL(group_perturb)(struct group *group)
{
    for (int i = 0; i < group->size; i++) {
        const double perturbation = guess_perturbation(i);
        for (int v = 0; v < VECTORS; v++)
            group->vector[v].state[i].re += perturbation;
    }
}

void KERNEL(group_unit)(struct group *group, int entry)
{
    for (int v = 0; v < VECTORS; v++) {
        group->vector[v].y0 = real(splat(0));
        for (int i = 0; i < group->size; i++)
            group->vector[v].state[i] = real(splat(i == entry));
    }
}
