#include "search/criterion.h"

#include "model/rounding.h"

/* A system's eigenvalues can be so sensitive that no digit holds. A failure by this share counts all the
 * same, since a step that is too small is the lesser fault. */
#define MAX_EXCUSED 0.1

double criterion_allows(const struct criterion *criterion, const struct point *point)
{
    const double exact =
        bounds_growth(criterion) ? evaluate_at(&criterion->method, QUANTITY_EXACT, point) : 1;
    return criterion_level(criterion) * fmax(1, exact);
}

static double violation_of(const struct criterion *criterion, const struct cells *cells, int i, double value)
{
    if (isfinite(value))
        return value / criterion_level(criterion) - (1 + CRITERION_ROUNDING);
    const struct point point = cell_point(cells, i);
    const double pole = criterion->method.model->type->first_pole(&criterion->method, &point);
    return point.of[PARAM_DT] < pole * (1 - POLE_WIDTH) ? NAN : INFINITY;
}

static struct method method_with_level(const struct criterion *criterion)
{
    struct method method = criterion->method;
    method.level = criterion->ignores_transient ? 0 : criterion_level(criterion);
    return method;
}

void criterion_violation(const struct criterion *criterion, const struct cells *cells, double *violation)
{
    const struct method method = method_with_level(criterion);
    evaluate(&method, criterion->quantity, cells, violation);
    for (int i = 0; i < cells->count; i++)
        violation[i] = violation_of(criterion, cells, i, violation[i]);
}

void criterion_locate(const struct criterion *criterion, struct point *point)
{
    const struct method method = method_with_level(criterion);
    locate(&method, criterion->quantity, point);
}

void criterion_sure_violation(const struct criterion *criterion, const struct cells *cells, double *violation)
{
    const struct method method = method_with_level(criterion);
    double values[BATCH], errors[BATCH];
    bool estimated = false;
    evaluate(&method, criterion->quantity, cells, values);
    for (int i = 0; i < cells->count; i++)
        violation[i] = violation_of(criterion, cells, i, values[i]);
    for (int i = 0; i < cells->count; i++) {
        if (!(violation[i] > 0 && isfinite(violation[i])))
            continue;
        if (method.model->system) { /* whose cells are dear, and gain nothing from going together */
            struct point point = cell_point(cells, i);
            const struct cells one = cells_around(&point, 1);
            criterion_locate(criterion, &point);
            estimate_errors(&method, criterion->quantity, &one, &values[i], &errors[i]);
            errors[i] = fmin(errors[i], MAX_EXCUSED * criterion_level(criterion));
        } else if (!estimated) {
            estimate_errors(&method, criterion->quantity, cells, values, errors);
        }
        estimated = true;
        if (violation_of(criterion, cells, i, fmax(0, values[i] - errors[i])) > 0)
            return;
        violation[i] = 0;
    }
}

bool criterion_fails(const struct criterion *criterion, const struct point *point)
{
    const struct cells cells = cells_around(point, 1);
    double violation = 0;
    criterion_sure_violation(criterion, &cells, &violation);
    return violation > 0;
}
