#include "study/survey.h"

#include <glib.h>
#include <stdatomic.h>

/* One thread's share. */
struct worker {
    double *analytic, *observed;
    uint8_t *outcome;
    struct findings findings;
};

static struct row scan_row(const struct survey *survey, const double *x, int j, struct worker *worker)
{
    const int nx = survey->window.nx;
    const double y = axis_centre(&survey->window.y, j, survey->window.ny);
    if (worker->observed)
        survey->observed.at(&survey->observed, x, &y, 0, nx, worker->observed);
    if (worker->analytic) {
        survey->analytic.at(&survey->analytic, x, &y, 0, nx, worker->analytic);
        const double bound = survey->comparison == COMPARE_VERDICT ? 1 : NEUTRAL_GROWTH;
        int good = 0;
        for (int i = 0; i < nx; i++)
            good += worker->analytic[i] < bound;
        worker->findings.analytic_good += good;
    }
    for (int i = 0; worker->outcome && worker->analytic && worker->observed && i < nx; i++) {
        const struct cell_report cell = {x[i], y, worker->analytic[i], worker->observed[i], 0};
        worker->outcome[i] =
            (uint8_t)tally_add(&worker->findings.tally, survey->comparison, survey->band, cell);
    }
    return (struct row){j, x, y, worker->analytic, worker->observed, worker->outcome};
}

static void hand_over(const struct survey *survey, const struct row *row, atomic_bool *stopped)
{
    if (survey->take && !survey->take(survey->context, row))
        *stopped = true;
}

struct findings survey_run(const struct survey *survey)
{
    const int nx = survey->window.nx, ny = survey->window.ny;
    g_autofree double *x = g_new(double, nx);
    for (int i = 0; i < nx; i++)
        x[i] = axis_centre(&survey->window.x, i, nx);
    struct findings all = {0};
    atomic_bool stopped = false;
#pragma omp parallel
    {
        struct worker worker = {.analytic = survey->analytic.at ? g_new(double, nx) : NULL,
                                .observed = survey->observed.at ? g_new(double, nx) : NULL,
                                .outcome =
                                    survey->analytic.at && survey->observed.at ? g_new(uint8_t, nx) : NULL};
#pragma omp for schedule(dynamic) ordered
        for (int j = 0; j < (survey->ordered ? ny : 0); j++) {
            if (stopped)
                continue;
            const struct row row = scan_row(survey, x, j, &worker);
#pragma omp ordered
            hand_over(survey, &row, &stopped);
        }
#pragma omp for schedule(dynamic)
        for (int j = 0; j < (survey->ordered ? 0 : ny); j++) {
            if (stopped)
                continue;
            const struct row row = scan_row(survey, x, j, &worker);
            hand_over(survey, &row, &stopped);
        }
#pragma omp critical
        {
            tally_merge(&all.tally, &worker.findings.tally);
            all.analytic_good += worker.findings.analytic_good;
        }
        g_free(worker.analytic);
        g_free(worker.observed);
        g_free(worker.outcome);
    }
    return all;
}
