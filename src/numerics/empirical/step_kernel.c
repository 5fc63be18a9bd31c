/* Really takes time steps, each from the usual first guess, to see how the solution grows. */
#include "numerics/empirical/kernels.h"

enum {

    SETTLED_STEPS = 2, /* at the fixed point, where each is expensive */
    SWEEPS_BETWEEN_LOOKS = 8
};

/* A change below this share of the solution may be rounding alone. */
#define NOISE 1e-12

static cvec end_of_step(const struct group *group, int v)
{
    const stabmap_scheme *scheme = group->batch->scheme;
    const struct iterate *it = &group->vector[v];
    if (scheme->end == END_NODE)
        return it->state[scheme->rule.substeps - 1];
    cvec sum = cscale(splat(scheme->rule.w[0]), it->y0);
    for (int j = 1; j <= scheme->rule.substeps; j++)
        sum = caxpy(sum, splat(scheme->rule.w[j]), it->state[j - 1]);
    const cvec y = cfma(group->batch->is_complex, it->y0, it->rate, sum);
    /* The nodes carry the rounding error of y_0, and this multiplies it by A + D + R. */
    const vec error = DBL_EPSILON * vsqrt(squared_size(it->rate) * squared_size(it->y0));
    return cpick(error > AGREEMENT * vsqrt(squared_size(y)) + AGREEMENT_FLOOR, (cvec){splat(NAN), splat(NAN)},
                 y);
}

/* The quadrature end multiplies the nodes' error by A + D + R, so y(dt) can still move once they have
 * settled. */
static mask is_steady(const struct group *group, cvec y, cvec before)
{
    const cvec moved = csub(y, before);
    if (group->batch->scheme->end == END_NODE)
        return ~(mask){0};
    return vabs(moved.re) + vabs(moved.im) <= AGREEMENT * (vabs(y.re) + vabs(y.im)) + AGREEMENT_FLOOR;
}

/* Sweeps until the state has settled, and takes y(dt) from there. NaN if it does not within the budget. */
static void settle(struct group *group, struct budget budget, cvec end[VECTORS])
{
    cvec before[VECTORS];
    mask running[VECTORS];
    vec first[VECTORS], earlier[VECTORS];
    KERNEL(group_perturb)(group);
    KERNEL(sweep)(group, 1);
    for (int v = 0; v < VECTORS; v++) {
        running[v] = ~(mask){0};
        first[v] = earlier[v] = latest_change(group, v);
        end[v] = before[v] = (cvec){splat(NAN), splat(NAN)};
    }
    bool busy = true;
    for (int done = 1; busy && done + SWEEPS_BETWEEN_LOOKS <= budget.max_sweeps;
         done += SWEEPS_BETWEEN_LOOKS) {
        KERNEL(sweep)(group, SWEEPS_BETWEEN_LOOKS);
        busy = false;
        for (int v = 0; v < VECTORS; v++) {
            const cvec y = end_of_step(group, v);
            const vec change = latest_change(group, v);
            const vec noise = NOISE * (1 + vabs(y.re) + vabs(y.im));
            const mask steady = is_steady(group, y, before[v]);
            const mask near = running[v] & steady & (change <= noise) & (first[v] < INFINITY);
            end[v] = (cvec){pick(near, y.re, end[v].re), pick(near, y.im, end[v].im)};
            running[v] &=
                ~(steady & (HAS_SETTLED(change, earlier[v], noise) | (change <= NOISE * DBL_EPSILON))) &
                IS_BOUNDED(change, first[v], group->diverged);
            before[v] = y;
            earlier[v] = change;
            busy |= any(running[v]);
        }
    }
}

/* A step's first sweeps, each with its own T. */
static void sweep_in_order(struct group *group, int sweeps)
{
    const stabmap_scheme *scheme = group->batch->scheme;
    const int changing = sweeps < scheme_changing_sweeps(scheme) ? sweeps : scheme_changing_sweeps(scheme);
    for (int k = 1; k <= changing; k++) {
        struct qdelta t;
        scheme_qdelta(scheme, k, &t);
        KERNEL(group_use)(group, &t);
        KERNEL(sweep)(group, 1);
        KERNEL(group_use)(group, &scheme->t);
    }
    KERNEL(sweep)(group, sweeps - changing);
}

static void step(struct group *group, int sweeps, struct budget budget, cvec end[VECTORS])
{
    KERNEL(group_guess)(group);
    if (sweeps == STABMAP_FIXED_POINT) {
        settle(group, budget, end);
        return;
    }
    sweep_in_order(group, sweeps);
    for (int v = 0; v < VECTORS; v++)
        end[v] = end_of_step(group, v);
}

void KERNEL(take_steps)(const struct batch *batch, int sweeps, struct budget budget, double growth[BATCH])
{
    /* Each step starts from the last one's result, scaled to the next size. */
    const bool settles = sweeps == STABMAP_FIXED_POINT;
    for (int lane = 0; lane < batch->count; lane += GROUP) {
        struct group group;
        KERNEL(group_start)(&group, batch, lane);
        for (int taken = 0; taken < (settles ? SETTLED_STEPS : SIZES); taken++) {
            cvec end[VECTORS];
            step(&group, sweeps, budget, end);
            for (int i = 0; i < GROUP; i++) {
                const int v = i / WIDTH, l = i % WIDTH;
                const double x = end[v].re[l], y = end[v].im[l], size = hypot(x, y),
                             seen = size / step_sizes[taken];
                if (taken == 0)
                    growth[lane + i] = seen;
                else if (!(fabs(seen - growth[lane + i]) <= AGREEMENT * seen + AGREEMENT_FLOOR) &&
                         !isinf(growth[lane + i]))
                    growth[lane + i] = NAN;
                group.vector[v].y0.re[l] = step_sizes[(taken + 1) % SIZES] * (size > 0 ? x / size : 1);
                group.vector[v].y0.im[l] = step_sizes[(taken + 1) % SIZES] * (size > 0 ? y / size : 0);
            }
        }
    }
}

void KERNEL(observe_contraction)(const struct batch *batch, int sweeps, double norm[BATCH])
{
    for (int lane = 0; lane < batch->count; lane += GROUP) {
        struct group group;
        vec left[VECTORS][MAX_STATE] = {{{0}}};
        KERNEL(group_start)(&group, batch, lane);
        for (int j = 0; j < group.size; j++) {
            KERNEL(group_unit)(&group, j);
            sweep_in_order(&group, sweeps);
            for (int v = 0; v < VECTORS; v++)
                for (int i = 0; i < group.size; i++)
                    left[v][i] += vsqrt(squared_size(group.vector[v].state[i]));
        }
        for (int v = 0; v < VECTORS; v++) {
            for (int i = 1; i < group.size; i++)
                left[v][0] = vmax(left[v][i], left[v][0]);
            store(norm + lane + v * WIDTH, left[v][0]);
        }
    }
}
