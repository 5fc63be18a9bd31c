/* Follows the change from sweep to sweep, and gives the verdict and the observed rate. */

#include "numerics/empirical/kernels.h"

enum {
    /* The rate is measured over a share of the budget, within these bounds, after a sixth as many sweeps. Two
     * eigenvalues of nearly one size take long to part. */
    WINDOWS_IN_A_BUDGET = 21,
    SHORTEST_WINDOW = 96,
    LONGEST_WINDOW = 8192,
    SILENCE_EVERY = 64,

    /* Looking at the change costs as much as a few sweeps, and most cells are decided early. So looks thin
     * out: every FIRST_STRIDE sweeps, then twice that, then from LONG_RUN on four times that. */
    FIRST_STRIDE = 8,
    LONG_RUN = 64,
    LONGEST_HISTORY = 4 * FIRST_STRIDE,
    /* From here the strides alternate, since even ones can keep step with a complex pair's oscillation. A
     * smaller budget is looked at after every sweep. */
    UNEVEN_RUN = 256,
    SHORTER_STRIDE = 55,
    LONGER_STRIDE = 73,
    FULL_BUDGET = 2000 /* has enough looks in each quarter for the longest strides */
};

/* A first change past this is scaled down, since the next sweep could overflow without any growth. */
#define HUGE_CHANGE 1e30

/* Repeated squaring refines a rate within this of 1, where the window is too short to tell 1 - rate. */
#define NEAR_ONE 0.15

/* A rate from repeated squaring replaces the averaged one if its error is below this. */
#define USEFUL_ERROR 1e-3

struct monitor {
    mask running;
    vec first;       /* the first change */
    vec early, late; /* the largest change in the second and the last quarter of the budget */
    vec verdict, sweeps;
    mask squared;
    vec rate, rate_error;
    cvec change[MAX_STATE]; /* the last change of the run that was neither zero nor infinite */
};

/* How many sweeps to take before looking again, when only the verdict is wanted. */
static int stride(int done, struct budget budget)
{
    if (budget.max_sweeps < UNEVEN_RUN)
        return 1;
    int every = done < 2 * FIRST_STRIDE ? FIRST_STRIDE : 2 * FIRST_STRIDE;
    if (done >= LONG_RUN && budget.max_sweeps >= FULL_BUDGET)
        every = 4 * FIRST_STRIDE;
    int step = every - done % every;
    if (done >= UNEVEN_RUN && budget.max_sweeps >= FULL_BUDGET)
        step = done % (SHORTER_STRIDE + LONGER_STRIDE) ? LONGER_STRIDE : SHORTER_STRIDE;
    return step;
}

INLINE void conclude(struct monitor *monitor, mask where, stabmap_verdict verdict, int done)
{
    where &= monitor->running;
    monitor->verdict = pick(where, splat(verdict), monitor->verdict);
    monitor->sweeps = pick(where, splat(done), monitor->sweeps);
    monitor->running &= ~where;
}

INLINE void keep_change(struct monitor *monitor, const struct iterate *it, int size, bool recentred,
                        mask where)
{
    for (int i = 0; i < size; i++) {
        const cvec change = recentred ? it->state[i] : csub(it->state[i], it->before[i]);
        monitor->change[i] = (cvec){pick(where, change.re, monitor->change[i].re),
                                    pick(where, change.im, monitor->change[i].im)};
    }
}

/* Where e^R has made the state huge. The problem is linear, so its scale is free. */
static void shrink(struct iterate *it, int size, struct monitor *monitor)
{
    const vec scale = pick(monitor->first > HUGE_CHANGE, 1 / monitor->first, splat(1));
    monitor->first *= scale;
    it->y0 = cscale(scale, it->y0);
    for (int i = 0; i < size; i++)
        it->state[i] = cscale(scale, it->state[i]);
}

