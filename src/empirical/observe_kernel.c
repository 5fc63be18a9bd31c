/* Watches the change from sweep to sweep, and gives the verdict and the observed rate. */
#include <float.h>

#include "empirical/kernels.h"

enum {
    /* Rounding in the state puts a floor under the change. So a run that lasts this long moves its origin to
     * the iterate before its latest: it sweeps the difference, with y_0 = 0, and has no floor. */
    RECENTRE_AT = 32,
    SETTLING_SWEEPS = 16, /* before the rate is measured */
    RATE_WINDOW = 96
};

#define HUGE_CHANGE 1e30

struct watch {
    mask running;
    vec first;       /* the first change */
    vec early, late; /* the largest change in the second and the last quarter of the budget */
    vec verdict, sweeps;
    cvec change[MAX_STATE]; /* the last change of the run that was neither zero nor infinite */
};

/* How many sweeps to take before looking again, when only the verdict is wanted. */
static int stride(int done, struct budget budget)
{
    if (budget.max_sweeps < 256)
        return 1;
    const int every = done < 16 ? 8 : done < 64 || budget.max_sweeps < 2000 ? 16 : 32;
    /* The long strides are uneven, since even ones can keep step with a complex pair's oscillation. */
    const int step = done < 256 || every < 32 ? every - done % every : done % 128 ? 73 : 55;
    return done + step < budget.max_sweeps ? step : budget.max_sweeps - done;
}

INLINE void conclude(struct watch *watch, mask where, stabmap_verdict verdict, int done)
{
    where &= watch->running;
    watch->verdict = pick(where, splat(verdict), watch->verdict);
    watch->sweeps = pick(where, splat(done), watch->sweeps);
    watch->running &= ~where;
}

static void keep_change(struct watch *watch, const struct iterate *it, int size, mask where)
{
    for (int i = 0; i < size; i++) {
        const cvec change = csub(it->state[i], it->before[i]);
        watch->change[i] =
            (cvec){pick(where, change.re, watch->change[i].re), pick(where, change.im, watch->change[i].im)};
    }
}

/* Where e^R has made the state huge, the next sweep could overflow without any growth. The problem is linear,
 * so it is scaled down. */
static void shrink(struct iterate *it, int size, struct watch *watch)
{
    const vec scale = pick(watch->first > HUGE_CHANGE, 1 / watch->first, splat(1));
    watch->first *= scale;
    it->y0 = cscale(scale, it->y0);
    for (int i = 0; i < size; i++)
        it->state[i] = cscale(scale, it->state[i]);
}

static void first_sweep(struct run *run, struct watch watches[WAYS], bool detailed)
{
    KERNEL(run_guess)(run);
    KERNEL(run_perturb)(run);
    run->sweep(run, 1);
    for (int v = 0; v < WAYS; v++) {
        struct watch *watch = &watches[v];
        watch->running = ~(mask){0};
        watch->early = watch->late = watch->verdict = watch->sweeps = splat(0);
        watch->first = latest_change(run, v);
        conclude(watch, load(run->batch->singular + run->lane + v * WIDTH) != 0, STABMAP_SINGULAR, 0);
        conclude(watch, ~(watch->first < DBL_MAX), STABMAP_OVERFLOW, 1);
        /* A sweep that moves even a perturbed guess by no more than rounding shows nothing. */
        conclude(watch, watch->first < 64 * DBL_EPSILON, STABMAP_UNDECIDED, 1);
        if (detailed) {
            memset(watch->change, 0, (size_t)run->size * sizeof watch->change[0]);
            keep_change(watch, &run->way[v], run->size, watch->running);
        }
        if (any(watch->first > HUGE_CHANGE))
            shrink(&run->way[v], run->size, watch);
    }
}

static void recentre(struct run *run)
{
    for (int v = 0; v < WAYS; v++) {
        struct iterate *it = &run->way[v];
        it->y0 = (cvec){splat(0), splat(0)};
        for (int i = 0; i < run->size; i++)
            it->state[i] = csub(it->state[i], it->before[i]);
    }
}

/* Finished lanes would decay into subnormal numbers, which are slow. */
static void silence(struct iterate *it, int size, mask running)
{
    for (int i = 0; i < size; i++)
        it->state[i] = (cvec){only(running, it->state[i].re), only(running, it->state[i].im)};
}

INLINE vec state_norm(const struct run *run, int v)
{
    const cvec *state = run->way[v].state;
    vec sum = splat(0);
    for (int i = 0; i < run->size; i++)
        sum += vabs(state[i].re);
    for (int i = 0; run->batch->is_complex && i < run->size; i++)
        sum += vabs(state[i].im);
    return sum;
}

