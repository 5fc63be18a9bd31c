/* Really takes steps, each from the reaction integrals that the one before ended with. What passes from step
 * to step is (y_0, I_1..I_M). A run of steps would not do: a growing mode can start far below a neutral one,
 * and rounding can hold a run still at the wrong growth. So each unit vector is stepped, and the matrix of
 * the results is squared repeatedly. */
#include "numerics/empirical/kernels.h"

/* The error of a growth from repeated squaring that is well within the 1e-6 and 1e-9 of `check`. */
#define USABLE 1e-7
#define USABLE_FLOOR 1e-10

static cvec *kept_entry(struct iterate *it, int substeps, int i)
{
    return i == 0 ? &it->y0 : &it->state[substeps + i - 1];
}

static void step(struct group *group, int sweeps)
{
    const int substeps = group->batch->scheme->rule.substeps;
    for (int v = 0; v < VECTORS; v++)
        for (int m = 0; m < substeps; m++)
            group->vector[v].state[m] = group->vector[v].y0;
    KERNEL(sweep)(group, sweeps);
    for (int v = 0; v < VECTORS; v++)
        group->vector[v].y0 = group->vector[v].state[substeps - 1];
}

/* From unit vectors times `size`. */
static void find_growth(struct group *group, int sweeps, double size, vec growth[VECTORS])
{
    const int substeps = group->batch->scheme->rule.substeps, n = substeps + 1;
    cvec maps[VECTORS][(MAX_FORCING_SUBSTEPS + 1) * (MAX_FORCING_SUBSTEPS + 1)];
    for (int j = 0; j < n; j++) {
        for (int k = 0; k < VECTORS * n; k++)
            *kept_entry(&group->vector[k / n], substeps, k % n) = real(splat(k % n == j ? size : 0));
        step(group, sweeps);
        for (int k = 0; k < VECTORS * n; k++)
            maps[k / n][k % n * n + j] =
                cscale(splat(1 / size), *kept_entry(&group->vector[k / n], substeps, k % n));
    }
    for (int v = 0; v < VECTORS; v++) {
        const struct growth squared =
            KERNEL(growth_by_squaring)(maps[v], n, group->batch->is_complex, ~(mask){0}, true);
        for (int l = 0; l < WIDTH; l++) {
            const double value = exp2(squared.log2[l]);
            growth[v][l] = squared.error[l] < fmin(1, fmax(USABLE, USABLE_FLOOR / value)) ? value : NAN;
        }
    }
}

void KERNEL(take_successive_steps)(const struct batch *batch, int sweeps, double growth[BATCH])
{
    for (int lane = 0; lane < batch->count; lane += GROUP) {
        struct group group;
        vec first[VECTORS], again[VECTORS];
        KERNEL(group_start)(&group, batch, lane);
        find_growth(&group, sweeps, step_sizes[0], first);
        for (int k = 1; k < SIZES; k++) {
            find_growth(&group, sweeps, step_sizes[k], again);
            for (int v = 0; v < VECTORS; v++)
                first[v] = pick(vabs(again[v] - first[v]) <= AGREEMENT * first[v] + AGREEMENT_FLOOR, first[v],
                                splat(NAN));
        }
        memcpy(growth + lane, first, sizeof first);
    }
}