static void first_sweep(struct group *group, struct monitor monitors[VECTORS], enum detail detail)
{
    KERNEL(group_guess)(group);
    KERNEL(group_perturb)(group);
    KERNEL(sweep)(group, 1);
    for (int v = 0; v < VECTORS; v++) {
        struct monitor *monitor = &monitors[v];
        monitor->running = ~(mask){0};
        monitor->early = monitor->late = monitor->verdict = monitor->sweeps = splat(0);
        monitor->squared = (mask){0};
        monitor->rate = splat(NAN);
        monitor->rate_error = splat(0);
        monitor->first = latest_change(group, v);
        conclude(monitor, load(group->batch->singular + group->lane + v * WIDTH) != 0, STABMAP_SINGULAR, 0);
        conclude(monitor, ~(monitor->first < DBL_MAX), STABMAP_OVERFLOW, 1);
        conclude(monitor, SHOWS_NOTHING(monitor->first), STABMAP_UNDECIDED, 1);
        if (detail == DETAIL_RATE) {
            memset(monitor->change, 0, (size_t)group->size * sizeof monitor->change[0]);
            keep_change(monitor, &group->vector[v], group->size, false, monitor->running);
        }
        if (any(monitor->first > HUGE_CHANGE))
            shrink(&group->vector[v], group->size, monitor);
    }
}

static void recentre(struct group *group)
{
    group->recentred = true;
    for (int v = 0; v < VECTORS; v++) {
        struct iterate *it = &group->vector[v];
        it->y0 = (cvec){splat(0), splat(0)};
        for (int i = 0; i < group->size; i++)
            it->state[i] = csub(it->state[i], it->before[i]);
    }
}

/* Finished lanes would decay into subnormal numbers, which are slow. */
static void silence(struct iterate *it, int size, mask running)
{
    for (int i = 0; i < size; i++)
        it->state[i] = (cvec){only(running, it->state[i].re), only(running, it->state[i].im)};
}

INLINE vec state_norm(const struct group *group, int v)
{
    const cvec *state = group->vector[v].state;
    vec sum = splat(0);
    for (int i = 0; i < group->size; i++)
        sum += vabs(state[i].re);
    for (int i = 0; group->batch->is_complex && i < group->size; i++)
        sum += vabs(state[i].im);
    return sum;
}

/* Tests the change of sweep `done`. */
INLINE void take_change(const struct group *group, struct monitor *monitor, struct budget budget, int done,
                        vec change)
{
    const mask fallen = HAS_FALLEN(change, monitor->first, budget),
               grown = ~IS_BOUNDED(change, monitor->first, group->diverged);
    if (any((fallen | grown) & monitor->running)) {
        conclude(monitor, fallen, STABMAP_CONVERGES, done);
        conclude(monitor, grown, STABMAP_DIVERGES, done);
    }
    if (is_late_sweep(done, budget))
        monitor->late = vmax(monitor->late, change);
    else if (is_early_sweep(done, budget))
        monitor->early = vmax(monitor->early, change);
}

/* Tests the changes of the `count` sweeps after sweep `done`, which are stored VECTORS apart. Unless one of
 * them ends the run, only the largest is recorded. */
INLINE void take_changes(const struct group *group, struct monitor *monitor, struct budget budget, int done,
                         int count, const vec *changes)
{
    vec least = changes[0], most = changes[0], sum = changes[0];
    for (int k = 1; k < count; k++) {
        least = vmin(least, changes[k * VECTORS]);
        most = vmax(most, changes[k * VECTORS]);
        sum += changes[k * VECTORS]; /* which keeps a NaN */
    }
    const mask ended =
        HAS_FALLEN(least, monitor->first, budget) | ~IS_BOUNDED(sum, monitor->first, group->diverged);
    if (!any(ended & monitor->running) && quarter_of(done + 1, budget) == quarter_of(done + count, budget))
        take_change(group, monitor, budget, done + count, most);
    else
        for (int k = 0; k < count; k++)
            take_change(group, monitor, budget, done + k + 1, changes[k * VECTORS]);
}

