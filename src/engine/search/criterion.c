#include "engine/search/criterion.h"

#include "engine/model/rounding.h"

/* A system's eigenvalues can be so sensitive that no digit holds. A failure by this share counts all the
 * same, since a step that is too small is the lesser fault. */
#define MAX_EXCUSED 0.1

double criterion_allows(const struct criterion *criterion, const struct point *point)
{
    const double exact =
        bounds_growth(criterion) ? evaluate_at(&criterion->method, QUANTITY_EXACT, point) : 1;
    return criterion_level(criterion) * fmax(1, exact);
}

static struct evaluation judge(const struct criterion *criterion, const struct cells *cells, int i,
                               double value)
{
    if (isfinite(value)) {
        const double violation = value / criterion_level(criterion) - (1 + CRITERION_ROUNDING);
        return (struct evaluation){violation > 0 ? EVALUATION_FAILS : EVALUATION_HOLDS, violation};
    }
    const struct point point = cell_point(cells, i);
    const double pole = criterion->method.model->type->first_pole(&criterion->method, &point);
    if (point.of[PARAM_DT] < pole * (1 - POLE_WIDTH))
        return (struct evaluation){EVALUATION_OVERFLOW, -INFINITY};
    return (struct evaluation){EVALUATION_POLE, INFINITY};
}

static struct request request_of(const struct criterion *criterion)
{
    return (struct request){.quantity = criterion->quantity,
                            .bound = criterion_level(criterion),
                            .bounds_transient = !criterion->ignores_transient,
                            .may_estimate = criterion->may_estimate};
}

void criterion_evaluate(const struct criterion *criterion, const struct cells *cells, struct evaluation *out)
{
    enum {
        CHUNK = 8 * BATCH
    };
    const struct request request = request_of(criterion);
    for (int first = 0; first < cells->count; first += CHUNK) {
        const struct cells chunk = cells_part(cells, first, CHUNK);
        double values[CHUNK];
        evaluate_request(&criterion->method, &request, &chunk, values);
        for (int i = 0; i < chunk.count; i++)
            out[first + i] = judge(criterion, &chunk, i, values[i]);
    }
}

void criterion_locate(const struct criterion *criterion, struct point *point)
{
    const struct request request = request_of(criterion);
    locate(&criterion->method, &request, point);
}

void criterion_evaluate_with_rounding(const struct criterion *criterion, const struct cells *cells,
                                      struct evaluation *out)
{
    const struct method *method = &criterion->method;
    const struct request request = request_of(criterion);
    double values[BATCH], errors[BATCH];
    bool estimated = false;
    evaluate_request(method, &request, cells, values);
    for (int i = 0; i < cells->count; i++)
        out[i] = judge(criterion, cells, i, values[i]);
    for (int i = 0; i < cells->count; i++) {
        if (out[i].status != EVALUATION_FAILS)
            continue;
        if (method->model->is_expensive) {
            struct point point = cell_point(cells, i);
            const struct cells one = cells_around(&point, 1);
            criterion_locate(criterion, &point);
            estimate_errors(method, &request, &one, &values[i], &errors[i]);
            errors[i] = fmin(errors[i], MAX_EXCUSED * criterion_level(criterion));
        } else if (!estimated) {
            estimate_errors(method, &request, cells, values, errors);
        }
        estimated = true;
        if (evaluation_fails(judge(criterion, cells, i, fmax(0, values[i] - errors[i]))))
            return;
        out[i] = (struct evaluation){EVALUATION_WITHIN_ROUNDING, 0};
    }
}

bool criterion_fails(const struct criterion *criterion, const struct point *point)
{
    const struct cells cells = cells_around(point, 1);
    struct evaluation evaluation = {0};
    criterion_evaluate_with_rounding(criterion, &cells, &evaluation);
    return evaluation_fails(evaluation);
}
