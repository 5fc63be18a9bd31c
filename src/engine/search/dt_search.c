#include "engine/search/dt_search.h"

#include <stdlib.h>

#include "base/maximise.h"
#include "base/progress.h"

/* Steps for each doubling of dt. A line has one wave. On a plane of steps and waves, D is dt times a function
 * of theta, so the waves between them sample each doubling many times over. */
enum {
    LINE_DENSITY = 16,
    PLANE_DENSITY = 4,
    /* Looking back covers the steps within this factor below a crossing, at these densities. */
    LOOK_BACK = 4,
    LINE_LOOK_BACK_DENSITY = 128,
    PLANE_LOOK_BACK_DENSITY = 16,
    MAX_EXCHANGES = 100, /* used up only along a thin ridge of transient growth: see docs/method.md */
    MAX_HALVINGS = 128   /* of a step that fails, after which every step is taken to */
};

/* The first step, times the fastest rate. Spurious growth can come and go far below 1 / rate. */
#define FIRST_STEP_FOR_RHO (1.0 / 16)
#define FIRST_STEP_FOR_GROWTH (1.0 / 4096)

/* The steps follow the turns of the reaction's exponential up to a phase of so many radians, and for the
 * second figure below a crossing. */
#define RESOLVED_PHASE 128
#define LOOK_BACK_PHASE 4096

/* The share of the way to the next sampled wave at which the slope in theta is tested. A peak that is nearer
 * still is higher by about the square of this. */
#define JUST_BESIDE (1.0 / 1024)

struct search {
    struct site site;
    double dt_lo, dt_hi; /* the second falls to each obstacle that is found */
    struct crossing found;
    bool scans, looks_back; /* over all the steps; and more densely below a crossing */
};

double first_step_to_try(const struct criterion *criterion, double fastest)
{
    return (bounds_rho(criterion) ? FIRST_STEP_FOR_RHO : FIRST_STEP_FOR_GROWTH) / fastest;
}

static struct evaluation evaluate_point(const struct criterion *criterion, const struct point *point)
{
    const struct cells cells = cells_around(point, 1);
    struct evaluation found = {0};
    criterion_evaluate(criterion, &cells, &found);
    return found;
}

struct wave_search {
    const struct criterion *criterion;
    struct point point;
};

static double violation_at_wave(void *context, double theta)
{
    struct wave_search *search = context;
    search->point.of[PARAM_WAVENUMBER] = theta;
    return evaluate_point(search->criterion, &search->point).violation;
}

/* Moves a failure to the worst wave between its neighbours, whose crossing is usually the least. */
static void move_to_worst_wave(const struct criterion *criterion, struct obstacle *obstacle)
{
    struct wave_search search = {criterion, obstacle->point};
    const struct sample top = {obstacle->point.of[PARAM_WAVENUMBER], obstacle->evaluation.violation};
    if (obstacle->evaluation.status != EVALUATION_FAILS ||
        !(obstacle->theta_lo < top.x && top.x < obstacle->theta_hi))
        return;
    const struct sample left = {obstacle->theta_lo, violation_at_wave(&search, obstacle->theta_lo)},
                        right = {obstacle->theta_hi, violation_at_wave(&search, obstacle->theta_hi)};
    const struct sample worst =
        maximise(violation_at_wave, &search, left, top, right, fmax(CRITERION_ROUNDING, 1e-3 * top.value), 0);
    if (isfinite(worst.value)) {
        obstacle->point.of[PARAM_WAVENUMBER] = worst.x;
        obstacle->evaluation.violation = worst.value;
    }
}

/* Narrows the steps from `lo`, which holds, to the obstacle, by the Illinois form of regula falsi with every
 * third step a bisection. Returns the last that holds. No allowance is made for rounding, since that would
 * make the step too large. */