/* Tests the change of the latest sweep. After recentring, the state is itself that change. */
INLINE void look(struct group *group, int v, struct monitor *monitor, struct budget budget, int done,
                 enum detail detail)
{
    struct iterate *it = &group->vector[v];
    const vec change = group->recentred ? state_norm(group, v) : latest_change(group, v);
    if (detail == DETAIL_RATE)
        keep_change(monitor, it, group->size, group->recentred,
                    monitor->running & (change > 0) & (change < DBL_MAX));
    take_change(group, monitor, budget, done, change);
}

/* Sweeps up to the next look, and returns the sweeps done by then. If sweeps are to be counted, the change of
 * every one is tested. */
INLINE int sweep_on(struct group *group, struct monitor monitors[VECTORS], struct budget budget, int done,
                    enum detail detail)
{
    vec history[LONGEST_HISTORY][VECTORS];
    const int kept = done < LONG_RUN ? FIRST_STRIDE : LONGEST_HISTORY;
    int step = 1;
    if (detail != DETAIL_RATE)
        step = detail == DETAIL_SWEEPS ? kept - done % kept : stride(done, budget);
    step = done + step < budget.max_sweeps ? step : budget.max_sweeps - done;
    group->history = detail == DETAIL_SWEEPS ? history : NULL;
    for (int v = 0; v < VECTORS; v++)
        group->resting |= !any(monitors[v].running) << v;
    KERNEL(sweep)(group, step);
    group->history = NULL;
    group->resting = 0;
    for (int v = 0; v < VECTORS; v++) {
        if (detail == DETAIL_SWEEPS && any(monitors[v].running))
            take_changes(group, &monitors[v], budget, done, step, (const vec *)history + v);
        else if (detail != DETAIL_SWEEPS)
            look(group, v, &monitors[v], budget, done + step, detail);
        if (group->recentred && (done + step) % SILENCE_EVERY == 0)
            silence(&group->vector[v], group->size, monitors[v].running);
    }
    return done + step;
}

static void run_to_verdict(struct group *group, struct monitor monitors[VECTORS], struct budget budget,
                           enum detail detail)
{
    first_sweep(group, monitors, detail);
    for (int done = 1; done < budget.max_sweeps;) {
        mask running = {0};
        for (int v = 0; v < VECTORS; v++)
            running |= monitors[v].running;
        if (!any(running))
            return;
        done = sweep_on(group, monitors, budget, done, detail);
        if (done == RECENTRE_AT)
            recentre(group);
    }
    for (int v = 0; v < VECTORS; v++) {
        struct monitor *monitor = &monitors[v];
        conclude(monitor, FELL_BY_BUDGET(monitor->early, monitor->late), STABMAP_CONVERGES,
                 budget.max_sweeps);
        conclude(monitor, GREW_BY_BUDGET(monitor->early, monitor->late), STABMAP_DIVERGES, budget.max_sweeps);
        conclude(monitor, monitor->running, STABMAP_UNDECIDED, budget.max_sweeps);
    }
}

/* Scales the state to norm 1, or leaves it zero; returns the norm that it had. */
INLINE vec rescale(struct iterate *it, int size)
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
static void measure_rate(struct group *group, struct monitor monitors[VECTORS], struct budget budget)
{
    const int window =
        (int)fmin(fmax(SHORTEST_WINDOW, (double)budget.max_sweeps / WINDOWS_IN_A_BUDGET), LONGEST_WINDOW);
    vec log_sum[VECTORS] = {{0}};
    double weight_sum = 0;
    for (int v = 0; v < VECTORS; v++) {
        group->vector[v].y0 = (cvec){splat(0), splat(0)};
        memcpy(group->vector[v].state, monitors[v].change, (size_t)group->size * sizeof(cvec));
        rescale(&group->vector[v], group->size);
    }
    for (int k = 1 - window / 6; k <= window; k++) {
        const double taper = k * (window + 1.0 - k), weight = taper * taper;
        KERNEL(sweep)(group, 1);
        for (int v = 0; v < VECTORS; v++) {
            const vec growth = rescale(&group->vector[v], group->size);
            if (k >= 1) /* a growth of 0, infinity or NaN stays that */
                log_sum[v] += weight * pick(growth <= DBL_MIN, splat(-INFINITY),
                                            pick(growth < 1e300, vlog2(growth), growth * INFINITY));
        }
        weight_sum += k >= 1 ? weight : 0;
    }
    for (int v = 0; v < VECTORS; v++)
        for (int l = 0; l < WIDTH; l++)
            monitors[v].rate[l] = monitors[v].sweeps[l] > 1 ? exp2(log_sum[v][l] / weight_sum) : NAN;
}

