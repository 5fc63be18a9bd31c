/* The public functions: each checks its arguments, and hands over. */
#include "stabmap.h"

#include <math.h>
#include <stdlib.h>

#include "base/words.h"
#include "scheme/presets.h"
#include "study/max_dt.h"

const char *stabmap_version(void)
{
    return STABMAP_VERSION;
}

static stabmap_status build_scheme(const char *name, const char *nodes, const char *variant,
                                   stabmap_scheme *scheme)
{
    const struct preset *preset = preset_find(name);
    if (preset && (nodes || variant))
        return BAD_INPUT("'%s' is a preset, which fixes its nodes and variant; pass NULL for both",
                         preset->name);
    if (preset)
        return scheme_from_preset(scheme, preset);
    const int sweep = find_name(name, (struct words)NAMES(sweep_table));
    if (sweep < 0)
        return BAD_INPUT(
            "unknown scheme '%.60s'; name a preset, such as 'radau2', or a sweep, such as 'misdc'", name);
    if (!nodes)
        return BAD_INPUT("the sweep '%s' needs nodes, such as 'lobatto3'", sweep_table[sweep].name);
    return scheme_from_parts(scheme, &sweep_table[sweep], nodes, variant);
}

stabmap_status stabmap_scheme_new(const char *name, const char *nodes, const char *variant,
                                  stabmap_scheme **scheme)
{
    if (!name || !scheme)
        return BAD_INPUT("the name and the place for the scheme must not be NULL");
    stabmap_scheme built;
    TRY(build_scheme(name, nodes, variant, &built));
    stabmap_scheme *copy = malloc(sizeof *copy);
    if (!copy)
        return OUT_OF_MEMORY();
    *copy = built;
    *scheme = copy;
    return STABMAP_OK;
}

void stabmap_scheme_free(stabmap_scheme *scheme)
{
    free(scheme);
}

struct query {
    struct method method;
    struct point point;
};

static stabmap_status start_query(struct query *query, const stabmap_scheme *scheme, double dt, double a,
                                  double a_im, double d, double r, const void *result)
{
    if (!scheme || !result)
        return BAD_INPUT("the scheme and the place for the result must not be NULL");
    if (!(dt >= MIN_DT && dt <= MAX_MAGNITUDE))
        return BAD_INPUT("dt is %g; it must lie between %g and %g", dt, MIN_DT, MAX_MAGNITUDE);
    query->point =
        (struct point){{[PARAM_DT] = dt, [PARAM_A] = a, [PARAM_A_IM] = a_im, [PARAM_D] = d, [PARAM_R] = r}};
    for (int p = 0; p < PARAMETERS; p++)
        if (!(fabs(query->point.of[p]) <= MAX_MAGNITUDE))
            return BAD_INPUT("a rate is %g; rates must be numbers of size at most %g", query->point.of[p],
                             MAX_MAGNITUDE);
    return method_start(&query->method, scheme);
}

static stabmap_status answer(const struct query *query, enum quantity quantity, double *result)
{
    const struct cells cells = cells_around(&query->point, 1);
    evaluate(&query->method, quantity, &cells, result);
    return STABMAP_OK;
}

stabmap_status stabmap_rho(const stabmap_scheme *scheme, double dt, double a, double a_im, double d, double r,
                           double *rho)
{
    struct query query;
    TRY(start_query(&query, scheme, dt, a, a_im, d, r, rho));
    return answer(&query, QUANTITY_RHO, rho);
}

stabmap_status stabmap_amplification(const stabmap_scheme *scheme, int sweeps, double dt, double a,
                                     double a_im, double d, double r, double *amplification)
{
    if (sweeps < STABMAP_FIXED_POINT || sweeps > MAX_SWEEPS)
        return BAD_INPUT("sweeps is %d; give 0 to %d, or STABMAP_FIXED_POINT", sweeps, MAX_SWEEPS);
    struct query query;
    TRY(start_query(&query, scheme, dt, a, a_im, d, r, amplification));
    query.method.sweeps = sweeps;
    return answer(&query, QUANTITY_AMPLIFICATION, amplification);
}

stabmap_status stabmap_observe(const stabmap_scheme *scheme, double dt, double a, double a_im, double d,
                               double r, stabmap_verdict *verdict, double *rate, int *sweeps)
{
    struct query query;
    TRY(start_query(&query, scheme, dt, a, a_im, d, r, verdict));
    const struct cells cells = cells_around(&query.point, 1);
    struct observation seen;
    query.method.budget.leaps = false;
    observe(&query.method, DETAIL_RATE, &cells, &seen);
    *verdict = seen.verdict;
    if (rate)
        *rate = seen.rate;
    if (sweeps)
        *sweeps = seen.sweeps;
    return STABMAP_OK;
}

stabmap_status stabmap_max_dt(const stabmap_scheme *scheme, double target_rho, double a, double a_im,
                              double d_lo, double d_hi, double r_lo, double r_hi, double *max_dt,
                              double *searched_to)
{
    struct query lo, hi;
    TRY(start_query(&lo, scheme, 1, a, a_im, d_lo, r_lo, max_dt));
    TRY(start_query(&hi, scheme, 1, a, a_im, d_hi, r_hi, max_dt));
    if (d_lo > d_hi || r_lo > r_hi)
        return BAD_INPUT("the box is empty; give the lower end of each range first");
    if (!(target_rho > 0 && target_rho <= 1))
        return BAD_INPUT("target_rho is %g; it must be above 0 and at most 1", target_rho);
    const struct criterion criterion = {.method = lo.method, .target_rho = target_rho};
    struct limit limit;
    TRY(max_dt_find(&criterion, &(struct rates){.lo = lo.point, .hi = hi.point}, &limit));
    *max_dt = limit.dt;
    if (searched_to)
        *searched_to = limit.searched_to;
    return STABMAP_OK;
}
