#include "study/describe/properties.h"

#include <stdlib.h>

#include "engine/model/rounding.h"
#include "engine/search/max_dt.h"
#include "numerics/scheme/runge_kutta.h"
#include "study/describe/imaginary_axis.h"
#include "study/records.h"

enum {
    BISECTIONS = 24 /* of a right angle */
};

/* How far from 0, in that direction, one part's rate times dt may lie with no growth. */
static stabmap_status reach_along(const struct criterion *criterion, enum part part, double re, double im,
                                  double *reach)
{
    struct rates rates = {0};
    struct limit limit;
    rates.lo.of[rate_of(part)] = re;
    rates.lo.of[rate_of(part) + 1] = im;
    rates.hi = rates.lo;
    const bool by_series = re == 0 && criterion->margin == 0;
    const struct criterion loose =
        criterion_of_growth(criterion->method, growth_from_rounded_table(&criterion->method));
    TRY(max_dt_find(by_series ? &loose : criterion, &rates, 0, &limit));
    *reach = by_series ? imaginary_interval(&criterion->method, part, limit.dt) : limit.dt;
    return STABMAP_OK;
}

/* By the maximum principle, a sector has no growth if its edge has none. */
static stabmap_status find_angle(const struct criterion *criterion, enum part part, double *angle)
{
    double reach = 0, holds = 0, fails = 90;
    TRY(reach_along(criterion, part, -1, 0, &reach));
    *angle = NAN;
    if (isfinite(reach))
        return STABMAP_OK;
    TRY(reach_along(criterion, part, 0, 1, &reach));
    for (int k = 0; !isinf(reach) && k < BISECTIONS; k++) {
        const double middle = (holds + fails) / 2;
        double along = 0;
        TRY(reach_along(criterion, part, -cos(middle * M_PI / 180), sin(middle * M_PI / 180), &along));
        *(isfinite(along) ? &fails : &holds) = middle;
    }
    *angle = isinf(reach) ? 90 : holds;
    return STABMAP_OK;
}

/* A rate of -X leaves a distance from the limit that falls like 1 / X, while rounding may grow with X. So the
 * limit is read where the two together are least. */
static void find_stiff_limit(const struct method *method, enum part part, struct description *description)
{
    double before = NAN, *limit = &description->stiff_limit[part], *error = &description->stiff_error[part];
    *limit = *error = INFINITY;
    for (int decade = 5; decade <= 15; decade++) {
        struct point point = {{[PARAM_DT] = 1}};
        point.of[rate_of(part)] = -pow(10, decade);
        const struct cells cells = cells_around(&point, 1);
        double value = 0, rounding = 0;
        evaluate(method, QUANTITY_AMPLIFICATION, &cells, &value);
        estimate_errors(method, &(struct request){.quantity = QUANTITY_AMPLIFICATION}, &cells, &value,
                        &rounding);
        if (value > 5 * before && value > 5 && rounding < value / 100) { /* it grows like a power of X */
            *limit = *error = INFINITY;
            return;
        }
        if (fabs(value - before) + rounding < *error) {
            *error = fabs(value - before) + rounding;
            *limit = value <= *error ? 0 : value;
        }
        before = value;
    }
}

stabmap_status describe_method(const struct method *method, double margin, struct description *description)
{
    const struct criterion criterion = criterion_of_growth(*method, margin);
    *description = (struct description){.margin = margin, .real_interval = NAN, .imaginary_interval = NAN};
    if (!method->scheme->tableau.lacks_advection) {
        TRY(reach_along(&criterion, ADVECTION, -1, 0, &description->real_interval));
        TRY(reach_along(&criterion, ADVECTION, 0, 1, &description->imaginary_interval));
    }
    for (int part = DIFFUSION; part < PARTS; part++) {
        TRY(find_angle(&criterion, part, &description->angle[part]));
        find_stiff_limit(method, part, description);
    }
    return STABMAP_OK;
}

double stages_of(const struct method *method)
{
    if (scheme_integrates_reaction(method->scheme) || at_fixed_point(method))
        return NAN;
    return method_iterates(method) ? stages_of_sweeps(method->scheme, method->sweeps)
                                   : method->scheme->tableau.stages;
}

void record_description(Record *record, const struct method *method, const struct description *description)
{
    record_text(record, "scheme", method->scheme->name);
    record_count(record, "sweeps", method->sweeps);
    record_count(record, "order", method_order(method));
    record_count(record, "stages", stages_of(method));
    record_work(record, method->scheme, method->sweeps);
    record_number(record, "real_interval", description->real_interval);
    record_number(record, "imaginary_interval", description->imaginary_interval);
    record_number(record, "angle_d", description->angle[DIFFUSION]);
    record_number(record, "angle_r", description->angle[REACTION]);
    record_number(record, "stiff_limit_d", description->stiff_limit[DIFFUSION]);
    record_number(record, "stiff_limit_r", description->stiff_limit[REACTION]);
    record_number(record, "margin", description->margin);
}

stabmap_status record_tables(Record *record, const struct method *method)
{
    const stabmap_scheme *scheme = method->scheme;
    TRY(check_sweeps_are_tableau(scheme, method->sweeps));
    const int stages = (int)stages_of(method);
    double *room = calloc((size_t)PARTS * (stages + 1) * stages, sizeof *room);
    record->out_of_memory |= !room;
    if (!room)
        return OUT_OF_MEMORY();
    const struct tableau tableau =
        scheme->sweep ? tableau_of_sweeps(scheme, method->sweeps, room) : scheme->tableau;
    for (int part = first_part(&tableau); part < PARTS; part++) {
        const char letter = "adr"[part];
        double times[MAX_STAGES] = {0};
        for (int k = 0; k < stages * stages; k++)
            times[k / stages] += tableau.rows[part][k];
        record_array(record, (const char[]){'A', '_', letter, '\0'}, tableau.rows[part], stages, stages);
        record_array(record, (const char[]){'b', '_', letter, '\0'}, tableau.rows[part] + stages * stages,
                     stages, 0);
        record_array(record, (const char[]){'c', '_', letter, '\0'}, times, stages, 0);
    }
    free(room);
    return STABMAP_OK;
}
