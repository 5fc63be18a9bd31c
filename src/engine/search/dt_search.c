#include "engine/search/dt_search.h"

#include "base/peak.h"

enum {
    MAX_RESTARTS = 12, /* if even the first step fails; each starts 64 times lower */
    PEAK_ZOOMS = 4,
    /* Where two eigenvalues meet, rho can have a bump between samples that rise. So the steps within a factor
     * of LOOK_BACK below a crossing are tried again, more densely. */
    LOOK_BACK = 4,
    MIN_PEAK_WIDTH = 6
};

/* The first step, times the fastest rate. Spurious growth can come and go far below 1 / rate. */
#define FIRST_STEP_FOR_RHO (1.0 / 16)
#define FIRST_STEP_FOR_GROWTH (1.0 / 4096)

/* From one step to the next, the phase of a forcing sweep's exponential advances by at most PHASE_STEP
 * radians. That holds up to a phase of RESOLVED_PHASE times the density, and for LOOK_BACK_PHASE radians
 * below a crossing. Elsewhere the steps meet the phases as if at random. */
#define PHASE_STEP 0.7
#define RESOLVED_PHASE 8
#define LOOK_BACK_PHASE 4096

struct search {
    const struct criterion *criterion;
    const struct point *point;
    double dt_hi;
    struct crossing found;
    struct pace pace;
};

/* How each step to try follows from the one before. */
struct spacing {
    double ratio, sparse_ratio;
    double mild_to, stiff_from, pole;  /* time steps */
    double resolved_from, resolved_to; /* phases */
};

struct trial {
    double dt;
    struct evaluation is;
};

#define ON_POLE ((struct evaluation){EVALUATION_POLE, INFINITY})

typedef void evaluator(const struct criterion *criterion, const struct cells *cells, struct evaluation *out);

static void try_steps(const struct search *search, evaluator *find, const double *dt, int count,
                      struct evaluation *found)
{
    struct cells cells = cells_around(search->point, count);
    cells_vary(&cells, PARAM_DT, dt);
    find(search->criterion, &cells, found);
}

/* Tries `width` steps strictly between lo and hi, at indices 1..width. Returns the first that does not hold,
 * or width + 1. */
static int subdivide(const struct search *search, evaluator *find, int width, double lo, double hi,
                     double dt[BATCH + 2], struct evaluation found[BATCH + 2])
{
    for (int i = 0; i <= width; i++)
        dt[i] = lo + (hi - lo) * i / (width + 1);
    dt[width + 1] = hi;
    try_steps(search, find, dt + 1, width, found + 1);
    int first = 1;
    while (first <= width && evaluation_passes(found[first]))
        first++;
    return first;
}

/* The criterion holds at lo, and surely fails at `hi`. Records where it ends, unless that is past dt_hi. No
 * allowance is made for rounding here, since that would make the step too large. */
static void locate_crossing(struct search *search, double lo, struct trial hi)
{
    while (hi.dt - lo > search->pace.precision * hi.dt && lo <= search->dt_hi) {
        double dt[BATCH + 2];
        struct evaluation found[BATCH + 2];
        found[search->pace.width + 1] = hi.is;
        const int first = subdivide(search, criterion_evaluate, search->pace.width, lo, hi.dt, dt, found);
        lo = dt[first - 1];
        hi = (struct trial){dt[first], found[first]};
    }
    if (lo > search->dt_hi)
        return;
    if (hi.is.status == EVALUATION_OVERFLOW) {
        search->found.searched_to = lo;
        search->found.cut_short = true;
    } else {
        search->found.dt = lo;
    }
}

