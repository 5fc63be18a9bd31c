#include "study/ray.h"

#include "scheme/poles.h"

enum {
    FOOTING_TRIES = 12, /* each starts the ladder 64 times lower */
    PEAK_ZOOMS = 4,     /* each narrows a peak's interval 16-fold */
    /* Where two eigenvalues meet, rho can have a bump between rungs that rise. So the steps within this
     * factor of a crossing are tried again, with so many rungs to each doubling. */
    LOOK_BACK = 4,
    LOOK_BACK_RUNGS = 128
};

/* Once the slowest rate times dt is this large, every rate is in its stiff limit, and nothing changes. */
#define HORIZON 1e12

/* The ladder's first step, times the fastest rate. Spurious growth can come and go far below 1 / rate. */
#define FIRST_RUNG_FOR_RHO (1.0 / 16)
#define FIRST_RUNG_FOR_GROWTH (1.0 / 4096)

/* The rungs are SPARSE times farther apart while every rate times dt is below MILD, and once it is past STIFF
 * times its farthest pole. The sweep's matrix is then a few powers of dt, and changes slowly. */
#define SPARSE 4
#define MILD (1.0 / 16)
#define STIFF 256

/* The relative width to which a crossing is closed in on. */
#define PRECISION 1e-10

/* A sampled peak may be higher between the samples: a parabola by an eighth of its prominence, and a cusp by
 * more. */
#define PEAK_ALLOWANCE 4

struct ray {
    const struct criterion *criterion;
    const struct point *point;
    double reach;
    struct crossing found;
};

struct ladder {
    double ratio, sparse_ratio;
    double mild_to, stiff_from, pole; /* time steps */
};

struct rung {
    double dt, excess;
};

static void sample(const struct ray *ray, const double *dt, int count, double *excess)
{
    struct cells cells = cells_around(ray->point, count);
    cells_vary(&cells, PARAM_DT, dt);
    criterion_excess(ray->criterion, &cells, excess);
}

/* Samples BATCH steps strictly between lo and hi, at indices 1..BATCH. Returns the first that does not hold,
 * or BATCH + 1. */
static int subdivide(const struct ray *ray, double lo, double hi, double dt[BATCH + 2],
                     double excess[BATCH + 2])
{
    for (int i = 0; i <= BATCH; i++)
        dt[i] = lo + (hi - lo) * i / (BATCH + 1);
    dt[BATCH + 1] = hi;
    sample(ray, dt + 1, BATCH, excess + 1);
    int first = 1;
    while (first <= BATCH && excess[first] <= 0)
        first++;
    return first;
}

/* The criterion holds at lo, and not at `hi`. Records where it ends, unless that is past the reach. */
static void close_in(struct ray *ray, double lo, struct rung hi)
{
    while (hi.dt - lo > PRECISION * hi.dt && lo <= ray->reach) {
        double dt[BATCH + 2], excess[BATCH + 2];
        excess[BATCH + 1] = hi.excess;
        const int first = subdivide(ray, lo, hi.dt, dt, excess);
        lo = dt[first - 1];
        hi = (struct rung){dt[first], excess[first]};
    }
    if (lo > ray->reach)
        return;
    if (isnan(hi.excess)) {
        ray->found.searched_to = lo;
        ray->found.cut_short = true;
    } else {
        ray->found.dt = lo;
    }
}

static void note_peak(struct ray *ray, struct rung top)
{
    if (top.excess > ray->found.peak) {
        ray->found.peak = top.excess;
        ray->found.peak_dt = top.dt;
    }
}

static bool may_reach_zero(double before, double top, double after)
{
    return top + PEAK_ALLOWANCE * (2 * top - before - after) >= 0;
}

/* Zooms in on a peak between lo and hi; true if the criterion ends there. */
static bool examine_peak(struct ray *ray, double lo, double hi)
{
    for (int depth = 0; depth < PEAK_ZOOMS; depth++) {
        double dt[BATCH + 2], excess[BATCH + 2];
        const int first = subdivide(ray, lo, hi, dt, excess);
        if (first <= BATCH) {
            close_in(ray, dt[first - 1], (struct rung){dt[first], excess[first]});
            return true;
        }
        int top = 1;
        for (int i = 2; i <= BATCH; i++)
            top = excess[i] > excess[top] ? i : top;
        note_peak(ray, (struct rung){dt[top], excess[top]});
        if (top > 1 && top < BATCH && !may_reach_zero(excess[top - 1], excess[top], excess[top + 1]))
            break;
        lo = dt[top - 1];
        hi = dt[top + 1];
    }
    return false;
}

