#include "engine/search/dt_scan.h"

#include <stdlib.h>
#include <string.h>

#include "base/progress.h"
#include "base/threads.h"
#include "engine/search/confirm.h"

enum {
    SPARSE = 4,    /* times farther apart are the steps where the scan thins */
    MIN_ROWS = 8,  /* steps that are evaluated at once; more, until they make BATCH nodes */
    ZOOM = 8,      /* nodes each way between the neighbours of a peak; BATCH where there is only one wave */
    MAX_ZOOMS = 32 /* for one peak of the lattice, which only noise uses up */
};

/* While every rate times dt is below this, the step's matrix is a few powers of dt, and changes slowly. */
#define MILD (1.0 / 16)

/* Modes are numbered by size, so they have a corner wherever two change places. Only those above this share
 * of the largest get the allowance for a cusp. The others are taken to be concave near a peak. */
#define LEADING 0.9

/* In microseconds: a thread's share of the nodes that are evaluated at once need take no longer. */
#define TIME_AT_ONCE 3e4

/* In radians, from one step to the next. */
#define PHASE_STEP 0.7

/* The relative noise in a value at the step from which rounding swamps the slow rates. It is proportional to
 * dt. */
#define NOISE_WHEN_SWAMPED 1e-4

struct scan {
    const struct site *site;
    const struct steps *steps;
    struct request request;
    double level; /* that a value passes if it fails */
    int modes;
    int zooms_left;
    struct notes *notes;
    struct obstacle found;
};

/* The values at some steps and waves, as values[row][wave][mode]. */
struct patch {
    double dt[BATCH + 2];
    int rows;
    struct wave *waves;
    int count;
    double *values;
};

/* Where a mode may rise above a node: the rows and the waves between which to look. */
struct peak {
    struct rise in_dt, in_theta;
};

struct evaluation examine_point(const struct criterion *criterion, const struct point *point)
{
    struct evaluation found = criterion_evaluate_with_rounding(criterion, point);
    if (found.status == EVALUATION_SWAMPED && try_step(criterion, *point, point->of[PARAM_DT]).fails_clearly)
        found.status = EVALUATION_FAILS;
    return found;
}

static bool is_open(const struct scan *scan)
{
    return evaluation_passes(scan->found.evaluation) && !call_must_end(scan->site->criterion->method.call);
}

static double *node(const struct scan *scan, const struct patch *patch, int row, int wave)
{
    return patch->values + ((size_t)row * patch->count + wave) * scan->modes;
}

static double share_of_step(const struct scan *scan, const struct patch *patch, int row)
{
    return patch->dt[row] / scan->site->point.of[PARAM_DT];
}

/* A node has values only if it is. */
static bool is_needed(const struct scan *scan, const struct patch *patch, int row, int wave)
{
    return patch->waves[wave].needed_from <= share_of_step(scan, patch, row);
}

/* From that row on. */
static void evaluate_rows(const struct scan *scan, struct patch *patch, int first)
{
    const struct method *method = &scan->site->criterion->method;
    if (!method->model->type->evaluate_modes) {
        struct cells cells = cells_around(&scan->site->point, patch->rows - first);
        cells_vary(&cells, PARAM_DT, patch->dt + first);
        evaluate_request(method, &scan->request, &cells, patch->values + first);
        return;
    }
    method->model->type->evaluate_modes(method, &scan->request, &scan->site->point, patch->dt + first,
                                        patch->rows - first, patch->waves, patch->count,
                                        node(scan, patch, first, 0));
}

static void note_value(const struct scan *scan, double dt, double value)
{
    if (value > scan->notes->highest) {
        scan->notes->highest = value;
        scan->notes->highest_dt = dt;
    }
}

/* Examines the nodes of a row that seem to fail, from the highest down, until one does. */
static void check_row(struct scan *scan, const struct patch *patch, int row)
{
    const double dt = patch->dt[row];
    while (is_open(scan)) {
        int top = -1;
        for (int wave = 0; wave < patch->count; wave++)
            if ((top < 0 || !(*node(scan, patch, row, wave) <= *node(scan, patch, row, top))) &&
                (patch->count == 1 || is_needed(scan, patch, row, wave)))
                top = wave;
        double *value = node(scan, patch, row, top);
        if (*value <= scan->level) {
            note_value(scan, dt, *value);
            return;
        }
        struct point point = scan->site->point;
        point.of[PARAM_DT] = dt;
        point.of[PARAM_WAVENUMBER] = patch->waves[top].theta;
        scan->found = (struct obstacle){.evaluation = examine_point(scan->site->criterion, &point),
                                        .point = point,
                                        .theta_lo = patch->waves[top - (top > 0)].theta,
                                        .theta_hi = patch->waves[top + (top < patch->count - 1)].theta,
                                        .passed = row > 0 ? patch->dt[row - 1] : 0};
        if (scan->found.evaluation.status == EVALUATION_WITHIN_ROUNDING)
            scan->notes->doubtful_from = fmin(scan->notes->doubtful_from, dt);
        *value = scan->level;
    }
}

