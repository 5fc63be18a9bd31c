#include "study/point.h"

#include <stdatomic.h>

#include "base/pool.h"
#include "base/progress.h"
#include "model/rounding.h"

void point_gather(const struct point_request *request, int64_t first, struct point_results *results)
{
    const int count = results->count = (int)MIN(POINTS_AT_ONCE, rates_rows(&request->rates) - first);
    results->first = first;
    for (int i = 0; i < count; i++)
        results->point[i] = rates_row(&request->rates, first + i);
    const struct cells cells = cells_of_points(results->point, count);
    const struct ode *ode = request->method.model->ode;
    struct method method = request->method;
    evaluate(&method, QUANTITY_RHO, &cells, results->rho);
    if (!request->brief)
        estimate_errors(&method, QUANTITY_RHO, &cells, results->rho, results->rho_error);
    observe(&method, DETAIL_RATE, &cells, results->seen);
    for (int k = 0; k < request->steps; k++) {
        struct step_results *step = &results->step[k];
        method.sweeps = request->sweeps[k];
        evaluate(&method, QUANTITY_AMPLIFICATION, &cells, step->amplification);
        if (!request->brief)
            estimate_errors(&method, QUANTITY_AMPLIFICATION, &cells, step->amplification,
                            step->amplification_error);
        if (!ode) {
            if (!request->brief)
                evaluate(&method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, step->observed);
            evaluate(&method, QUANTITY_ERROR, &cells, step->error);
            continue;
        }
        for (int i = 0; i < count; i++) {
            const struct advance advance = ode_advance(ode, &method, &results->point[i], 0, 1);
            step->observed[i] = advance.y;
            step->error[i] = advance.error;
        }
    }
}

void point_tabulate(const struct point_request *request, const struct point_sink *sink)
{
    const int64_t count = rates_rows(&request->rates);
    atomic_bool stopped = false;
    progress_start(count);
#pragma omp parallel
    {
        g_autofree struct point_results *results = g_new(struct point_results, 1);
#pragma omp for schedule(dynamic) ordered
        for (int64_t first = 0; first < count; first += POINTS_AT_ONCE) {
            if (stopped)
                continue;
            point_gather(request, first, results);
            void *formatted = sink->format(sink->context, results);
#pragma omp ordered
            if (!sink->deliver(sink->context, formatted))
                stopped = true;
        }
    }
}

struct coefficients point_coefficients(const struct point_request *request, const struct point *point)
{
    const struct cells cells = cells_around(point, 1);
    const double *of = point->of, dt = of[PARAM_DT];
    struct coefficients found = {0};
    if (request->method.model != &scalar_model)
        return found;
    if (has_coefficients(request->method.scheme))
        for (; found.count < COEFFICIENTS; found.count++)
            evaluate(&request->method, QUANTITY_ALPHA + found.count, &cells, &found.at[found.count]);
    else if (of[PARAM_A] == 0 && !is_complex_point(point))
        found.count = closed_form(request->method.scheme, of[PARAM_D] * dt, of[PARAM_R] * dt, found.at);
    return found;
}