/* Zooms in on a peak between lo and hi; true if the criterion ends there. */
static bool examine_peak(struct search *search, double lo, double hi)
{
    const int width = search->pace.width > MIN_PEAK_WIDTH ? search->pace.width : MIN_PEAK_WIDTH;
    for (int depth = 0; depth < PEAK_ZOOMS; depth++) {
        double dt[BATCH + 2];
        struct evaluation found[BATCH + 2];
        const int first = subdivide(search, criterion_evaluate_with_rounding, width, lo, hi, dt, found);
        if (first <= width) {
            locate_crossing(search, lo, (struct trial){dt[first], found[first]});
            return true;
        }
        int top = 1;
        for (int i = 2; i <= width; i++)
            top = found[i].violation > found[top].violation ? i : top;
        if (top > 1 && top < width &&
            !peak_may_reach(found[top - 1].violation, found[top].violation, found[top + 1].violation, 0,
                            PEAK_ALLOWANCE))
            break;
        lo = dt[top - 1];
        hi = dt[top + 1];
    }
    return false;
}

/* Whether the criterion ends at a peak around `top`, the middle one of three steps that all hold. */
static bool ends_at_peak(struct search *search, struct trial before, struct trial top, struct trial next)
{
    return peak_may_reach(before.is.violation, top.is.violation, next.is.violation, 0, PEAK_ALLOWANCE) &&
           2 * top.is.violation - before.is.violation - next.is.violation > CRITERION_ROUNDING &&
           examine_peak(search, before.dt, next.dt);
}

static double phase_at(const struct search *search, double dt)
{
    struct point point = *search->point;
    point.of[PARAM_DT] = dt;
    return exponential_phase(&search->criterion->method, &point);
}

static double step_after(const struct search *search, const struct spacing *spacing, double dt)
{
    const double far = dt * spacing->sparse_ratio;
    if (far <= spacing->mild_to || dt >= spacing->stiff_from)
        return far;
    const double phase = phase_at(search, dt);
    const bool resolved = phase > spacing->resolved_from && phase < spacing->resolved_to;
    return dt * (resolved ? fmin(spacing->ratio, 1 + PHASE_STEP / phase) : spacing->ratio);
}

/* Tries rising steps from `first` on. False if the criterion does not hold even there. */
static bool scan_steps(struct search *search, const struct spacing *spacing, double first)
{
    struct trial before = {0, ON_POLE}, top = before;
    double held = first; /* the last step that held without any allowance for rounding */
    while (top.dt == 0 || fmin(before.dt, held) <= search->dt_hi) {
        if (before.dt > search->found.searched_to)
            break;
        const double start = top.dt == 0 ? first : step_after(search, spacing, top.dt);
        /* The two steps past dt_hi show whether a peak lies before them. */
        double dt[BATCH] = {start, step_after(search, spacing, start)};
        struct evaluation found[BATCH];
        int count = 2;
        for (; count < search->pace.lookahead &&
               (dt[count - 2] <= search->dt_hi || top.is.status == EVALUATION_WITHIN_ROUNDING);
             count++)
            dt[count] = step_after(search, spacing, dt[count - 1]);
        try_steps(search, criterion_evaluate_with_rounding, dt, count, found);
        if (top.dt == 0 && !evaluation_passes(found[0]))
            return false;
        for (int i = 0; i < count; i++) {
            const struct trial next = dt[i] < spacing->pole ? (struct trial){dt[i], found[i]}
                                                            : (struct trial){spacing->pole, ON_POLE};
            if (!evaluation_passes(next.is)) {
                locate_crossing(search, next.is.status == EVALUATION_OVERFLOW ? top.dt : held, next);
                return true;
            }
            if (ends_at_peak(search, before, top, next))
                return true;
            if (next.is.status == EVALUATION_WITHIN_ROUNDING)
                search->found.doubtful_from = fmin(search->found.doubtful_from, next.dt);
            else
                held = next.dt;
            if (next.is.violation > search->found.highest) {
                search->found.highest = next.is.violation;
                search->found.highest_dt = next.dt;
            }
            before = top;
            top = next;
        }
    }
    return true;
}