static struct rise rise_in_dt(const struct scan *scan, const struct patch *patch, int row, int wave, int mode)
{
#define SAMPLE(k) ((struct sample){patch->dt[k], node(scan, patch, k, wave)[mode]})
    const bool is_inner = row > 0 && row < patch->rows - 1 && is_needed(scan, patch, row - 1, wave);
    const double height = is_inner ? rise_at_peak(SAMPLE(row - 1), SAMPLE(row), SAMPLE(row + 1)) : 0;
    if (height > 0)
        return (struct rise){.height = height, .first = row - 1, .last = row + 1};
    return (struct rise){.height = 0, .first = row, .last = row};
#undef SAMPLE
}

/* Whether some mode may reach the level near a node. Within a zoom, only a node that is the highest both ways
 * counts. */
static bool find_peak(const struct scan *scan, const struct patch *patch, int row, int wave, bool in_zoom,
                      struct peak *peak)
{
    const double *values = node(scan, patch, row, wave);
    const double noise =
        PEAK_ALLOWANCE * scan->level *
        fmax(CRITERION_ROUNDING, NOISE_WHEN_SWAMPED * patch->dt[row] / scan->site->scales.swamped_from);
    double farthest = scan->level;
    /* At a crossing a node is on the level, and a wave beside it may be worse. So are those that rounding
     * leaves in doubt, where a closer look would find only noise. */
    const bool holds =
        values[0] < scan->level || (values[0] == scan->level && patch->dt[row] < scan->notes->doubtful_from);
    const struct neighbours near =
        neighbours_of(patch->waves, patch->count, wave, share_of_step(scan, patch, row));
    for (int mode = 0; mode < scan->modes && holds; mode++) {
        const struct peak own = {
            rise_in_dt(scan, patch, row, wave, mode),
            rise_at_wave(patch->waves, node(scan, patch, row, 0) + mode, (size_t)scan->modes, &near)};
        /* Between the constant wave and the next, A and D are small, and a mode is close to a parabola. */
        const double in_theta = own.in_theta.height / (patch->waves[wave].theta == 0 ? PEAK_ALLOWANCE : 1),
                     rise = (own.in_dt.height + in_theta) /
                            (values[mode] >= LEADING * values[0] ? 1 : PEAK_ALLOWANCE);
        if (!(rise > noise && values[mode] + rise > farthest))
            continue;
        const bool is_below_neighbour =
            (row > 0 && node(scan, patch, row - 1, wave)[mode] > values[mode]) ||
            (row < patch->rows - 1 && node(scan, patch, row + 1, wave)[mode] > values[mode]) ||
            (wave > 0 && node(scan, patch, row, wave - 1)[mode] > values[mode]) ||
            (wave < patch->count - 1 && node(scan, patch, row, wave + 1)[mode] > values[mode]);
        if (in_zoom && is_below_neighbour)
            continue;
        farthest = values[mode] + rise;
        *peak = own;
    }
    return farthest > scan->level;
}

static double *room_for(const struct scan *scan, int rows, int count)
{
    double *values = calloc((size_t)rows * count * scan->modes, sizeof *values);
    if (!values)
        scan->site->criterion->method.call->out_of_memory = true;
    return values;
}

/* Lays a finer patch between the neighbours of a peak, and goes on with the peaks of that. */
static void zoom(struct scan *scan, const struct patch *outer, struct peak peak)
{
    struct wave waves[ZOOM] = {outer->waves[peak.in_theta.first]};
    const double dt_lo = outer->dt[peak.in_dt.first],
                 dt_hi = fmin(outer->dt[peak.in_dt.last], scan->steps->to), theta_lo = waves->theta,
                 theta_hi = outer->waves[peak.in_theta.last].theta;
    struct patch patch = {.dt = {dt_lo}, .rows = 1, .waves = waves, .count = theta_lo < theta_hi ? ZOOM : 1};
    if (dt_lo < dt_hi)
        patch.rows = scan->site->count == 1 ? BATCH : ZOOM;
    for (int row = 1; row < patch.rows; row++)
        patch.dt[row] = dt_lo + (dt_hi - dt_lo) * row / (patch.rows - 1);
    for (int i = 0; patch.count > 1 && i < ZOOM; i++)
        waves[i] = (struct wave){.theta = theta_lo + (theta_hi - theta_lo) * i / (ZOOM - 1)};
    if (scan->zooms_left-- <= 0 || !(patch.values = room_for(scan, patch.rows, patch.count)))
        return;
    evaluate_rows(scan, &patch, 0);
    for (int row = 0; row < patch.rows; row++)
        check_row(scan, &patch, row);
    for (int row = 0; row < patch.rows; row++)
        for (int wave = 0; wave < patch.count && is_open(scan); wave++)
            if (find_peak(scan, &patch, row, wave, true, &peak))
                zoom(scan, &patch, peak);
    free(patch.values);
}