static double narrow(const struct criterion *criterion, struct sample lo, struct obstacle *obstacle)
{
    struct point point = obstacle->point;
    struct sample hi = {point.of[PARAM_DT], obstacle->evaluation.violation};
    for (int k = 1, last_side = 0;
         hi.x - lo.x > CROSSING_PRECISION * hi.x && !call_must_end(criterion->method.call); k++) {
        const double clearance = CROSSING_PRECISION * hi.x / 4,
                     share = k % 3 == 0 || !isfinite(hi.value) ? 0.5 : lo.value / (lo.value - hi.value);
        point.of[PARAM_DT] = fmin(fmax(lo.x + share * (hi.x - lo.x), lo.x + clearance), hi.x - clearance);
        const struct evaluation fresh = evaluate_point(criterion, &point);
        const int side = fresh.status == EVALUATION_HOLDS ? -1 : 1;
        *(side < 0 ? &lo : &hi) = (struct sample){point.of[PARAM_DT], fresh.violation};
        if (side > 0)
            obstacle->evaluation = fresh;
        if (side == last_side)
            (side < 0 ? &hi : &lo)->value /= 2;
        last_side = side;
    }
    return lo.x;
}

/* The step at which the obstacle starts, along its own wave. */
static double start_of(const struct search *search, struct obstacle *obstacle)
{
    const struct criterion *criterion = search->site.criterion;
    const double dt = obstacle->point.of[PARAM_DT];
    struct point point = obstacle->point;
    for (double halvings = 1.0 / LINE_LOOK_BACK_DENSITY;
         halvings <= MAX_HALVINGS && point.of[PARAM_DT] > search->dt_lo;
         halvings *= 2) { // NOLINT(cert-flp30-c,clang-analyzer-security.FloatLoopCounter): exact
        point.of[PARAM_DT] = fmax(dt * exp2(-halvings), search->dt_lo);
        const struct evaluation found = evaluate_point(criterion, &point);
        if (found.status == EVALUATION_HOLDS)
            return narrow(criterion, (struct sample){point.of[PARAM_DT], found.violation}, obstacle);
        obstacle->point = point;
        obstacle->evaluation = found;
    }
    return search->dt_lo;
}

/* Makes the obstacle the end of the steps that remain. Returns whether there was one. */
static bool take(struct search *search, struct obstacle obstacle)
{
    if (evaluation_passes(obstacle.evaluation))
        return false;
    const bool is_swamped = obstacle.evaluation.status == EVALUATION_SWAMPED;
    move_to_worst_wave(search->site.criterion, &obstacle);
    if (is_swamped)
        search->dt_hi =
            fmax(search->dt_lo, obstacle.passed > 0 ? obstacle.passed : obstacle.point.of[PARAM_DT] / 2);
    else
        search->dt_hi = start_of(search, &obstacle);
    if (evaluation_fails(obstacle.evaluation)) {
        search->found.dt = search->dt_hi;
        search->found.theta = obstacle.point.of[PARAM_WAVENUMBER];
    } else {
        search->found.searched_to = search->dt_hi;
        search->found.cut_short = true;
    }
    return true;
}

/* Tries the steps just below the last one more densely. */
static struct obstacle look_back(struct search *search, const struct site *site)
{
    const double phase = site->scales.frequency * search->dt_hi;
    struct steps steps = {.from = fmax(search->dt_lo, search->dt_hi / LOOK_BACK),
                          .to = search->dt_hi,
                          .density = site->count > 1 ? PLANE_LOOK_BACK_DENSITY : LINE_LOOK_BACK_DENSITY,
                          .phase_to = RESOLVED_PHASE};
    /* On a line, each of the last turns is followed, unless they are finer than the crossing's precision. */
    if (site->count == 1 && phase > 0 && search->dt_hi < site->scales.oscillates_to) {
        steps.from = fmax(steps.from, steps.to * (1 - LOOK_BACK_PHASE / phase));
        steps.phase_to = phase * CROSSING_PRECISION < 1 ? INFINITY : 0;
    }
    return scan_steps(site, &steps, &search->found.notes);
}

