#include "study/design/verify.h"

#include "base/progress.h"
#include "engine/search/confirm.h"
#include "engine/search/max_dt.h"
#include "numerics/scheme/qdelta.h"

enum {
    BISECTIONS = 7,
    CELLS = 320
};

/* The relative width to which the lower end of a span is located. */
#define SPAN_PRECISION 5e-3

/* An observed rate is a mean over some thousands of sweeps, which a double eigenvalue leaves this far off. */
#define RATE_AGREEMENT 2e-3

static void confirm(const struct design_request *request, const struct design *design,
                    struct verification *verification)
{
    verification->confirmed = true;
    for (int which = 0; which < OBJECTIVES; which++) {
        const struct worst *worst = &design->objectives.of[which];
        const struct cells cells = cells_around(&worst->at, 1);
        struct criterion criterion = objective_criterion(request, &design->scheme, which);
        double *observed = &verification->observed[which];
        *observed = NAN;
        if (isnan(worst->value))
            continue;
        if (which == OBJECTIVE_RHO) {
            struct observation seen;
            criterion.method.budget = budget_to_confirm(&criterion.method);
            observe(&criterion.method, DETAIL_RATE, &cells, &seen);
            *observed = seen.rate;
        } else {
            evaluate(&criterion.method,
                     which == OBJECTIVE_GROWTH ? QUANTITY_OBSERVED_AMPLIFICATION
                                               : QUANTITY_OBSERVED_CONTRACTION,
                     &cells, observed);
            *observed /= criterion_allows(&criterion, &worst->at) / criterion_level(&criterion);
        }
        verification->confirmed &=
            fabs(*observed - worst->value) <=
            (which == OBJECTIVE_RHO ? RATE_AGREEMENT : VALUE_TOLERANCE * worst->value + VALUE_FLOOR);
    }
}

static stabmap_status worst_value(const struct design_request *request, const stabmap_scheme *scheme,
                                  enum objective which, double dt, double *value)
{
    struct criterion criterion = objective_criterion(request, scheme, which);
    struct worst worst;
    criterion.ignores_transient = true;
    TRY(worst_at(&criterion, &request->rates, dt, REPRESENTATIVE_ROWS, NULL, &worst));
    *value = worst.value;
    return STABMAP_OK;
}

/* The steps around the given one at which a criterion holds at all the rates. Below, the search for the first
 * failure is repeated on ever narrower windows, so that it closes in on the last one. */
static stabmap_status find_span(const struct design_request *request, const struct criterion *criterion,
                                struct span *span)
{
    const double dt = request->dt, widest = 1 << STEP_OCTAVES;
    struct limit limit;
    TRY(max_dt_within(&(struct domain){criterion, &request->rates, dt, dt * widest}, 0, &limit));
    *span = limit.dt > dt ? (struct span){0, limit.dt} : (struct span){NAN, NAN};
    if (isnan(span->lo))
        return STABMAP_OK;
    double fails = 0, holds_from = dt, from = dt / widest;
    do {
        TRY(max_dt_within(&(struct domain){criterion, &request->rates, from, holds_from}, 0, &limit));
        if (limit.dt < holds_from)
            fails = limit.dt;
        else
            holds_from = from;
        from = sqrt(fails * holds_from);
    } while (fails > 0 && holds_from > fails * (1 + SPAN_PRECISION));
    span->lo = fails > 0 ? holds_from : 0;
    return STABMAP_OK;
}

static stabmap_status is_worse_than_lu(const struct design_request *request, const struct design *design,
                                       const stabmap_scheme *lu, double dt, bool *worse)
{
    double value = 0, bound = 0;
    TRY(worst_value(request, &design->scheme, design_objective(request), dt, &value));
    TRY(worst_value(request, lu, design_objective(request), dt, &bound));
    *worse = value > bound * (1 + 1e-9) + 1e-12;
    return STABMAP_OK;
}

/* Goes from the given step by that factor at a time, and then closes in on where LU becomes better. */
static stabmap_status find_edge(const struct design_request *request, const struct design *design,
                                const stabmap_scheme *lu, double factor, double *edge)
{
    bool worse = false;
    *edge = request->dt;
    for (int k = 0; k < STEP_OCTAVES && !worse; k++) {
        TRY(is_worse_than_lu(request, design, lu, *edge * factor, &worse));
        *edge *= worse ? 1 : factor;
    }
    if (!worse) {
        *edge = factor > 1 ? INFINITY : 0;
        return STABMAP_OK;
    }
    for (int k = 0; k < BISECTIONS; k++) {
        factor = sqrt(factor);
        TRY(is_worse_than_lu(request, design, lu, *edge * factor, &worse));
        *edge *= worse ? 1 : factor;
    }
    return STABMAP_OK;
}

