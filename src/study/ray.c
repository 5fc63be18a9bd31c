#include "study/ray.h"

#include <math.h>

/* Where D and R are both stiff, rho tends to 1 from below, and rounding must not count as a crossing. */
#define ROUNDING 1e-12

static double allowed(const struct criterion *criterion, double exponent)
{
    return criterion_level(criterion) * (!judges_rho(criterion) && exponent > 0 ? exp(exponent) : 1);
}

double criterion_allows(const struct criterion *criterion, const struct point *point)
{
    return allowed(criterion,
                   (point->of[PARAM_A] + point->of[PARAM_D] + point->of[PARAM_R]) * point->of[PARAM_DT]);
}

void criterion_excess(const struct criterion *criterion, const struct cells *cells, double *excess)
{
    evaluate(&criterion->method, judges_rho(criterion) ? QUANTITY_RHO : QUANTITY_AMPLIFICATION, cells,
             excess);
    for (int i = 0; i < cells->count; i++) {
        const double rate =
            cell_value(cells, PARAM_A, i) + cell_value(cells, PARAM_D, i) + cell_value(cells, PARAM_R, i);
        if (isfinite(excess[i]))
            excess[i] =
                excess[i] / allowed(criterion, rate * cell_value(cells, PARAM_DT, i)) - (1 + ROUNDING);
    }
}

double fastest_rate(const struct point *point)
{
    return fmax(hypot(point->of[PARAM_A], point->of[PARAM_A_IM]),
                fmax(fabs(point->of[PARAM_D]), fabs(point->of[PARAM_R])));
}

struct ray {
    const struct criterion *criterion;
    const struct point *point;
};

static void sample(const struct ray *ray, const double *dt, int count, double *excess)
{
    struct cells cells = cells_around(ray->point, count);
    cells_vary(&cells, PARAM_DT, dt);
    criterion_excess(ray->criterion, &cells, excess);
}

/* Samples BATCH steps strictly between lo and hi, at indices 1..BATCH. Returns the first that fails, or
 * BATCH + 1. */
static int subdivide(const struct ray *ray, double lo, double hi, double dt[BATCH + 2],
                     double excess[BATCH + 2])
{
    for (int i = 0; i <= BATCH; i++)
        dt[i] = lo + (hi - lo) * i / (BATCH + 1);
    dt[BATCH + 1] = hi;
    sample(ray, dt + 1, BATCH, excess + 1);
    int first = 1;
    while (first <= BATCH && excess[first] <= 0)
        first++;
    return first;
}

/* The criterion holds at lo and fails at hi. Returns the last step that is known to hold, or infinity as soon
 * as that is past `reach`. */
static double close_in(const struct ray *ray, double lo, double hi, double reach)
{
    while (hi - lo > 1e-10 * hi && lo <= reach) {
        double dt[BATCH + 2], excess[BATCH + 2];
        const int first = subdivide(ray, lo, hi, dt, excess);
        lo = dt[first - 1];
        hi = dt[first];
    }
    return lo <= reach ? lo : INFINITY;
}

/* Zooms in on a peak between lo and hi; true if the criterion fails there. */
static bool examine_peak(const struct ray *ray, double lo, double hi, double reach, struct crossing *found)
{
    for (int depth = 0; depth < 4; depth++) {
        double dt[BATCH + 2], excess[BATCH + 2];
        const int first = subdivide(ray, lo, hi, dt, excess);
        if (first <= BATCH) {
            found->dt = close_in(ray, dt[first - 1], dt[first], reach);
            return true;
        }
        int top = 1;
        for (int i = 2; i <= BATCH; i++)
            top = excess[i] > excess[top] ? i : top;
        found->peak = fmax(found->peak, excess[top]);
        if (top > 1 && top < BATCH &&
            excess[top] + 4 * (2 * excess[top] - excess[top - 1] - excess[top + 1]) < 0)
            break;
        lo = dt[top - 1];
        hi = dt[top + 1];
    }
    return false;
}

static double first_pole(const struct ray *ray)
{
    const stabmap_scheme *scheme = ray->criterion->method.scheme;
    double nearest = 0;
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        nearest = fmax(nearest, scheme->t[m][m] * ray->point->of[PARAM_D]);
        if (!scheme_is_forcing(scheme))
            nearest = fmax(nearest, scheme->t[m][m] * ray->point->of[PARAM_R]);
    }
    return nearest > 0 ? 1 / nearest : INFINITY;
}

/* Of BATCH rungs, those up to `reach` and the two after it, which show whether a peak lies before them. */
static void sample_rungs(const struct ray *ray, const double *dt, double reach, double *excess)
{
    int count = 2;
    while (count < BATCH && dt[count - 2] <= reach)
        count++;
    sample(ray, dt, count, excess);
}

/* Fills the first BATCH rungs from a step at which the criterion holds. False if there is none. */
static bool find_footing(const struct ray *ray, double ratio, double reach, double *dt, double *excess)
{
    /* Spurious growth can come and go at steps far below 1 / rate, so that ladder starts lower. */
    const double start = (judges_rho(ray->criterion) ? 1.0 / 16 : 1.0 / 4096) / fastest_rate(ray->point);
    for (int tries = 0; tries < 12; tries++) {
        dt[0] = ldexp(fmin(start, first_pole(ray) / 16), -6 * tries);
        for (int i = 1; i < BATCH; i++)
            dt[i] = dt[i - 1] * ratio;
        sample_rungs(ray, dt, reach, excess);
        if (excess[0] <= 0)
            return true;
    }
    return false;
}

struct crossing first_crossing(const struct criterion *criterion, const struct point *point, int rungs,
                               double reach)
{
    const struct ray ray = {criterion, point};
    const double ratio = exp2(1.0 / rungs), pole = first_pole(&ray);
    struct crossing found = {INFINITY, -INFINITY};
    if (!(fastest_rate(point) > 1e-200))
        return found;
    /* Entries 0 and 1 repeat the last two rungs of the batch before. */
    double dt[BATCH + 2], excess[BATCH + 2] = {0};
    if (!find_footing(&ray, ratio, reach, dt + 2, excess + 2))
        return (struct crossing){0, -INFINITY};
    dt[1] = dt[2];
    excess[1] = INFINITY;
    for (int i = 3; dt[i - 2] <= reach; i++) {
        if (i == BATCH + 2) {
            for (int k = 0; k < BATCH + 2; k++)
                dt[k] = k < 2 ? dt[BATCH + k] : dt[k - 1] * ratio;
            excess[0] = excess[BATCH];
            excess[1] = excess[BATCH + 1];
            sample_rungs(&ray, dt + 2, reach, excess + 2);
            i = 2;
        }
        if (excess[i] > 0 || dt[i] >= pole) {
            found.dt = close_in(&ray, dt[i - 1], fmin(dt[i], pole), reach);
            break;
        }
        const double top = excess[i - 1], prominence = 2 * top - excess[i - 2] - excess[i];
        if (top > excess[i - 2] && top >= excess[i] && prominence > ROUNDING) {
            found.peak = fmax(found.peak, top);
            if (top + 4 * prominence > 0 && examine_peak(&ray, dt[i - 2], dt[i], reach, &found))
                break;
        }
    }
    return found;
}