/* A failure at the last step, just beside the wave that sets it. Towards its least step a window of failure
 * grows so narrow that the sampled waves may show no sign of it. They must all hold at that step, so that
 * they bracket the worst wave. */
static struct obstacle beside_active_wave(const struct search *search)
{
    const struct site *site = &search->site;
    const double theta = search->found.theta, share = search->dt_hi / site->point.of[PARAM_DT];
    double sampled[2] = {theta, theta}; /* the next wave on each side, if there is one */
    for (const struct wave *wave = site->waves; wave < site->waves + site->count; wave++) {
        if (wave->needed_from <= share && wave->theta < theta)
            sampled[0] = wave->theta;
        if (wave->needed_from <= share && wave->theta > theta && sampled[1] == theta)
            sampled[1] = wave->theta;
    }
    struct obstacle found = {.point = site->point};
    found.point.of[PARAM_DT] = search->dt_hi;
    for (int side = 0; side < 2 && evaluation_passes(found.evaluation); side++) {
        if (sampled[side] == theta)
            continue;
        found.point.of[PARAM_WAVENUMBER] = theta + JUST_BESIDE * (sampled[side] - theta);
        found.theta_lo = fmin(theta, sampled[side]);
        found.theta_hi = fmax(theta, sampled[side]);
        found.evaluation = examine_point(site->criterion, &found.point);
    }
    return found;
}

/* Some failure at the last step or below it. On a plane, the other waves at that step come first. */
static struct obstacle next_obstacle(struct search *search)
{
    struct site line = search->site;
    struct obstacle found = {0};
    if (line.count > 1) {
        const struct steps last = {.from = search->dt_hi, .to = search->dt_hi, .density = PLANE_DENSITY};
        found = scan_steps(&search->site, &last, &search->found.notes);
        if (evaluation_passes(found.evaluation) && search->found.dt == search->dt_hi)
            found = beside_active_wave(search);
    }
    if (!evaluation_passes(found.evaluation) || !search->looks_back || search->found.dt != search->dt_hi)
        return found;
    if (line.count > 1)
        found = look_back(search, &search->site);
    line.waves = &(struct wave){.theta = search->found.theta};
    line.count = 1;
    return evaluation_passes(found.evaluation) ? look_back(search, &line) : found;
}

static struct search start_search(const struct criterion *criterion, const struct point *point, double dt_lo,
                                  double dt_hi)
{
    const struct method *method = &criterion->method;
    struct search search = {.site = {.criterion = criterion,
                                     .point = *point,
                                     .scales = method->model->type->time_scales(method, point)},
                            .dt_lo = dt_lo,
                            .found = {.dt = INFINITY, .searched_to = MAX_MAGNITUDE, .notes = NO_NOTES}};
    if (search.site.scales.fastest > 0) {
        search.found.searched_to = search.site.scales.last_step;
        search.found.cut_short = search.site.scales.cut_short;
        search.dt_hi = fmin(dt_hi, search.found.searched_to);
    }
    return search;
}

/* From the mild steps up. They start at a power of two, so that they do not depend on the fastest rate. */
static struct steps rising_steps(const struct search *search, int density)
{
    const double mild =
        fmin(first_step_to_try(search->site.criterion, search->site.scales.fastest), search->dt_hi);
    return (struct steps){.from = fmax(ldexp(1, ilogb(mild)), search->dt_lo),
                          .to = search->dt_hi,
                          .density = density,
                          .thins = true,
                          .phase_to = RESOLVED_PHASE};
}