static void look_between(struct scan *scan, const struct patch *patch, int row)
{
    struct peak peak;
    for (int wave = 0; wave < patch->count; wave++)
        if (is_needed(scan, patch, row, wave) && find_peak(scan, patch, row, wave, false, &peak) &&
            is_open(scan)) {
            scan->zooms_left = MAX_ZOOMS;
            zoom(scan, patch, peak);
        }
}

static double step_after(const struct scan *scan, double ratio, double sparse_ratio, double dt)
{
    const struct time_scales *scales = &scan->site->scales;
    const struct steps *steps = scan->steps;
    const double phase = dt < scales->oscillates_to ? scales->frequency * dt : 0;
    const bool is_sparse =
        steps->thins && (dt * sparse_ratio * scales->fastest_inexact <= MILD || dt >= scales->stiff_from);
    double factor = is_sparse ? sparse_ratio : ratio;
    if (phase > 0 && phase < steps->phase_to)
        factor = fmin(factor, 1 + PHASE_STEP / phase);
    /* The last step is `to` itself, and is kept clear of the one before. */
    return dt < steps->to && dt * (1 + 1.25 * (factor - 1)) > steps->to ? steps->to : dt * factor;
}

/* Examines the rows from that one on, and the peaks of the row before each. */
static void examine_rows(struct scan *scan, const struct patch *patch, int first)
{
    const double *value = patch->values;
    const bool one_value = patch->count == 1 && scan->modes == 1;
    for (int row = first; row < patch->rows; row++) {
        const bool is_in_range = patch->dt[row] <= scan->steps->to;
        /* A scalar's point is so cheap that the general tests would take longer, and most rows need none. */
        if (one_value && is_in_range && value[row] <= scan->level &&
            !(row >= 2 && value[row - 2] < value[row - 1] && value[row] <= value[row - 1])) {
            note_value(scan, patch->dt[row], value[row]);
            continue;
        }
        if (row > 0 && !scan->steps->is_glance)
            look_between(scan, patch, row - 1);
        if (is_in_range)
            check_row(scan, patch, row);
        if (!is_open(scan))
            return;
    }
}

static void scan_lattice(struct scan *scan, struct patch *patch, int at_once)
{
    const struct steps *steps = scan->steps;
    const double ratio = exp2(1.0 / steps->density), sparse_ratio = pow(ratio, SPARSE);
    /* One step past the last shows whether a peak lies just before it. */
    const bool has_one_more = steps->from < steps->to;
    int64_t reported = 0;
    double dt = steps->from;
    for (bool ended = false; !ended && is_open(scan);) {
        const int kept = patch->rows;
        while (patch->rows < kept + at_once && !ended) {
            patch->dt[patch->rows++] = dt;
            ended = dt > steps->to || !has_one_more;
            dt = step_after(scan, ratio, sparse_ratio, dt);
        }
        evaluate_rows(scan, patch, kept);
        examine_rows(scan, patch, kept);
        if (steps->progress > 0 && dt < steps->to) {
            const int64_t done =
                (int64_t)((double)steps->progress * log(dt / steps->from) / log(steps->to / steps->from));
            progress_add(done - reported);
            reported = done;
        }
        if (!has_one_more)
            look_between(scan, patch, 0);
        if (ended)
            break;
        memmove(patch->dt, patch->dt + patch->rows - 2, 2 * sizeof *patch->dt);
        memmove(patch->values, node(scan, patch, patch->rows - 2, 0),
                (size_t)2 * patch->count * scan->modes * sizeof(double));
        patch->rows = 2;
    }
    if (steps->progress > 0)
        progress_add(steps->progress - reported);
}

/* Where nodes take long, fewer go at once. Progress then shows sooner, and less work is lost past a failure.
 * The steps that are examined are the same either way. */
static int rows_at_once(const struct site *site)
{
    const struct method *method = &site->criterion->method;
    int nodes = BATCH;
    if (method->model->is_expensive) {
        struct point one = site->point;
        one.of[PARAM_WAVENUMBER] = site->waves->theta;
        const double wanted = team_size() * fmax(1, TIME_AT_ONCE / point_cost(method, &one));
        nodes =
            MIN_ROWS * (int)ceil(fmin(wanted, BATCH) / MIN_ROWS); /* which keeps the lanes' groups whole */
    }
    return nodes / site->count > MIN_ROWS ? nodes / site->count : MIN_ROWS;
}

struct obstacle scan_steps(const struct site *site, const struct steps *steps, struct notes *notes)
{
    const struct method *method = &site->criterion->method;
    struct scan scan = {.site = site,
                        .steps = steps,
                        .request = criterion_request(site->criterion),
                        .level = criterion_value(site->criterion, 0),
                        .modes = 1,
                        .notes = notes};
    if (method->model->type->count_modes)
        scan.modes = method->model->type->count_modes(method, &scan.request);
    const int at_once = rows_at_once(site);
    struct patch patch = {
        .waves = site->waves, .count = site->count, .values = room_for(&scan, at_once + 2, site->count)};
    if (patch.values)
        scan_lattice(&scan, &patch, at_once);
    free(patch.values);
    return scan.found;
}
