#include "search/criterion.h"

#include "scan/rounding.h"
#include "scheme/poles.h"

/* A time step within this share of a pole's is taken to be on it. */
#define POLE_WIDTH 1e-9

/* Below this Re r dt, e^(h r dt) is under 0.001 even on a substep h of a sixth. */
#define DIED_AWAY (-40)

static double allowed(const struct criterion *criterion, double exponent)
{
    return criterion_level(criterion) * (judges_growth(criterion) && exponent > 0 ? exp(exponent) : 1);
}

double criterion_allows(const struct criterion *criterion, const struct point *point)
{
    return allowed(criterion, growth_rate(point) * point->of[PARAM_DT]);
}

double criterion_pole(const struct criterion *criterion, const struct point *point)
{
    double first = INFINITY;
    for (int part = DIFFUSION; part < PARTS; part++) {
        const double *rate = &point->of[rate_of(part)];
        if (fabs(rate[1]) <= POLE_WIDTH * fabs(rate[0]))
            first = fmin(
                first, scheme_first_pole(criterion->method.scheme, criterion->method.sweeps, part, rate[0]));
    }
    return first;
}

double criterion_phase(const struct criterion *criterion, const struct point *point)
{
    const double *of = point->of, dt = of[PARAM_DT];
    return scheme_is_forcing(criterion->method.scheme) && of[PARAM_R] * dt > DIED_AWAY
               ? fabs(of[PARAM_R_IM]) * dt
               : 0;
}

static double violation_of(const struct criterion *criterion, const struct point *point, double value)
{
    if (isfinite(value))
        return value / criterion_allows(criterion, point) - (1 + CRITERION_ROUNDING);
    return point->of[PARAM_DT] < criterion_pole(criterion, point) * (1 - POLE_WIDTH) ? NAN : INFINITY;
}

void criterion_violation(const struct criterion *criterion, const struct cells *cells, double *violation)
{
    evaluate(&criterion->method, criterion->quantity, cells, violation);
    for (int i = 0; i < cells->count; i++) {
        const struct point point = cell_point(cells, i);
        violation[i] = violation_of(criterion, &point, violation[i]);
    }
}

void criterion_sure_violation(const struct criterion *criterion, const struct cells *cells, double *violation)
{
    double values[BATCH], errors[BATCH];
    bool estimated = false;
    evaluate(&criterion->method, criterion->quantity, cells, values);
    for (int i = 0; i < cells->count; i++) {
        const struct point point = cell_point(cells, i);
        violation[i] = violation_of(criterion, &point, values[i]);
        if (!(violation[i] > 0 && isfinite(violation[i])))
            continue;
        if (!estimated)
            estimate_errors(&criterion->method, criterion->quantity, cells, values, errors);
        estimated = true;
        if (!(violation_of(criterion, &point, fmax(0, values[i] - errors[i])) > 0))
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