/* The exchange method: each obstacle lowers the last step, until none is left below it. */
static void exchange(struct search *search, int64_t progress)
{
    struct site *site = &search->site;
    struct steps steps = rising_steps(search, site->count > 1 ? PLANE_DENSITY : LINE_DENSITY);
    steps.progress = progress;
    bool lowered = (search->scans && take(search, scan_steps(site, &steps, &search->found.notes))) ||
                   search->found.dt == search->dt_hi;
    for (int round = 0; lowered && round < MAX_EXCHANGES && search->dt_hi > search->dt_lo; round++) {
        const double before = search->dt_hi;
        lowered = take(search, next_obstacle(search)) && search->dt_hi < before;
    }
}

/* A pole is an obstacle even if nothing fails beside it. It is met first by the longest wave. */
static void take_pole(struct search *search)
{
    const struct method *method = &search->site.criterion->method;
    const double pole = method->model->type->first_pole(method, &search->site.point),
                 theta = search->site.point.of[PARAM_WAVENUMBER];
    if (!(pole > search->dt_lo && pole <= search->dt_hi))
        return;
    search->found.dt = search->dt_hi = fmax(search->dt_lo, pole * (1 - CROSSING_PRECISION));
    search->found.theta = theta == THE_WORST ? 0 : theta;
}

static struct crossing run(struct search *search, int64_t progress)
{
    struct site *site = &search->site;
    const struct method *method = &site->criterion->method;
    const struct request request = criterion_request(site->criterion);
    struct wave one = {.theta = site->point.of[PARAM_WAVENUMBER]}, *laid = NULL;
    take_pole(search);
    if (!(search->dt_hi > 0 && search->dt_hi >= search->dt_lo)) {
        progress_add(progress);
        return search->found;
    }
    site->point.of[PARAM_DT] = search->dt_hi;
    site->waves = &one;
    site->count = 1;
    if (is_worst_over(method->model, &site->point, PARAM_WAVENUMBER)) {
        site->waves = laid = malloc(MAX_WAVES * sizeof *laid);
        if (!laid) {
            method->call->out_of_memory = true;
            return search->found;
        }
        site->count = method->model->type->lay_waves(method, &request, &site->point, laid);
    }
    exchange(search, progress);
    free(laid);
    site->waves = NULL;
    return search->found;
}

struct crossing first_crossing(const struct criterion *criterion, const struct point *point, double dt_lo,
                               double dt_hi, int64_t progress)
{
    struct search search = start_search(criterion, point, dt_lo, dt_hi);
    search.scans = true;
    return run(&search, progress);
}

struct crossing crossing_below(const struct criterion *criterion, const struct point *point, double dt_lo)
{
    struct search search = start_search(criterion, point, dt_lo, point->of[PARAM_DT]);
    take(&search, (struct obstacle){.evaluation = evaluate_point(criterion, point), .point = *point});
    search.dt_hi = fmin(search.dt_hi, search.found.searched_to);
    search.scans = search.looks_back = true;
    return run(&search, 0);
}

struct crossing look_back_from(const struct criterion *criterion, const struct point *point, double theta,
                               double dt_lo)
{
    struct search search = start_search(criterion, point, dt_lo, point->of[PARAM_DT]);
    search.found.dt = point->of[PARAM_DT];
    search.found.theta = theta;
    search.looks_back = true;
    return run(&search, 0);
}

double some_failing_step(const struct criterion *criterion, const struct point *point, double dt_lo,
                         double dt_hi)
{
    struct search search = start_search(criterion, point, dt_lo, dt_hi);
    const double theta = point->of[PARAM_WAVENUMBER];
    if (!(search.dt_hi > dt_lo))
        return INFINITY;
    search.site.point.of[PARAM_DT] = search.dt_hi;
    search.site.waves = &(struct wave){.theta = theta == THE_WORST ? M_PI : theta};
    search.site.count = 1;
    struct steps steps = rising_steps(&search, 1);
    steps.phase_to = 0;
    steps.is_glance = true;
    const struct obstacle found = scan_steps(&search.site, &steps, &search.found.notes);
    return evaluation_fails(found.evaluation) ? found.point.of[PARAM_DT] : INFINITY;
}
