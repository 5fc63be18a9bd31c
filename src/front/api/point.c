/* The public functions for one point, or one box. */
#include "front/api/arguments.h"

#include "engine/search/max_dt.h"

struct query {
    struct call call;
    struct method method;
    struct point point;
};

static stabmap_status start_query(struct query *query, const stabmap_scheme *scheme, double dt, double a,
                                  double a_im, double d, double r, const void *result, bool needs_rho)
{
    if (!scheme || !result)
        return BAD_INPUT("the scheme and the place for the result must not be NULL");
    query->point =
        (struct point){{[PARAM_DT] = dt, [PARAM_A] = a, [PARAM_A_IM] = a_im, [PARAM_D] = d, [PARAM_R] = r}};
    for (int p = 0; p < RATE_PARAMETERS; p++)
        TRY(check_parameter(p, query->point.of[p]));
    return start_method(&query->method, &query->call, scheme, NULL, needs_rho, a != 0 || a_im != 0);
}

static stabmap_status answer(const struct query *query, enum quantity quantity, double *result)
{
    const double value = evaluate_at(&query->method, quantity, &query->point);
    if (query->call.out_of_memory)
        return OUT_OF_MEMORY();
    *result = value;
    return STABMAP_OK;
}

stabmap_status stabmap_rho(const stabmap_scheme *scheme, double dt, double a, double a_im, double d, double r,
                           double *rho)
{
    struct query query;
    TRY(start_query(&query, scheme, dt, a, a_im, d, r, rho, true));
    return answer(&query, QUANTITY_RHO, rho);
}

stabmap_status stabmap_amplification(const stabmap_scheme *scheme, int sweeps, double dt, double a,
                                     double a_im, double d, double r, double *amplification)
{
    TRY(check_sweeps(sweeps, 0, MAX_SWEEPS));
    struct query query;
    TRY(start_query(&query, scheme, dt, a, a_im, d, r, amplification, false));
    query.method.sweeps = method_iterates(&query.method) ? sweeps : STABMAP_FIXED_POINT;
    return answer(&query, QUANTITY_AMPLIFICATION, amplification);
}

stabmap_status stabmap_observe(const stabmap_scheme *scheme, double dt, double a, double a_im, double d,
                               double r, stabmap_verdict *verdict, double *rate, int *sweeps)
{
    struct query query;
    TRY(start_query(&query, scheme, dt, a, a_im, d, r, verdict, true));
    const struct cells cells = cells_around(&query.point, 1);
    struct observation seen;
    query.method.budget.squaring = false;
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
    TRY(start_query(&lo, scheme, 1, a, a_im, d_lo, r_lo, max_dt, true));
    TRY(start_query(&hi, scheme, 1, a, a_im, d_hi, r_hi, max_dt, true));
    if (d_lo > d_hi || r_lo > r_hi)
        return BAD_INPUT("the box is empty; give the lower end of each range first");
    TRY(check_target(target_rho));
    const struct criterion criterion = criterion_of_rho(lo.method, target_rho);
    struct limit limit;
    TRY(max_dt_find(&criterion, &(struct rates){.lo = lo.point, .hi = hi.point}, 0, &limit));
    *max_dt = limit.dt;
    if (searched_to)
        *searched_to = limit.searched_to;
    return STABMAP_OK;
}
