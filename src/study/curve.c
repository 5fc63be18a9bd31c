#include "study/curve.h"

#include "base/progress.h"
#include "engine/model/rounding.h"

enum {
    MARKS = 12 /* along a range */
};

bool curve_marks(const struct curve_request *request, int i, unsigned k)
{
    const unsigned stride = request->along < PARAMETERS ? MAX(request->cases[i].points->len / MARKS, 1) : 1;
    return k % stride == (1 + 2 * (unsigned)i) * stride / (2 * (unsigned)request->count);
}

/* A real step is set against exp((a + d + r) dt), so a system has no observed error. */
static double observed_error(enum show show, const struct method *method, const struct point *point)
{
    if (!method->model->has_scalar_factor ||
        isnan(evaluate_at(method, QUANTITY_OBSERVED_AMPLIFICATION, point)))
        return NAN;
    const double *of = point->of,
                 frequency = (of[PARAM_A_IM] + of[PARAM_D_IM] + of[PARAM_R_IM]) * of[PARAM_DT];
    const double complex y = evaluate_at(method, QUANTITY_OBSERVED_STEP, point) +
                             I * evaluate_at(method, QUANTITY_OBSERVED_STEP_IM, point);
    return show == SHOW_PHASE_ERROR ? phase_error(y, frequency)
                                    : cabs(y - cexp(growth_rate(point) * of[PARAM_DT] + I * frequency));
}

static double observed_value(enum show show, const struct method *method, const struct point *point)
{
    if (shows_an_error(show))
        return observed_error(show, method, point);
    if (show == SHOW_AMPLIFICATION)
        return evaluate_at(method, QUANTITY_OBSERVED_AMPLIFICATION, point);
    const struct cells cells = cells_around(point, 1);
    struct observation seen;
    observe(method, DETAIL_RATE, &cells, &seen);
    return show == SHOW_RHO || isnan(seen.rate) ? seen.rate : sweeps_per_digit(seen.rate);
}

static struct curve_value value_at(const struct curve_request *request, int i, unsigned k)
{
    const struct curve_point *at = curve_point_at(&request->cases[i], k);
    const struct request asked = {.quantity = show_specs[request->show].analytic};
    const struct cells cells = cells_around(&at->point, 1);
    struct curve_value found = {.value = evaluate_request_at(&at->method, &asked, &at->point),
                                .observed = NAN};
    estimate_errors(&at->method, &asked, &cells, &found.value, &found.error);
    if (!at->method.model->is_expensive || curve_marks(request, i, k))
        found.observed = observed_value(request->show, &at->method, &at->point);
    return found;
}

struct curve_value **curve_run(Pool *pool, const struct curve_request *request)
{
    struct curve_value **all = POOL_NEW(pool, struct curve_value *, request->count);
    int64_t total = 0;
    for (int i = 0; i < request->count; i++)
        total += request->cases[i].points->len;
    progress_start(total);
    for (int i = 0; i < request->count; i++) {
        const unsigned count = request->cases[i].points->len;
        all[i] = POOL_NEW(pool, struct curve_value, count);
#pragma omp parallel for schedule(dynamic)
        for (unsigned k = 0; k < count; k++) {
            all[i][k] = value_at(request, i, k);
            progress_add(1);
        }
    }
    return all;
}