/* The same, but starts lower, as far as dt_lo, if even the first step fails. */
static void scan_steps_from_below(struct search *search, const struct spacing *spacing, double first,
                                  double dt_lo)
{
    for (int restart = 0; restart < MAX_RESTARTS; restart++) {
        const double start = fmax(ldexp(first, -6 * restart), dt_lo);
        if (scan_steps(search, spacing, start))
            return;
        if (start == dt_lo)
            break;
    }
    search->found.dt = dt_lo;
}

/* Tries the steps below the crossing again, more densely, for as long as that finds one much lower. */
static void look_back(struct search *search, double pole, double dt_lo)
{
    const double ratio = exp2(1.0 / search->pace.look_back_density);
    for (int round = 0; round < MAX_RESTARTS && search->found.dt > dt_lo; round++) {
        const double crossing = search->dt_hi = search->found.dt, phase = phase_at(search, crossing);
        const double width = fmin(1 - 1.0 / LOOK_BACK, LOOK_BACK_PHASE / phase);
        if (width < LOOK_BACK_PHASE * search->pace.precision)
            return;
        const struct spacing spacing = {.ratio = ratio,
                                        .sparse_ratio = ratio,
                                        .mild_to = 0,
                                        .stiff_from = INFINITY,
                                        .pole = pole,
                                        .resolved_from = fmax(0, phase - 2 * LOOK_BACK_PHASE),
                                        .resolved_to = phase + LOOK_BACK_PHASE};
        scan_steps_from_below(search, &spacing, crossing * (1 - width), dt_lo);
        if (search->found.dt > crossing * (1 - width / 2))
            return;
    }
}

double first_step_to_try(const struct criterion *criterion, double fastest)
{
    if (bounds_rho(criterion))
        return FIRST_STEP_FOR_RHO / fastest;
    /* Even a method of first order errs by only about (rate dt)^2, so a margin spares an expensive model the
     * first steps.
     */
    const double spared = criterion->method.model->is_expensive ? fmin(sqrt(criterion->margin) / 4, MILD) : 0;
    return fmax(FIRST_STEP_FOR_GROWTH, spared) / fastest;
}

struct crossing first_crossing(const struct criterion *criterion, const struct point *point, struct pace pace,
                               double dt_lo, double dt_hi)
{
    const int density = pace.density;
    const struct method *method = &criterion->method;
    const struct time_scales scales = method->model->type->time_scales(method, point);
    const double fastest = scales.fastest, pole = method->model->type->first_pole(method, point);
    struct search search = {
        .criterion = criterion, .point = point, .dt_hi = 0, .found = NO_CROSSING, .pace = pace};
    if (fastest == 0)
        return search.found;
    search.found.searched_to = scales.last_step;
    search.found.cut_short = scales.cut_short;
    search.dt_hi = fmin(dt_hi, search.found.searched_to);
    const double known = pace.reach > 0 ? search.dt_hi / pace.reach : 0,
                 first =
                     fmin(fmax(first_step_to_try(criterion, fastest), known), fmin(pole / 16, MAX_MAGNITUDE));
    const struct spacing spacing = {.ratio = exp2(1.0 / density),
                                    .sparse_ratio = exp2((double)SPARSE / density),
                                    .mild_to = MILD / fastest,
                                    .stiff_from = scales.stiff_from,
                                    .pole = pole > dt_lo ? pole : INFINITY,
                                    .resolved_from = 0,
                                    .resolved_to = RESOLVED_PHASE * density};
    scan_steps_from_below(&search, &spacing, first, dt_lo);
    if (isfinite(search.found.dt))
        look_back(&search, spacing.pole, dt_lo);
    return search.found;
}

double crossing_below(const struct criterion *criterion, const struct point *point, struct pace pace,
                      double dt_lo)
{
    const double dt = point->of[PARAM_DT];
    struct search search = {
        .criterion = criterion, .point = point, .dt_hi = dt, .found = NO_CROSSING, .pace = pace};
    locate_crossing(&search, fmax(dt / 2, dt_lo), (struct trial){dt, {EVALUATION_FAILS, INFINITY}});
    return fmin(search.found.dt, search.found.searched_to);
}