/* Takes in the change of sweep `done`. Once the origin has moved, the state is that change. */
INLINE void look(struct run *run, int v, struct watch *watch, struct budget budget, int done, bool detailed)
{
    struct iterate *it = &run->way[v];
    for (int i = 0; detailed && done > RECENTRE_AT && i < run->size; i++)
        it->before[i] = (cvec){splat(0), splat(0)};
    const vec change = done > RECENTRE_AT ? state_norm(run, v) : latest_change(run, v);
    if (detailed)
        keep_change(watch, it, run->size, watch->running & (change > 0) & (change < DBL_MAX));
    const mask fallen = change <= budget.tolerance * watch->first,
               grown = ~(change < run->diverged * watch->first);
    if (any((fallen | grown) & watch->running)) {
        conclude(watch, fallen, STABMAP_CONVERGES, done);
        conclude(watch, grown, STABMAP_DIVERGES, done);
    }
    if (done > RECENTRE_AT && done % 64 == 0)
        silence(it, run->size, watch->running);
    if (4 * done > 3 * budget.max_sweeps)
        watch->late = vmax(watch->late, change);
    else if (4 * done > budget.max_sweeps && 2 * done <= budget.max_sweeps)
        watch->early = vmax(watch->early, change);
}

static void run_to_verdict(struct run *run, struct watch watches[WAYS], struct budget budget, bool detailed)
{
    first_sweep(run, watches, detailed);
    for (int done = 1; done < budget.max_sweeps;) {
        mask running = {0};
        for (int v = 0; v < WAYS; v++)
            running |= watches[v].running;
        if (!any(running))
            return;
        const int step = detailed ? 1 : stride(done, budget);
        run->sweep(run, step);
        done += step;
        for (int v = 0; v < WAYS; v++)
            look(run, v, &watches[v], budget, done, detailed);
        if (done == RECENTRE_AT)
            recentre(run);
    }
    for (int v = 0; v < WAYS; v++) {
        struct watch *watch = &watches[v];
        const mask sampled = watch->early > 0;
        conclude(watch, sampled & (watch->late * DECISIVE_FACTOR < watch->early), STABMAP_CONVERGES,
                 budget.max_sweeps);
        conclude(watch, sampled & (watch->late > DECISIVE_FACTOR * watch->early), STABMAP_DIVERGES,
                 budget.max_sweeps);
        conclude(watch, watch->running, STABMAP_UNDECIDED, budget.max_sweeps);
    }
}

/* Scales the state to norm 1, or leaves it zero; returns the norm that it had. */
static vec rescale(struct iterate *it, int size)
{
    vec norm = splat(0);
    for (int i = 0; i < size; i++)
        norm += vabs(it->state[i].re) + vabs(it->state[i].im);
    const vec scale = only(norm > DBL_MIN, 1 / norm);
    for (int i = 0; i < size; i++)
        it->state[i] = cscale(scale, it->state[i]);
    return norm;
}

/* A run may end after three sweeps, too few to average out a complex pair's oscillation. So its last change
 * is swept on, and the rate is the geometric mean of its growth under a window that tapers at both ends. */
static void measure_rate(struct run *run, const struct watch watches[WAYS], double rate[GROUP])
{
    double log_sum[GROUP] = {0}, weight_sum = 0;
    for (int v = 0; v < WAYS; v++) {
        run->way[v].y0 = (cvec){splat(0), splat(0)};
        memcpy(run->way[v].state, watches[v].change, (size_t)run->size * sizeof(cvec));
        rescale(&run->way[v], run->size);
    }
    const int lanes = run->batch->count - run->lane < GROUP ? run->batch->count - run->lane : GROUP;
    for (int k = 1 - SETTLING_SWEEPS; k <= RATE_WINDOW; k++) {
        double growth[GROUP];
        run->sweep(run, 1);
        for (int v = 0; v < WAYS; v++)
            store(growth + v * WIDTH, rescale(&run->way[v], run->size));
        if (k < 1)
            continue;
        const double taper = k * (RATE_WINDOW + 1.0 - k), weight = taper * taper;
        weight_sum += weight;
        for (int i = 0; i < lanes; i++)
            log_sum[i] += weight * log(growth[i]);
    }
    for (int i = 0; i < lanes; i++) {
        const struct watch *watch = &watches[i / WIDTH];
        rate[i] = watch->sweeps[i % WIDTH] > 1 ? exp(log_sum[i] / weight_sum) : NAN;
    }
}

void KERNEL(observe)(const struct batch *batch, struct budget budget, double verdict[BATCH], double *rate,
                     double *sweeps)
{
    for (int lane = 0; lane < batch->count; lane += GROUP) {
        struct run run;
        struct watch watches[WAYS];
        KERNEL(run_start)(&run, batch, lane);
        run_to_verdict(&run, watches, budget, rate || sweeps);
        for (int v = 0; v < WAYS; v++) {
            store(verdict + lane + v * WIDTH, watches[v].verdict);
            if (sweeps)
                store(sweeps + lane + v * WIDTH, watches[v].sweeps);
        }
        if (rate)
            measure_rate(&run, watches, rate + lane);
    }
}
