#include "study/survey.h"

#include <stdatomic.h>

#include "base/pool.h"
#include "base/progress.h"
#include "scan/evaluate.h"

/* One thread's share. */
struct worker {
    double *analytic, *observed;
    struct observation *seen;
    uint8_t *outcome, *spare;
    struct findings findings;
};

static void observe_row(const struct function *function, const struct row *row, struct worker *worker)
{
    if (function->at) {
        function->at(function, row->x, &row->y, 0, row->count, worker->observed);
        return;
    }
    g_assert(function->watch);
    function->watch(function, row->x, row->y, row->count, worker->seen);
    for (int i = 0; i < row->count; i++) {
        worker->observed[i] = observation_value(&worker->seen[i], function->quantity);
        worker->findings.converging += worker->seen[i].verdict == STABMAP_CONVERGES;
        worker->findings.leapt += worker->seen[i].leapt;
    }
}

static struct row scan_row(const struct survey *survey, const double *x, int j, struct worker *worker)
{
    const int nx = survey->window.nx;
    const double y = axis_centre(&survey->window.y, j, survey->window.ny),
                 bound = survey->bound > 0                       ? survey->bound
                         : survey->comparison == COMPARE_VERDICT ? 1
                                                                 : NEUTRAL_GROWTH;
    const double *values = survey->observed_is_value ? worker->observed : worker->analytic;
    const struct row row = {
        j, nx, x, y, worker->analytic, worker->observed, values, worker->seen, worker->outcome};
    if (row.observed)
        observe_row(&survey->observed, &row, worker);
    if (row.analytic) {
        survey->analytic.at(&survey->analytic, x, &y, 0, nx, worker->analytic);
        for (int i = 0; i < nx; i++)
            worker->findings.analytic_good += row.analytic[i] < bound;
    }
    if (row.analytic && row.observed)
        for (int i = 0; i < nx; i++) {
            const struct cell_report cell = {x[i], y, row.analytic[i], row.observed[i], 0};
            worker->outcome[i] =
                (uint8_t)tally_add(&worker->findings.tally, survey->comparison, survey->band, cell);
        }
    if (survey->cells || survey->brush.painting == PAINT_TEST) {
        uint8_t *cells = survey->cells ? survey->cells + (size_t)j * nx : worker->spare;
        paint_row(&survey->brush, bound, &row, cells);
        for (int i = 0; i < nx; i++)
            if (cells[i] >= RAMP)
                worker->findings.inks[cells[i]]++;
    }
    worker->findings.cells += nx;
    progress_add(1);
    return row;
}

struct findings survey_run(const struct survey *survey)
{
    const struct sink *sink = survey->sink;
    const int nx = survey->window.nx, ny = survey->window.ny;
    g_autofree double *x = g_new(double, nx);
    for (int i = 0; i < nx; i++)
        x[i] = axis_centre(&survey->window.x, i, nx);
    struct findings all = {0};
    atomic_bool stopped = false;
#pragma omp parallel
    {
        g_autoptr(Pool) pool = pool_new();
        struct worker worker = {.analytic = survey->analytic.at ? POOL_NEW(pool, double, nx) : NULL,
                                .observed = survey->observed.context ? POOL_NEW(pool, double, nx) : NULL,
                                .seen =
                                    survey->observed.watch ? POOL_NEW(pool, struct observation, nx) : NULL,
                                .spare = POOL_NEW(pool, uint8_t, nx)};
        worker.outcome = worker.analytic && worker.observed ? POOL_NEW(pool, uint8_t, nx) : NULL;
        if (sink && sink->ordered) { // NOLINT(bugprone-branch-clone): the branches differ in their pragmas
#pragma omp for schedule(dynamic) ordered
            for (int j = 0; j < ny; j++)
                if (!stopped) {
                    const struct row row = scan_row(survey, x, j, &worker);
#pragma omp ordered
                    if (!sink->take(sink->context, survey->place, &row))
                        stopped = true;
                }
        } else {
#pragma omp for schedule(dynamic)
            for (int j = 0; j < ny; j++)
                if (!stopped) {
                    const struct row row = scan_row(survey, x, j, &worker);
                    if (sink && !sink->take(sink->context, survey->place, &row))
                        stopped = true;
                }
        }
#pragma omp critical
        findings_merge(&all, &worker.findings);
    }
    return all;
}

void findings_merge(struct findings *into, const struct findings *from)
{
    tally_merge(&into->tally, &from->tally);
    into->cells += from->cells;
    into->analytic_good += from->analytic_good;
    into->converging += from->converging;
    into->leapt += from->leapt;
    for (int ink = RAMP; ink < INKS; ink++)
        into->inks[ink] += from->inks[ink];
}