static stabmap_status find_spans(const struct design_request *request, const struct design *design,
                                 struct verification *verification)
{
    const struct criterion rho = objective_criterion(request, &design->scheme, OBJECTIVE_RHO),
                           growth = objective_criterion(request, &design->scheme, OBJECTIVE_GROWTH);
    struct span *spans = verification->clear_of, *gain = &spans[WORSE_THAN_LU];
    for (int failing = 0; failing < FAILINGS; failing++)
        spans[failing] = (struct span){NAN, NAN};
    if (design_objective(request) !=
        OBJECTIVE_RHO) { /* the design has been shown not to grow below its step */
        struct limit limit;
        TRY(max_dt_within(
            &(struct domain){&growth, &request->rates, request->dt, request->dt * (1 << STEP_OCTAVES)}, 0,
            &limit));
        spans[GROWS] = (struct span){0, limit.dt};
    }
    progress_add(1);
    TRY(find_span(request, &rho, &spans[DIVERGES]));
    progress_add(1);
    /* To diverge more slowly than LU is no gain. */
    bool worse = isnan(spans[DIVERGES].lo);
    if (!worse)
        TRY(is_worse_than_lu(request, design, &verification->lu, request->dt, &worse));
    if (worse)
        return STABMAP_OK;
    TRY(find_edge(request, design, &verification->lu, 0.5, &gain->lo));
    TRY(find_edge(request, design, &verification->lu, 2, &gain->hi));
    *gain = (struct span){fmax(gain->lo, spans[DIVERGES].lo), fmin(gain->hi, spans[DIVERGES].hi)};
    return STABMAP_OK;
}

stabmap_status verify_design(const struct design_request *request, const struct design *design,
                             struct verification *verification)
{
    with_named_t(request, &qdelta_table[QDELTA_LU], &verification->lu);
    confirm(request, design, verification);
    progress_start(MAX_EARLY_SWEEPS + FAILINGS);
    for (int k = 0; k < MAX_EARLY_SWEEPS; k++) {
        struct design_request fewer = *request;
        fewer.method.sweeps = k + 1;
        for (int i = 0; i < 2; i++) {
            const stabmap_scheme *scheme = i ? &verification->lu : &design->scheme;
            TRY(worst_value(&fewer, scheme, OBJECTIVE_CONTRACTION, request->dt,
                            &verification->early[i].contraction[k]));
            TRY(worst_value(&fewer, scheme, OBJECTIVE_GROWTH, request->dt,
                            &verification->early[i].growth[k]));
        }
        progress_add(1);
    }
    return find_spans(request, design, verification);
}

stabmap_status design_curves(const struct design_request *request, const struct design *design,
                             const struct verification *verification, GArray *curves[2])
{
    enum {
        EACH_WAY = 16 /* samples over a decade */
    };
    for (int i = 0; i < 2; i++)
        for (int k = -EACH_WAY; k <= EACH_WAY; k++) {
            const double dt = request->dt * pow(10, (double)k / EACH_WAY);
            double value = 0;
            TRY(worst_value(request, i ? &verification->lu : &design->scheme, design_objective(request), dt,
                            &value));
            curves_add(curves[i], dt, value);
        }
    return STABMAP_OK;
}

/* A decade past the rates, and logarithmic past 1 / dt. */
static struct axis axis_around(double lo, double hi, double dt)
{
    const double unit = 1 / dt;
    return (struct axis){.lo = fmin(10 * lo, -unit),
                         .hi = fmax(3 * hi, unit / 2),
                         .scale = SCALE_SYMLOG,
                         .threshold = pow(10, round(log10(unit)))};
}

struct layers *design_layers(Pool *pool, const struct design_request *request, const struct design *design,
                             const struct verification *verification)
{
    /* The first two that vary, or failing that the first two. */
    static const enum parameter preferred[] = {PARAM_D, PARAM_R, PARAM_R_IM, PARAM_D_IM, PARAM_A_IM, PARAM_A};
    enum parameter axes[2];
    struct point lo, hi;
    rates_bounds(&request->rates, &lo, &hi);
    for (int k = 0, count = 0; count < 2; k++) {
        const enum parameter p = preferred[k % COUNT(preferred)];
        if ((lo.of[p] < hi.of[p]) == (k < COUNT(preferred)))
            axes[count++] = p;
    }
    const enum parameter x = MIN(axes[0], axes[1]), y = MAX(axes[0], axes[1]);
    const struct window window = {.x = axis_around(lo.of[x], hi.of[x], request->dt),
                                  .y = axis_around(lo.of[y], hi.of[y], request->dt),
                                  .nx = CELLS,
                                  .ny = CELLS};
    const struct worst *worst = &design->objectives.of[design_objective(request)];
    const double bottom = CLAMP(pow(10, floor(log10(worst->value / 2))), 1e-12, 0.1);
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    struct plane *plane = POOL_NEW(pool, struct plane, 2);
    const double unit = pow(10, floor(log10(fmax(worst->value, 1e-12))) - 1); /* two digits, rounded up */
    layers->levels = (struct levels){1, {unit * (floor(worst->value / unit) + 1)}};
    for (int i = 0; i < 2; i++, plane++) {
        const struct criterion criterion =
            objective_criterion(request, i ? &verification->lu : &design->scheme, design_objective(request));
        const enum quantity quantity = criterion.quantity;
        *plane = (struct plane){.method = criterion.method, .fixed = worst->at, .x = x, .y = y};
        struct layer *layer = layers_add(
            layers,
            (struct raster){
                .window = window,
                .analytic = plane_function(plane, quantity),
                .classifier = {.classification = CLASSIFY_RAMP,
                               .bar = {.lo = bottom, .hi = 1 / bottom, .scale = SCALE_LOG, .threshold = 0}}});
        layer->plane = plane;
        layer->boundary = plane_contour(pool, plane, &window, quantity, 1);
        layer->contours[0] = plane_contour(pool, plane, &window, quantity, layers->levels.at[0]);
        layer->poles = plane_poles(pool, plane, &window);
        layer->pole_points = plane_pole_points(pool, plane, &window);
    }
    layers_scan(pool, layers, true);
    return layers;
}
