/* Really takes successive steps, each from the reaction integrals that the one before ended with. What passes
 * from step to step is (y_0, I_1..I_M). */
#include "numerics/empirical/kernels.h"

enum {
    STEPS = 48
};

/* The growth has settled if it is this near to what it was a step earlier, and half the run earlier. */
#define SETTLED 1e-13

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

/* Scales what passes from step to step to size 1, and returns the size that it had. */
static vec rescale(struct iterate *it, int substeps)
{
    vec squares = splat(0);
    for (int i = 0; i <= substeps; i++)
        squares += squared_size(*kept_entry(it, substeps, i));
    const vec size = vsqrt(squares);
    for (int i = 0; i <= substeps; i++)
        *kept_entry(it, substeps, i) = cscale(only(size > 0, 1 / size), *kept_entry(it, substeps, i));
    return size;
}

/* Two modes of nearly one size never part in a few steps. So each unit vector is really stepped, and the
 * matrix of the results is squared repeatedly.
 */
static void square_where_unsettled(struct group *group, int sweeps, const mask unsettled[VECTORS],
                                   vec growth[VECTORS])
{
    const int substeps = group->batch->scheme->rule.substeps, n = substeps + 1;
    cvec maps[VECTORS][(MAX_FORCING_SUBSTEPS + 1) * (MAX_FORCING_SUBSTEPS + 1)];
    for (int j = 0; j < n; j++) {
        for (int k = 0; k < VECTORS * n; k++)
            *kept_entry(&group->vector[k / n], substeps, k % n) = real(splat(k % n == j));
        step(group, sweeps);
        for (int k = 0; k < VECTORS * n; k++)
            maps[k / n][k % n * n + j] = *kept_entry(&group->vector[k / n], substeps, k % n);
    }
    for (int v = 0; v < VECTORS; v++) {
        const struct growth squared =
            KERNEL(growth_by_squaring)(maps[v], n, group->batch->is_complex, unsettled[v], true);
        for (int l = 0; l < WIDTH; l++) {
            const double value = exp2(squared.log2[l]);
            if (unsettled[v][l])
                growth[v][l] = squared.error[l] < fmin(1, fmax(USABLE, USABLE_FLOOR / value)) ? value : NAN;
        }
    }
}

void KERNEL(take_successive_steps)(const struct batch *batch, int sweeps, double growth[BATCH])
{
    for (int lane = 0; lane < batch->count; lane += GROUP) {
        struct group group;
        vec seen[STEPS][VECTORS], *last = seen[STEPS - 1];
        mask unsettled[VECTORS], some = {0};
        KERNEL(group_start)(&group, batch, lane);
        KERNEL(group_guess)(&group);
        KERNEL(group_perturb)(&group);
        for (int taken = 0; taken < STEPS; taken++) {
            step(&group, sweeps);
            for (int v = 0; v < VECTORS; v++)
                seen[taken][v] = rescale(&group.vector[v], batch->scheme->rule.substeps);
        }
        for (int v = 0; v < VECTORS; v++)
            some |= unsettled[v] = ~(vabs(last[v] - seen[STEPS - 2][v]) + vabs(last[v] - seen[STEPS / 2][v]) <
                                     SETTLED * last[v]);
        if (any(some))
            square_where_unsettled(&group, sweeps, unsettled, last);
        memcpy(growth + lane, last, sizeof seen[0]);
    }
}
