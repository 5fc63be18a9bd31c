/* The public functions that find the limits on a time step. */
#include "front/api/arguments.h"

#include "study/max_dt/answer.h"

struct search {
    struct call call;
    struct rates rates;
    struct criterion criterion;
};

static stabmap_status start_criterion(const stabmap_scheme *scheme, const stabmap_rates *rates, int sweeps,
                                      double bound, struct search *search)
{
    const bool of_rho = sweeps == STABMAP_FIXED_POINT;
    struct method method;
    TRY(check_sweeps(sweeps, 0, MAX_SWEEPS));
    TRY(of_rho ? check_target(bound) : check_margin(bound));
    TRY(start_search(scheme, rates, of_rho, &search->call, &method, &search->rates));
    method.sweeps = method_iterates(&method) ? sweeps : STABMAP_FIXED_POINT;
    search->criterion = of_rho ? criterion_of_rho(method, bound) : criterion_of_growth(method, bound);
    return STABMAP_OK;
}

#define MISSING_ARGUMENT() BAD_INPUT("the scheme, the rates and the place for the result must not be NULL")

static int remarks_on(const struct criterion *criterion, const struct limit *limit)
{
    const struct diagnosis diagnosis = diagnose_limit(criterion, limit);
    return (isinf(limit->dt) && limit->cut_short ? STABMAP_CUT_SHORT : 0) |
           (diagnosis.transient_limited ? STABMAP_TRANSIENT_LIMITED : 0) |
           (diagnosis.margin_limited ? STABMAP_MARGIN_LIMITED : 0) |
           (is_limited(limit) && !limit->confirmation.confirmed ? STABMAP_UNCONFIRMED : 0) |
           (isfinite(limit->doubtful_from) ? STABMAP_ROUNDING_HIDES : 0);
}

stabmap_status stabmap_largest_step(const stabmap_scheme *scheme, const stabmap_rates *rates, int sweeps,
                                    double bound, double *max_dt, double *searched_to, int *remarks)
{
    return stabmap_limiting_point(scheme, rates, sweeps, bound, max_dt, searched_to, remarks, NULL, 0);
}

stabmap_status stabmap_limiting_point(const stabmap_scheme *scheme, const stabmap_rates *rates, int sweeps,
                                      double bound, double *max_dt, double *searched_to, int *remarks,
                                      double *point, int count)
{
    if (!scheme || !rates || !max_dt || (count > 0 && !point))
        return MISSING_ARGUMENT();
    struct search search;
    struct limit largest;
    const struct limit *limit = &largest;
    TRY(start_criterion(scheme, rates, sweeps, bound, &search));
    TRY(max_dt_find(&search.criterion, &search.rates, 0, &largest));
    const int found = remarks ? remarks_on(&search.criterion, limit) : 0;
    TRY(call_status(&search.call));
    for (int p = 0; p < count; p++)
        point[p] = p <= PARAM_STATE && isfinite(limit->dt) && model_has(search.criterion.method.model, p)
                       ? limit->at.of[p]
                       : NAN;
    *max_dt = limit->dt;
    if (searched_to)
        *searched_to = limit->searched_to;
    if (remarks)
        *remarks = found;
    return STABMAP_OK;
}

stabmap_status stabmap_limits(const stabmap_scheme *scheme, const stabmap_rates *rates, int sweeps,
                              double bound, stabmap_result **result)
{
    if (!scheme || !rates || !result)
        return MISSING_ARGUMENT();
    struct search search;
    TRY(start_criterion(scheme, rates, sweeps, bound, &search));
    struct max_dt_answer answer = answer_start(&search.criterion);
    TRY(answer_find(&search.rates, &search.rates, &answer));
    Record record = {0};
    record_answer(&record, &answer);
    return hand_over_record(&record, call_status(&search.call), result);
}
