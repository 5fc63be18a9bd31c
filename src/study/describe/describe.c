#include "study/describe/describe.h"

#include "base/progress.h"
#include "engine/model/rounding.h"
#include "engine/search/max_dt.h"
#include "numerics/scheme/runge_kutta.h"
#include "study/describe/imaginary_axis.h"

enum {
    BISECTIONS = 24, /* of a right angle */
    CELLS = 240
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
    TRY(max_dt_find(criterion, &rates, 0, &limit));
    *reach =
        re == 0 && criterion->margin == 0 ? imaginary_interval(&criterion->method, part, limit.dt) : limit.dt;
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

stabmap_status describe_run(Pool *pool, const struct describe_request *request, struct description *all)
{
    progress_start(request->count);
    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        const stabmap_scheme *scheme = method->scheme;
        const struct criterion criterion = criterion_of_growth(*method, request->margin);
        struct description *one = &all[i];
        TRY(reach_along(&criterion, ADVECTION, -1, 0, &one->real_interval));
        TRY(reach_along(&criterion, ADVECTION, 0, 1, &one->imaginary_interval));
        for (int part = DIFFUSION; part < PARTS; part++) {
            TRY(find_angle(&criterion, part, &one->angle[part]));
            find_stiff_limit(method, part, one);
        }
        one->tableau = scheme->tableau;
        if (scheme->sweep && !at_fixed_point(method) &&
            check_sweeps_are_tableau(scheme, method->sweeps) == STABMAP_OK) {
            const size_t stages = (size_t)stages_of_sweeps(scheme, method->sweeps);
            one->tableau = tableau_of_sweeps(scheme, method->sweeps,
                                             POOL_NEW(pool, double, PARTS *(stages + 1) * stages));
        }
        progress_add(1);
    }
    return STABMAP_OK;
}

/* Two factors that agree at a few arbitrary complex points are the same function. */
static bool treats_implicit_parts_alike(const struct method *method)
{
    static const double probes[][2] = {{-0.7, 0.4}, {-13, 5}, {0.3, 2.9}};
    bool alike = true;
    for (int k = 0; k < COUNT(probes); k++) {
        const struct point d = {{[PARAM_DT] = 1, [PARAM_D] = probes[k][0], [PARAM_D_IM] = probes[k][1]}},
                           r = {{[PARAM_DT] = 1, [PARAM_R] = probes[k][0], [PARAM_R_IM] = probes[k][1]}};
        const double of_d = evaluate_at(method, QUANTITY_AMPLIFICATION, &d);
        alike &= fabs(evaluate_at(method, QUANTITY_AMPLIFICATION, &r) - of_d) <= 1e-10 * of_d;
    }
    return alike;
}

struct layers *describe_layers(Pool *pool, const struct describe_request *request,
                               const struct description *all)
{
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    double reach = 2;
    int parts = PARTS - 1;
    for (int i = 0; i < request->count; i++) {
        const double longer = fmax(all[i].real_interval, all[i].imaginary_interval);
        reach = fmax(reach, isinf(longer) ? 10 : fmin(longer, 50));
        parts = treats_implicit_parts_alike(&request->methods[i]) ? parts : PARTS;
    }
    reach = ceil(1.2 * reach);
    for (int k = 0; k < request->count * parts; k++) {
        const enum part part = k % parts;
        const double half = part == ADVECTION || isnan(all[k / parts].angle[part]) ? reach : 20;
        const double middle = half == reach ? -floor(half / 3) : 5;
        const struct window window = {.x = {.lo = middle - half, .hi = middle + half},
                                      .y = {.lo = -half, .hi = half},
                                      .nx = CELLS,
                                      .ny = CELLS};
        struct plane *plane = POOL_NEW(pool, struct plane, 1);
        *plane = (struct plane){.method = request->methods[k / parts],
                                .fixed = {{[PARAM_DT] = 1}},
                                .x = rate_of(part),
                                .y = rate_of(part) + 1};
        struct layer *layer =
            layers_add(layers, (struct raster){.window = window,
                                               .analytic = plane_function(plane, QUANTITY_AMPLIFICATION),
                                               .comparison = COMPARE_GROWTH,
                                               .classifier.classification = CLASSIFY_BELOW_ONE});
        layer->plane = plane;
        layer->boundary = plane_contour(pool, plane, &window, QUANTITY_AMPLIFICATION, NEUTRAL_GROWTH);
    }
    layers_scan(pool, layers, true);
    return layers;
}
