#include "search/criterion.h"

#include "model/rounding.h"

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

void criterion_violation(const struct criterion *criterion, const struct cells *cells, double *violation)
{
    evaluate(&criterion->method, criterion->quantity, cells, violation);
    for (int i = 0; i < cells->count; i++) {
        violation[i] = violation_of(criterion, cells, i, violation[i]);
    }
}

void criterion_sure_violation(const struct criterion *criterion, const struct cells *cells, double *violation)
{
    double values[BATCH], errors[BATCH];
    bool estimated = false;
    evaluate(&criterion->method, criterion->quantity, cells, values);
    for (int i = 0; i < cells->count; i++) {
        violation[i] = violation_of(criterion, cells, i, values[i]);
        if (!(violation[i] > 0 && isfinite(violation[i])))
            continue;
        if (!estimated)
            estimate_errors(&criterion->method, criterion->quantity, cells, values, errors);
        estimated = true;
        if (!(violation_of(criterion, cells, i, fmax(0, values[i] - errors[i])) > 0))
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
