#include "study/point.h"

#include <stdatomic.h>

#include "base/pool.h"
#include "base/progress.h"
#include "engine/model/rounding.h"

static struct cells locate_all(const struct method *method, enum quantity quantity,
                               const struct point_results *results, struct point *worst)
{
    for (int i = 0; i < results->count; i++) {
        worst[i] = results->point[i];
        locate(method, &(struct request){.quantity = quantity}, &worst[i]);
    }
    return cells_of_points(worst, results->count);
}

static void end_stage(const struct point_request *request)
{
    if (request->reports_stages)
        progress_add(1);
}

static struct place place_of(const struct point *point)
{
    return (struct place){.state = point->of[PARAM_STATE],
                          .velocity = point->of[PARAM_VELOCITY],
                          .wavenumber = point->of[PARAM_WAVENUMBER]};
}

static struct growth worst_growth(const struct method *method, struct point point)
{
    const struct cells cells = cells_around(&point, 1);
    locate(method, &(struct request){.quantity = QUANTITY_GROWTH}, &point);
    struct growth found = {.value = evaluate_at(method, QUANTITY_GROWTH, &point),
                           .amplification = evaluate_at(method, QUANTITY_AMPLIFICATION, &point),
                           .exact = evaluate_at(method, QUANTITY_EXACT, &point),
                           .place = place_of(&point)};
    estimate_errors(method, &(struct request){.quantity = QUANTITY_AMPLIFICATION}, &cells,
                    &found.amplification, &found.amplification_error);
    return found;
}

static void gather_sweeps(const struct point_request *request, struct point_results *results)
{
    const struct method *method = &request->method;
    if (!method_iterates(method)) {
        locate_all(method, QUANTITY_AMPLIFICATION, results, results->worst);
        for (int i = 0; i < results->count; i++) {
            results->rho[i] = results->rho_error[i] = NAN;
            results->seen[i] = (struct observation){.verdict = STABMAP_UNDECIDED, .rate = NAN};
        }
        return;
    }
    const struct cells cells = locate_all(method, QUANTITY_RHO, results, results->worst);
    end_stage(request);
    evaluate(method, QUANTITY_RHO, &cells, results->rho);
    if (!request->brief)
        estimate_errors(method, &(struct request){.quantity = QUANTITY_RHO}, &cells, results->rho,
                        results->rho_error);
    observe(method, DETAIL_RATE, &cells, results->seen);
    end_stage(request);
}

static void gather_step(const struct point_request *request, const struct method *method,
                        const struct point_results *results, struct step_results *step)
{
    const struct model *model = method->model;
    struct point worst[POINTS_AT_ONCE] = {0};
    const struct cells all = cells_of_points(results->point, results->count),
                       cells = locate_all(method, QUANTITY_AMPLIFICATION, results, worst);
    evaluate(method, QUANTITY_AMPLIFICATION, &cells, step->amplification);
    if (!request->brief)
        estimate_errors(method, &(struct request){.quantity = QUANTITY_AMPLIFICATION}, &cells,
                        step->amplification, step->amplification_error);
    for (int part = 0; part < 2; part++) {
        for (int i = 0; i < results->count; i++)
            step->factor[part][i] = NAN;
        if (!request->brief && has_one_factor(method, worst))
            evaluate(method, part ? QUANTITY_STEP_IM : QUANTITY_STEP, &cells, step->factor[part]);
    }
    for (int i = 0; model->is_prediction && i < results->count; i++) {
        const struct solution end = model->type->take_step(method, &results->point[i]);
        step->observed[i] = creal(end.y);
        step->error[i] = end.uncertainty;
    }
    if (model->is_prediction)
        return;
    if (!request->brief)
        evaluate(method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, step->observed);
    evaluate(method, QUANTITY_ERROR, &cells, step->error);

    for (int i = 0; i < cells.count; i++)
        step->place[i] = place_of(&worst[i]);
    end_stage(request);
    for (int i = 0; model->has_transients && !request->brief && i < results->count; i++)
        step->growth[i] = worst_growth(method, results->point[i]);
    end_stage(request);
    if (model->has_transients && !request->brief)
        evaluate(method, QUANTITY_TRANSIENT, &all, step->transient);
    end_stage(request);
}

void point_gather(const struct point_request *request, int64_t first, struct point_results *results)
{
    const int count = results->count = (int)MIN(POINTS_AT_ONCE, rates_rows(&request->rates) - first);
    struct method method = request->method;
    results->first = first;
    for (int i = 0; i < count; i++)
        results->point[i] = rates_row(&request->rates, first + i);
    gather_sweeps(request, results);
    const struct cells cells = cells_of_points(results->point, count);
    if (!request->brief)
        evaluate(&method, QUANTITY_EXACT, &cells, results->exact);
    end_stage(request);
    for (int k = 0; k < request->steps; k++) {
        method.sweeps = request->sweeps[k];
        gather_step(request, &method, results, &results->step[k]);
    }
}

void point_tabulate(const struct point_request *request, const struct point_sink *sink)
{
    const int64_t count = rates_rows(&request->rates);
    atomic_bool stopped = false;
    progress_start(count);
#pragma omp parallel if (count > POINTS_AT_ONCE)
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
    const struct model *model = request->method.model;
    if (!model->has_scalar_factor || model->is_prediction || !method_iterates(&request->method))
        return found;
    if (has_coefficients(request->method.scheme))
        for (; found.count < COEFFICIENTS; found.count++)
            evaluate(&request->method, QUANTITY_ALPHA + found.count, &cells, &found.at[found.count]);
    else if (of[PARAM_A] == 0 && !is_complex_point(point)) {
        const double d = of[PARAM_D] * dt, r = of[PARAM_R] * dt;
        found.of_linear = linear_closed_form(request->method.scheme, d, r, &found.at[0], &found.at[1]);
        found.count = found.of_linear ? 2 : closed_form(request->method.scheme, d, r, found.at);
    }
    return found;
}
