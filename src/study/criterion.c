#include "study/criterion.h"

#include "scheme/poles.h"

/* A time step within this share of a pole's is taken to be on it. */
#define POLE_WIDTH 1e-9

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

void criterion_excess(const struct criterion *criterion, const struct cells *cells, double *excess)
{
    evaluate(&criterion->method, criterion_quantity(criterion), cells, excess);
    for (int i = 0; i < cells->count; i++) {
        const struct point point = cell_point(cells, i);
        if (isfinite(excess[i]))
            excess[i] = excess[i] / criterion_allows(criterion, &point) - (1 + CRITERION_ROUNDING);
        else if (point.of[PARAM_DT] < criterion_pole(criterion, &point) * (1 - POLE_WIDTH))
            excess[i] = NAN;
    }
}
