#include "study/map/raster.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/progress.h"
#include "base/threads.h"
#include "numerics/point/quantity.h"

/* One thread's share. */
struct worker {
    double *analytic, *observed, *other;
    struct observation *seen;
    uint8_t *outcome, *spare;
    struct counts counts;
};

static void fill_observed(const struct function *function, const struct row *row, struct worker *worker)
{
    if (!function->observe_row) {
        function->at(function, row->x, &row->y, 0, row->count, worker->observed);
        return;
    }
    function->observe_row(function, row->x, row->y, row->count, worker->seen);
    for (int i = 0; i < row->count; i++) {
        worker->observed[i] = observation_value(&worker->seen[i], function->quantity);
        worker->counts.converging += worker->seen[i].verdict == STABMAP_CONVERGES;
        worker->counts.squared += worker->seen[i].squared;
    }
}

/* Whether two values differ only because the analytic one has lost its digits, so that there is nothing to
 * compare. */
static bool is_lost_in_rounding(const struct raster *raster, const struct cell_report *cell)
{
    const struct function *function = &raster->analytic_error;
    double error = 0;
    if (!function->at || !(value_gap(cell) > VALUE_TOLERANCE))
        return false;
    function->at(function, &cell->x, &cell->y, 0, 1, &error);
    return fabs(cell->observed - cell->analytic) <= error;
}

static void count_undefined(const struct raster *raster, const struct row *row, struct worker *worker)
{
    const struct function *other = &raster->undefined_where;
    double *own = other->at ? worker->other : NULL;
    const double *values = own ? own : row->analytic;
    if (own)
        other->at(other, row->x, &row->y, 0, row->count, own);
    for (int i = 0; values && i < row->count; i++)
        worker->counts.undefined += !isfinite(values[i]);
    for (int i = 0; !values && row->seen && i < row->count; i++)
        worker->counts.undefined +=
            row->seen[i].verdict == STABMAP_SINGULAR || row->seen[i].verdict == STABMAP_OVERFLOW;
}

static struct row scan_row(const struct raster *raster, const double *x, int j, struct worker *worker)
{
    const int nx = raster->window.nx;
    const double y = axis_centre(&raster->window.y, j, raster->window.ny),
                 usual_bound = raster->comparison == COMPARE_VERDICT ? 1 : NEUTRAL_GROWTH,
                 bound = raster->bound > 0 ? raster->bound : usual_bound;
    const double *values = raster->observed_is_value ? worker->observed : worker->analytic;
    const struct row row = {.j = j,
                            .count = nx,
                            .x = x,
                            .y = y,
                            .analytic = worker->analytic,
                            .observed = worker->observed,
                            .values = values,
                            .seen = worker->seen,
                            .outcome = worker->outcome};
    if (row.observed)
        fill_observed(&raster->observed, &row, worker);
    if (row.analytic) {
        raster->analytic.at(&raster->analytic, x, &y, 0, nx, worker->analytic);
        for (int i = 0; i < nx; i++)
            worker->counts.analytic_good += row.analytic[i] < bound;
    }
    if (row.analytic && row.observed)
        for (int i = 0; i < nx; i++) {
            struct cell_report cell = {
                .x = x[i], .y = y, .analytic = row.analytic[i], .observed = row.observed[i], .badness = 0};
            if (is_lost_in_rounding(raster, &cell))
                cell.observed = NAN;
            worker->outcome[i] =
                (uint8_t)tally_add(&worker->counts.tally, raster->comparison, raster->band, cell);
        }
    if (raster->cells || raster->classifier.classification == CLASSIFY_TEST) {
        uint8_t *cells = raster->cells ? raster->cells + (size_t)j * nx : worker->spare;
        classify_row(&raster->classifier, bound, &row, cells);
        for (int i = 0; i < nx; i++)
            if (cells[i] >= RAMP)
                worker->counts.classes[cells[i]]++;
    }
    if (raster->recorder.record)
        raster->recorder.record(raster->recorder.context, raster, &row);
    count_undefined(raster, &row, worker);
    worker->counts.cells += nx;
    progress_add(1);
    return row;
}

/* Returns the one block of memory that holds its arrays, or NULL if there is none to be had. */
static void *start_worker(const struct raster *raster, struct worker *worker)
{
    const size_t nx = (size_t)raster->window.nx;
    struct observation *block = calloc(nx, sizeof *block + 3 * sizeof(double) + 2);
    if (!block)
        return NULL;
    double *numbers = (double *)(block + nx);
    uint8_t *bytes = (uint8_t *)(numbers + 3 * nx);
    *worker = (struct worker){.analytic = raster->analytic.at ? numbers : NULL,
                              .observed = raster->observed.context ? numbers + nx : NULL,
                              .other = numbers + 2 * nx,
                              .seen = raster->observed.observe_row ? block : NULL,
                              .outcome = raster->analytic.at && raster->observed.context ? bytes : NULL,
                              .spare = bytes + nx};
    return block;
}

bool raster_scan(const struct raster *raster, struct counts *counts)
{
    const struct sink *sink = raster->sink;
    const int nx = raster->window.nx, ny = raster->window.ny;
    double *x = malloc(nx * sizeof *x);
    if (!x)
        return false;
    for (int i = 0; i < nx; i++)
        x[i] = axis_centre(&raster->window.x, i, nx);
    struct counts all = {0};
    atomic_bool stopped = false, has_memory = true;
#pragma omp parallel num_threads(team_size())
    {
        struct worker worker = {0};
        void *block = start_worker(raster, &worker);
        if (!block) {
            has_memory = false;
            stopped = true;
        }
        if (sink && sink->ordered) { // NOLINT(bugprone-branch-clone): the branches differ in their pragmas
#pragma omp for schedule(dynamic) ordered
            for (int j = 0; j < ny; j++)
                if (block && !stopped) {
                    const struct row row = scan_row(raster, x, j, &worker);
#pragma omp ordered
                    if (!sink->take(sink->context, raster->place, &row))
                        stopped = true;
                }
        } else {
#pragma omp for schedule(dynamic)
            for (int j = 0; j < ny; j++)
                if (block && !stopped) {
                    const struct row row = scan_row(raster, x, j, &worker);
                    if (sink && !sink->take(sink->context, raster->place, &row))
                        stopped = true;
                }
        }
#pragma omp critical
        counts_merge(&all, &worker.counts);
        free(block);
    }
    free(x);
    *counts = all;
    return has_memory;
}

void counts_merge(struct counts *into, const struct counts *from)
{
    tally_merge(&into->tally, &from->tally);
    into->cells += from->cells;
    into->analytic_good += from->analytic_good;
    into->undefined += from->undefined;
    into->converging += from->converging;
    into->squared += from->squared;
    for (int cell_class = RAMP; cell_class < CLASSES; cell_class++)
        into->classes[cell_class] += from->classes[cell_class];
}
