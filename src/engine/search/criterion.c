#include "engine/search/criterion.h"

#include "engine/model/rounding.h"

/* Eigenvalues can be so sensitive that no digit holds. A value whose error is more than this share of the
 * bound cannot be excused as rounding, since a step that is too large is the worse fault. */
#define MAX_EXCUSED 0.1

double criterion_allows(const struct criterion *criterion, const struct point *point)
{
    const struct request request = {.quantity = QUANTITY_EXACT,
                                    .allows_fastest_wave = criterion->allows_fastest_wave};
    const double exact =
        bounds_growth(criterion) ? evaluate_request_at(&criterion->method, &request, point) : 1;
    return criterion_level(criterion) * fmax(1, exact);
}

static struct evaluation judge(const struct criterion *criterion, const struct cells *cells, int i,
                               double value)
{
    if (isfinite(value)) {
        const double violation = criterion_violation_of(criterion, value);
        return (struct evaluation){violation > 0 ? EVALUATION_FAILS : EVALUATION_HOLDS, violation};
    }
    const struct point point = cell_point(cells, i);
    const double pole = criterion->method.model->type->first_pole(&criterion->method, &point);
    if (point.of[PARAM_DT] < pole * (1 - POLE_WIDTH))
        return (struct evaluation){EVALUATION_OVERFLOW, -INFINITY};
    return (struct evaluation){EVALUATION_POLE, INFINITY};
}

struct request criterion_request(const struct criterion *criterion)
{
    return (struct request){.quantity = criterion->quantity,
                            .bound = criterion_level(criterion),
                            .bounds_transient = !criterion->ignores_transient,
                            .allows_fastest_wave = criterion->allows_fastest_wave};
}

struct request criterion_transient_request(const struct criterion *criterion)
{
    struct request request = criterion_request(criterion);
    request.quantity = QUANTITY_TRANSIENT;
    return request;
}

void criterion_evaluate(const struct criterion *criterion, const struct cells *cells, struct evaluation *out)
{
    enum {
        CHUNK = 8 * BATCH
    };
    const struct request request = criterion_request(criterion);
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
    const struct request request = criterion_request(criterion);
    locate(&criterion->method, &request, point);
}

struct evaluation criterion_evaluate_with_rounding(const struct criterion *criterion,
                                                   const struct point *point)
{
    const struct method *method = &criterion->method;
    const struct request request = criterion_request(criterion);
    const struct cells cells = cells_around(point, 1);
    double value = 0, error = 0;
    evaluate_request(method, &request, &cells, &value);
    const struct evaluation found = judge(criterion, &cells, 0, value);
    if (found.status != EVALUATION_FAILS)
        return found;
    estimate_errors(method, &request, &cells, &value, &error);
    if (evaluation_fails(judge(criterion, &cells, 0, fmax(0, value - error))))
        return found;
    if (error > MAX_EXCUSED * request.bound)
        return (struct evaluation){EVALUATION_SWAMPED, found.violation};
    return (struct evaluation){EVALUATION_WITHIN_ROUNDING, 0};
}
