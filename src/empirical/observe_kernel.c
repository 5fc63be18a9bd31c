/* Watches the change from sweep to sweep, and gives the verdict and the observed rate. */

#include "empirical/kernels.h"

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

/* Leaps refine a rate within this of 1, where the window is too short to tell 1 - rate. */
#define NEAR_ONE 0.15

/* The error of a leap's rate that is still below the window's. */
#define USEFUL_ERROR 1e-3

struct watch {
    mask running;
    vec first;       /* the first change */
    vec early, late; /* the largest change in the second and the last quarter of the budget */
    vec verdict, sweeps;
    mask leapt;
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

INLINE void conclude(struct watch *watch, mask where, stabmap_verdict verdict, int done)
{
    where &= watch->running;
    watch->verdict = pick(where, splat(verdict), watch->verdict);
    watch->sweeps = pick(where, splat(done), watch->sweeps);
    watch->running &= ~where;
}

INLINE void keep_change(struct watch *watch, const struct iterate *it, int size, bool recentred, mask where)
{
    for (int i = 0; i < size; i++) {
        const cvec change = recentred ? it->state[i] : csub(it->state[i], it->before[i]);
        watch->change[i] =
            (cvec){pick(where, change.re, watch->change[i].re), pick(where, change.im, watch->change[i].im)};
    }
}

/* Where e^R has made the state huge. The problem is linear, so its scale is free. */
static void shrink(struct iterate *it, int size, struct watch *watch)
{
    const vec scale = pick(watch->first > HUGE_CHANGE, 1 / watch->first, splat(1));
    watch->first *= scale;
    it->y0 = cscale(scale, it->y0);
    for (int i = 0; i < size; i++)
        it->state[i] = cscale(scale, it->state[i]);
}

static void first_sweep(struct group *group, struct watch watches[WAYS], enum detail detail)
{
    KERNEL(group_guess)(group);
    KERNEL(group_perturb)(group);
    KERNEL(sweep)(group, 1);
    for (int v = 0; v < WAYS; v++) {
        struct watch *watch = &watches[v];
        watch->running = ~(mask){0};
        watch->early = watch->late = watch->verdict = watch->sweeps = splat(0);
        watch->leapt = (mask){0};
        watch->rate = splat(NAN);
        watch->rate_error = splat(0);
        watch->first = latest_change(group, v);
        conclude(watch, load(group->batch->singular + group->lane + v * WIDTH) != 0, STABMAP_SINGULAR, 0);
        conclude(watch, ~(watch->first < DBL_MAX), STABMAP_OVERFLOW, 1);
        conclude(watch, SHOWS_NOTHING(watch->first), STABMAP_UNDECIDED, 1);
        if (detail == DETAIL_RATE) {
            memset(watch->change, 0, (size_t)group->size * sizeof watch->change[0]);
            keep_change(watch, &group->way[v], group->size, false, watch->running);
        }
        if (any(watch->first > HUGE_CHANGE))
            shrink(&group->way[v], group->size, watch);
    }
}

static void recentre(struct group *group)
{
    group->recentred = true;
    for (int v = 0; v < WAYS; v++) {
        struct iterate *it = &group->way[v];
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
    const cvec *state = group->way[v].state;
    vec sum = splat(0);
    for (int i = 0; i < group->size; i++)
        sum += vabs(state[i].re);
    for (int i = 0; group->batch->is_complex && i < group->size; i++)
        sum += vabs(state[i].im);
    return sum;
}

/* Takes in the change of sweep `done`. */
INLINE void judge(const struct group *group, struct watch *watch, struct budget budget, int done, vec change)
{
    const mask fallen = HAS_FALLEN(change, watch->first, budget),
               grown = ~IS_BOUNDED(change, watch->first, group->diverged);
    if (any((fallen | grown) & watch->running)) {
        conclude(watch, fallen, STABMAP_CONVERGES, done);
        conclude(watch, grown, STABMAP_DIVERGES, done);
    }
    if (is_late_sweep(done, budget))
        watch->late = vmax(watch->late, change);
    else if (is_early_sweep(done, budget))
        watch->early = vmax(watch->early, change);
}

/* Takes in the changes of `count` sweeps after sweep `done`, which lie WAYS apart. Mostly their extremes tell
 * all. */
INLINE void judge_history(const struct group *group, struct watch *watch, struct budget budget, int done,
                          int count, const vec *changes)
{
    vec least = changes[0], most = changes[0], sum = changes[0];
    for (int k = 1; k < count; k++) {
        least = vmin(least, changes[k * WAYS]);
        most = vmax(most, changes[k * WAYS]);
        sum += changes[k * WAYS]; /* which keeps a NaN */
    }
    const mask ended =
        HAS_FALLEN(least, watch->first, budget) | ~IS_BOUNDED(sum, watch->first, group->diverged);
    if (!any(ended & watch->running) && quarter_of(done + 1, budget) == quarter_of(done + count, budget))
        judge(group, watch, budget, done + count, most);
    else
        for (int k = 0; k < count; k++)
            judge(group, watch, budget, done + k + 1, changes[k * WAYS]);
}

/* Judges the latest sweep. Once the origin has moved, the state is its change. */
INLINE void look(struct group *group, int v, struct watch *watch, struct budget budget, int done,
                 enum detail detail)
{
    struct iterate *it = &group->way[v];
    const vec change = group->recentred ? state_norm(group, v) : latest_change(group, v);
    if (detail == DETAIL_RATE)
        keep_change(watch, it, group->size, group->recentred,
                    watch->running & (change > 0) & (change < DBL_MAX));
    judge(group, watch, budget, done, change);
}

/* Sweeps up to the next look, and returns the sweeps done by then. To count sweeps, each one's change is
 * judged. */
INLINE int sweep_on(struct group *group, struct watch watches[WAYS], struct budget budget, int done,
                    enum detail detail)
{
    vec history[LONGEST_HISTORY][WAYS];
    const int kept = done < LONG_RUN ? FIRST_STRIDE : LONGEST_HISTORY;
    int step = detail == DETAIL_RATE     ? 1
               : detail == DETAIL_SWEEPS ? kept - done % kept
                                         : stride(done, budget);
    step = done + step < budget.max_sweeps ? step : budget.max_sweeps - done;
    group->history = detail == DETAIL_SWEEPS ? history : NULL;
    for (int v = 0; v < WAYS; v++)
        group->resting |= !any(watches[v].running) << v;
    KERNEL(sweep)(group, step);
    group->history = NULL;
    group->resting = 0;
    for (int v = 0; v < WAYS; v++) {
        if (detail == DETAIL_SWEEPS && any(watches[v].running))
            judge_history(group, &watches[v], budget, done, step, (const vec *)history + v);
        else if (detail != DETAIL_SWEEPS)
            look(group, v, &watches[v], budget, done + step, detail);
        if (group->recentred && (done + step) % SILENCE_EVERY == 0)
            silence(&group->way[v], group->size, watches[v].running);
    }
    return done + step;
}

static void run_to_verdict(struct group *group, struct watch watches[WAYS], struct budget budget,
                           enum detail detail)
{
    first_sweep(group, watches, detail);
    for (int done = 1; done < budget.max_sweeps;) {
        mask running = {0};
        for (int v = 0; v < WAYS; v++)
            running |= watches[v].running;
        if (!any(running))
            return;
        done = sweep_on(group, watches, budget, done, detail);
        if (done == RECENTRE_AT)
            recentre(group);
    }
    for (int v = 0; v < WAYS; v++) {
        struct watch *watch = &watches[v];
        conclude(watch, FELL_BY_BUDGET(watch->early, watch->late), STABMAP_CONVERGES, budget.max_sweeps);
        conclude(watch, GREW_BY_BUDGET(watch->early, watch->late), STABMAP_DIVERGES, budget.max_sweeps);
        conclude(watch, watch->running, STABMAP_UNDECIDED, budget.max_sweeps);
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
static void measure_rate(struct group *group, struct watch watches[WAYS], struct budget budget)
{
    const int window =
        (int)fmin(fmax(SHORTEST_WINDOW, (double)budget.max_sweeps / WINDOWS_IN_A_BUDGET), LONGEST_WINDOW);
    vec log_sum[WAYS] = {{0}};
    double weight_sum = 0;
    for (int v = 0; v < WAYS; v++) {
        group->way[v].y0 = (cvec){splat(0), splat(0)};
        memcpy(group->way[v].state, watches[v].change, (size_t)group->size * sizeof(cvec));
        rescale(&group->way[v], group->size);
    }
    for (int k = 1 - window / 6; k <= window; k++) {
        const double taper = k * (window + 1.0 - k), weight = taper * taper;
        KERNEL(sweep)(group, 1);
        for (int v = 0; v < WAYS; v++) {
            const vec growth = rescale(&group->way[v], group->size);
            if (k >= 1) /* a growth of 0, infinity or NaN stays that */
                log_sum[v] += weight * pick(growth <= DBL_MIN, splat(-INFINITY),
                                            pick(growth < 1e300, vlog2(growth), growth * INFINITY));
        }
        weight_sum += k >= 1 ? weight : 0;
    }
    for (int v = 0; v < WAYS; v++)
        for (int l = 0; l < WIDTH; l++)
            watches[v].rate[l] = watches[v].sweeps[l] > 1 ? exp2(log_sum[v][l] / weight_sum) : NAN;
}

/* The map from one change to the next, by really sweeping each unit change. */
static void watch_unit_changes(struct group *group, cvec maps[WAYS][MAX_STATE * MAX_STATE])
{
    const int n = group->size;
    for (int j = 0; j < n; j++) {
        KERNEL(group_unit)(group, j);
        KERNEL(sweep)(group, 1);
        for (int v = 0; v < WAYS; v++)
            for (int i = 0; i < n; i++)
                maps[v][i * n + j] = group->way[v].state[i];
    }
}

/* A verdict at the budget is only a guess: a slow mode can hide under a faster one, and a near Jordan block
 * grows for long. So leaps are asked about each of those too. */
static void go_on_by_leaps(struct group *group, struct watch watches[WAYS], struct budget budget,
                           enum detail detail)
{
    mask open[WAYS], wanted[WAYS], some = {0};
    for (int v = 0; v < WAYS; v++) {
        open[v] = (watches[v].verdict == STABMAP_UNDECIDED) | (watches[v].sweeps == budget.max_sweeps);
        some |= wanted[v] = open[v] | (vabs(watches[v].rate - 1) < NEAR_ONE);
    }
    if (!any(some))
        return;
    cvec maps[WAYS][MAX_STATE * MAX_STATE];
    watch_unit_changes(group, maps);
    for (int v = 0; v < WAYS; v++) {
        if (!any(wanted[v]))
            continue;
        struct watch *watch = &watches[v];
        const struct growth growth =
            KERNEL(leap)(maps[v], group->size, group->batch->is_complex, wanted[v], detail == DETAIL_RATE);
        const vec verdict = pick(vabs(growth.log2) > growth.error,
                                 pick(growth.log2 < 0, splat(STABMAP_CONVERGES), splat(STABMAP_DIVERGES)),
                                 splat(STABMAP_UNDECIDED));
        watch->leapt = open[v] & (verdict != watch->verdict) & (verdict != STABMAP_UNDECIDED);
        watch->verdict = pick(open[v], verdict, watch->verdict);
        for (int l = 0; detail == DETAIL_RATE && l < WIDTH; l++)
            if (growth.error[l] < USEFUL_ERROR || watch->leapt[l]) {
                watch->rate[l] = exp2(growth.log2[l]);
                watch->rate_error[l] = watch->rate[l] * growth.error[l];
            }
    }
}

void KERNEL(observe)(const struct batch *batch, struct budget budget, enum detail detail,
                     struct observation *out)
{
    for (int lane = 0; lane < batch->count; lane += GROUP) {
        struct group group;
        struct watch watches[WAYS];
        KERNEL(group_start)(&group, batch, lane);
        run_to_verdict(&group, watches, budget, detail);
        if (detail == DETAIL_RATE)
            measure_rate(&group, watches, budget);
        if (budget.leaps)
            go_on_by_leaps(&group, watches, budget, detail);
        for (int i = 0; i < GROUP && lane + i < batch->count; i++) {
            const struct watch *watch = &watches[i / WIDTH];
            out[lane + i] = (struct observation){(stabmap_verdict)watch->verdict[i % WIDTH],
                                                 watch->rate[i % WIDTH], (int)watch->sweeps[i % WIDTH],
                                                 watch->leapt[i % WIDTH], watch->rate_error[i % WIDTH]};
        }
    }
}