/* The map from one change to the next, by really sweeping each unit change. */
static void sweep_unit_changes(struct group *group, cvec maps[VECTORS][MAX_STATE * MAX_STATE])
{
    const int n = group->size;
    for (int j = 0; j < n; j++) {
        KERNEL(group_unit)(group, j);
        KERNEL(sweep)(group, 1);
        for (int v = 0; v < VECTORS; v++)
            for (int i = 0; i < n; i++)
                maps[v][i * n + j] = group->vector[v].state[i];
    }
}

/* A verdict at the budget is only a guess: a slow mode can hide under a faster one, and a near Jordan block
 * grows for long. So repeated squaring decides those cells too. */
static void decide_by_squaring(struct group *group, struct monitor monitors[VECTORS], struct budget budget,
                               enum detail detail)
{
    mask open[VECTORS], wanted[VECTORS], some = {0};
    for (int v = 0; v < VECTORS; v++) {
        open[v] = (monitors[v].verdict == STABMAP_UNDECIDED) | (monitors[v].sweeps == budget.max_sweeps);
        some |= wanted[v] = open[v] | (vabs(monitors[v].rate - 1) < NEAR_ONE);
    }
    if (!any(some))
        return;
    cvec maps[VECTORS][MAX_STATE * MAX_STATE];
    sweep_unit_changes(group, maps);
    for (int v = 0; v < VECTORS; v++) {
        if (!any(wanted[v]))
            continue;
        struct monitor *monitor = &monitors[v];
        const struct growth growth = KERNEL(growth_by_squaring)(
            maps[v], group->size, group->batch->is_complex, wanted[v], detail == DETAIL_RATE);
        const vec verdict = pick(vabs(growth.log2) > growth.error,
                                 pick(growth.log2 < 0, splat(STABMAP_CONVERGES), splat(STABMAP_DIVERGES)),
                                 splat(STABMAP_UNDECIDED));
        monitor->squared = open[v] & (verdict != monitor->verdict) & (verdict != STABMAP_UNDECIDED);
        monitor->verdict = pick(open[v], verdict, monitor->verdict);
        for (int l = 0; detail == DETAIL_RATE && l < WIDTH; l++)
            if (growth.error[l] < USEFUL_ERROR || monitor->squared[l]) {
                monitor->rate[l] = exp2(growth.log2[l]);
                monitor->rate_error[l] = monitor->rate[l] * growth.error[l];
            }
    }
}

void KERNEL(observe)(const struct batch *batch, struct budget budget, enum detail detail,
                     struct observation *out)
{
    for (int lane = 0; lane < batch->count; lane += GROUP) {
        struct group group;
        struct monitor monitors[VECTORS];
        KERNEL(group_start)(&group, batch, lane);
        run_to_verdict(&group, monitors, budget, detail);
        if (detail == DETAIL_RATE)
            measure_rate(&group, monitors, budget);
        if (budget.squaring)
            decide_by_squaring(&group, monitors, budget, detail);
        for (int i = 0; i < GROUP && lane + i < batch->count; i++) {
            const struct monitor *monitor = &monitors[i / WIDTH];
            out[lane + i] = (struct observation){.verdict = (stabmap_verdict)monitor->verdict[i % WIDTH],
                                                 .rate = monitor->rate[i % WIDTH],
                                                 .sweeps = (int)monitor->sweeps[i % WIDTH],
                                                 .squared = monitor->squared[i % WIDTH],
                                                 .rate_error = monitor->rate_error[i % WIDTH]};
        }
    }
}