/* Takes the step from `top` up to `next`; true if the criterion ends there, or at a peak around `top`. */
static bool ends_at(struct ray *ray, struct rung before, struct rung top, struct rung next)
{
    if (!(next.excess <= 0)) {
        close_in(ray, top.dt, next);
        return true;
    }
    if (!(top.excess > before.excess && top.excess >= next.excess &&
          2 * top.excess - before.excess - next.excess > CRITERION_ROUNDING))
        return false;
    note_peak(ray, top);
    return may_reach_zero(before.excess, top.excess, next.excess) && examine_peak(ray, before.dt, next.dt);
}

/* In a forcing sweep the reaction's exponential must have died away too; infinite if it never does. */
static double stiff_from(const struct method *method, const struct point *point)
{
    const double sum = fabs(growth_rate(point));
    double shortest = 1, slowest = fmin(slowest_rate(point), sum > 0 ? sum : INFINITY);
    if (scheme_is_forcing(method->scheme) && (point->of[PARAM_R] != 0 || point->of[PARAM_R_IM] != 0))
        slowest = fmin(slowest, -point->of[PARAM_R]);
    if (!(slowest > 0))
        return INFINITY;
    for (int part = DIFFUSION; part < PARTS; part++) {
        struct solves solves;
        scheme_solves(method->scheme, method->sweeps, part, &solves);
        for (int i = 0; i < solves.count; i++)
            shortest = fmin(shortest, fabs(solves.step[i]));
    }
    return STIFF / (shortest * slowest);
}

static double rung_above(const struct ladder *ladder, double dt)
{
    const double far = dt * ladder->sparse_ratio;
    return far <= ladder->mild_to || dt >= ladder->stiff_from ? far : dt * ladder->ratio;
}

/* Climbs from the step `first`. False if the criterion does not hold even there. */
static bool climb_ladder(struct ray *ray, const struct ladder *ladder, double first)
{
    const double pole = ladder->pole;
    struct rung before = {0, INFINITY}, top = before;
    while (top.dt == 0 || before.dt <= ray->reach) {
        const double start = top.dt == 0 ? first : rung_above(ladder, top.dt);
        /* The two rungs past the reach show whether a peak lies before them. */
        double dt[BATCH] = {start, rung_above(ladder, start)}, excess[BATCH];
        int count = 2;
        for (; count < BATCH && dt[count - 2] <= ray->reach; count++)
            dt[count] = rung_above(ladder, dt[count - 1]);
        sample(ray, dt, count, excess);
        if (top.dt == 0 && !(excess[0] <= 0))
            return false;
        for (int i = 0; i < count; i++) {
            const struct rung next =
                dt[i] < pole ? (struct rung){dt[i], excess[i]} : (struct rung){pole, INFINITY};
            if (ends_at(ray, before, top, next))
                return true;
            if (next.excess > ray->found.highest) {
                ray->found.highest = next.excess;
                ray->found.highest_dt = next.dt;
            }
            before = top;
            top = next;
        }
    }
    return true;
}

static void climb_from_below(struct ray *ray, const struct ladder *ladder, double first)
{
    for (int tries = 0; tries < FOOTING_TRIES; tries++)
        if (climb_ladder(ray, ladder, ldexp(first, -6 * tries)))
            return;
    ray->found.dt = 0;
}

struct crossing first_crossing(const struct criterion *criterion, const struct point *point, int rungs,
                               double reach)
{
    const double fastest = fastest_rate(point), pole = criterion_pole(criterion, point);
    const double horizon = HORIZON / slowest_rate(point);
    struct ray ray = {criterion, point, 0, {INFINITY, MAX_MAGNITUDE, false, -INFINITY, 0, -INFINITY, 0}};
    if (fastest == 0)
        return ray.found;
    ray.found.searched_to = fmin(horizon, MAX_MAGNITUDE);
    ray.found.cut_short = horizon > MAX_MAGNITUDE;
    ray.reach = fmin(reach, ray.found.searched_to);
    const double first = fmin((judges_rho(criterion) ? FIRST_RUNG_FOR_RHO : FIRST_RUNG_FOR_GROWTH) / fastest,
                              fmin(pole / 16, MAX_MAGNITUDE));
    const struct ladder ladder = {exp2(1.0 / rungs), exp2((double)SPARSE / rungs), MILD / fastest,
                                  stiff_from(&criterion->method, point), pole};
    climb_from_below(&ray, &ladder, first);
    if (ray.found.dt > 0 && isfinite(ray.found.dt)) {
        const double ratio = exp2(1.0 / LOOK_BACK_RUNGS);
        ray.reach = ray.found.dt;
        climb_from_below(&ray, &(struct ladder){ratio, ratio, 0, INFINITY, pole}, ray.found.dt / LOOK_BACK);
    }
    return ray.found;
}

struct crossing crossing_below(const struct criterion *criterion, const struct point *point)
{
    const double dt = point->of[PARAM_DT];
    struct ray ray = {criterion, point, dt, {INFINITY, MAX_MAGNITUDE, false, -INFINITY, 0, -INFINITY, 0}};
    close_in(&ray, dt / 2, (struct rung){dt, INFINITY});
    return ray.found;
}
