/* The public functions that find the limits on a time step. */
#include "front/api/arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/search/diagnosis.h"
#include "engine/search/practical.h"

struct search {
    struct call call;
    struct rates rates;
    struct criterion criterion;
    struct limit largest;
};

static stabmap_status find_largest(const stabmap_scheme *scheme, const stabmap_rates *rates, int sweeps,
                                   double bound, struct search *search)
{
    const bool of_rho = sweeps == STABMAP_FIXED_POINT;
    struct method method;
    TRY(check_sweeps(sweeps, 0, MAX_SWEEPS));
    TRY(of_rho ? check_target(bound) : check_margin(bound));
    TRY(start_search(scheme, rates, of_rho, &search->call, &method, &search->rates));
    method.sweeps = method_iterates(&method) ? sweeps : STABMAP_FIXED_POINT;
    search->criterion = of_rho ? criterion_of_rho(method, bound) : criterion_of_growth(method, bound);
    return max_dt_find(&search->criterion, &search->rates, 0, &search->largest);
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
    const struct limit *limit = &search.largest;
    TRY(find_largest(scheme, rates, sweeps, bound, &search));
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

enum {
    MAX_ENTRIES = 96
};

struct stabmap_limits {
    int count;
    struct {
        char key[64];
        double value;
    } entries[MAX_ENTRIES];
};

static void put(stabmap_limits *limits, const char *prefix, const char *name, double value)
{
    snprintf(limits->entries[limits->count].key, sizeof limits->entries->key, "%s%s", prefix, name);
    limits->entries[limits->count++].value = value;
}

static void put_point(stabmap_limits *limits, const char *prefix, const struct criterion *criterion,
                      const struct limit *limit)
{
    const struct model *model = criterion->method.model;
    const struct diagnosis diagnosis = diagnose_limit(criterion, limit);
    const bool exists = isfinite(limit->dt), on_grid = exists && model_has(model, PARAM_WAVENUMBER);
    for (int p = 0; p < PARAMETERS; p++) {
        const bool applies = p == PARAM_DT || model_has(model, p) || (on_grid && p >= RATE_PARAMETERS);
        put(limits, prefix, parameter_names[p], exists && applies ? limit->at.of[p] : NAN);
    }
    put(limits, prefix, "wavelength_in_cells", on_grid ? wavelength_in_cells(&limit->at) : NAN);
    put(limits, prefix, "confirmed", exists ? (double)limit->confirmation.confirmed : NAN);
    put(limits, prefix, "courant_limited", diagnosis.courant_limited);
    put(limits, prefix, "margin_limited", diagnosis.margin_limited);
    put(limits, prefix, "transient_limited", diagnosis.transient_limited);
    for (int k = 0; k < MAX_CARRIERS; k++) {
        char name[32];
        snprintf(name, sizeof name, "variables[%d]", k);
        put(limits, prefix, name, k < diagnosis.carrier_count ? (double)diagnosis.carriers[k].variable : NAN);
        snprintf(name, sizeof name, "shares[%d]", k);
        put(limits, prefix, name, k < diagnosis.carrier_count ? diagnosis.carriers[k].share : NAN);
    }
}

stabmap_status stabmap_limits_find(const stabmap_scheme *scheme, const stabmap_rates *rates, int sweeps,
                                   double bound, stabmap_limits **limits)
{
    if (!scheme || !rates || !limits)
        return MISSING_ARGUMENT();
    struct search search;
    struct limit practical;
    stabmap_limits found = {0};
    TRY(find_largest(scheme, rates, sweeps, bound, &search));
    TRY(practical_limit_find(&search.criterion, &search.rates, 0, &search.largest, &practical));
    const struct criterion looser = practical_criterion(search.criterion);
    put(&found, "", "max_dt", search.largest.dt);
    put(&found, "", "searched_to", search.largest.searched_to);
    put(&found, "", "cut_short", search.largest.cut_short);
    put(&found, "", "rounding_hides_from", search.largest.doubtful_from);
    put(&found, "", "practical_dt", practical.dt);
    put(&found, "", "practical_searched_to", isnan(practical.dt) ? NAN : practical.searched_to);
    put_point(&found, "limiting_point.", &search.criterion, &search.largest);
    put_point(&found, "practical_point.", &looser, &practical);
    TRY(call_status(&search.call));
    stabmap_limits *copy = malloc(sizeof *copy);
    if (!copy)
        return OUT_OF_MEMORY();
    *copy = found;
    *limits = copy;
    return STABMAP_OK;
}

void stabmap_limits_free(stabmap_limits *limits)
{
    free(limits);
}

stabmap_status stabmap_limits_value(const stabmap_limits *limits, const char *key, double *value)
{
    if (!limits || !key || !value)
        return BAD_INPUT("the limits, the key and the place for the value must not be NULL");
    for (int k = 0; k < limits->count; k++)
        if (strcmp(key, limits->entries[k].key) == 0) {
            *value = limits->entries[k].value;
            return STABMAP_OK;
        }
    return BAD_INPUT("there is no key '%.60s'; stabmap.h lists them", key);
}
