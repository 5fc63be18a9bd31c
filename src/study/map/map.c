#include "study/map/map.h"

#include "base/progress.h"

const struct show_spec show_specs[SHOWS + 1] = {
    [SHOW_COMPARE] = {"compare", "Where the sweeps converge", QUANTITY_RHO, QUANTITY_VERDICT, "rho,verdict",
                      CLASSIFY_OUTCOME, NULL, 0, 0},
    [SHOW_RHO] = {"rho", "Spectral radius of one sweep", QUANTITY_RHO, NO_QUANTITY, "rho", CLASSIFY_RAMP,
                  "spectral radius <i>ρ</i>", 10, 0},
    [SHOW_RATE] = {"rate", "Observed rate of the sweeps", NO_QUANTITY, QUANTITY_RATE, "rate", CLASSIFY_RAMP,
                   "observed rate", 10, 0},
    [SHOW_VERDICT] = {"verdict", "Where the sweeps are seen to converge", NO_QUANTITY, QUANTITY_VERDICT,
                      "verdict", CLASSIFY_VERDICT, NULL, 0, 0},
    [SHOW_SWEEPS] = {"sweeps", "Sweeps needed to converge", NO_QUANTITY, QUANTITY_SWEEPS, "sweeps",
                     CLASSIFY_RAMP, "sweeps", 2000, 2.6},
    [SHOW_COEFFICIENTS] = {"coefficients", "The coefficient test against the true region",
                           QUANTITY_LARGEST_COEFFICIENT, QUANTITY_VERDICT, "largest_coefficient,verdict",
                           CLASSIFY_TEST, NULL, 0, 0},
    [SHOW_AMPLIFICATION] = {"amplification", "Amplification of one step", QUANTITY_AMPLIFICATION, NO_QUANTITY,
                            "amplification", CLASSIFY_RAMP, "amplification |<i>y</i>(Δ<i>t</i>)|", 10, 0},
    [SHOW_ERROR] = {"error", "Error of one step", QUANTITY_ERROR, NO_QUANTITY, "error", CLASSIFY_RAMP,
                    "error of <i>y</i>(Δ<i>t</i>)", 1, 6},
    [SHOW_SWEEPS_PER_DIGIT] = {"sweeps-per-digit", "The cost of each digit", QUANTITY_SWEEPS_PER_DIGIT,
                               NO_QUANTITY, "sweeps_per_digit", CLASSIFY_RAMP, "sweeps per digit", 1e4, 4.5},
    [SHOW_ORDER_STAR] = {"order-star", "Order star of one step", QUANTITY_ORDER_STAR, NO_QUANTITY,
                         "amplification_over_exact", CLASSIFY_RAMP, "amplification / exact", 2, 0},
    [SHOW_PHASE_ERROR] = {"phase-error", "Phase error of one step", QUANTITY_PHASE_ERROR, NO_QUANTITY,
                          "phase_error", CLASSIFY_RAMP, "phase error, in radians", M_PI, 3},
};

/* Where the point lies in the case's plane at a step of `dt`, or for 0 at its own; NaN if it belongs to
 * another plane. */
static struct vertex map_place(const struct map_request *request, const struct map_case *one,
                               struct point point, double dt)
{
    const struct point *fixed = &one->plane.fixed;
    /* Only rates times dt matter, so scaled axes can hold the points of any time step. */
    if (request->cases.scaled && rates_list(&request->marks, PARAM_DT) &&
        one->plane.method.model->scales_with_dt)
        dt = point.of[PARAM_DT];
    const double factor = dt > 0 ? dt / fixed->of[PARAM_DT] : 1;
    for (int p = 0; p < PARAMETERS; p++) {
        if (p < RATE_PARAMETERS)
            point.of[p] *= p == PARAM_DT ? 1 / factor : factor;
        const bool any = p == PARAM_DT && request->overlay && request->cases.steps_differ;
        if (!plane_has_axis(&one->plane, p) && !any && rates_list(&request->marks, p) &&
            fabs(point.of[p] - fixed->of[p]) > 1e-6 * fabs(fixed->of[p]))
            return (struct vertex){NAN, NAN};
    }
    return (struct vertex){point.of[one->plane.x], point.of[one->plane.y]};
}

static void mark_step(Pool *pool, const struct map_request *request, const struct map_case *one, double dt,
                      struct layer *layer)
{
    const struct rates *rates = &request->marks;
    const struct window *window = &one->window;
    const bool along_x = marks_run_along(request, one->plane.x),
               along_y = marks_run_along(request, one->plane.y);
    const struct mark_set marks = {.dt = dt, .points = curves_new(pool), .lines = curves_new(pool)};
    const int rows = rates->tables ? (int)rates_rows(rates) : 0;
    g_array_append_val(layer->marks, marks);
    layer->listed += rows;
    for (int k = 0; k < rows; k++) {
        const struct vertex at = map_place(request, one, rates_row(rates, k), dt);
        const struct vertex start = {along_x ? window->x.lo : at.x, along_y ? window->y.lo : at.y};
        if (isnan(at.x) || !window_holds(window, start.x, start.y))
            continue;
        layer->shown++;
        curves_add(along_x || along_y ? marks.lines : marks.points, start.x, start.y);
        if (along_x || along_y) {
            curves_add(marks.lines, along_x ? window->x.hi : at.x, along_y ? window->y.hi : at.y);
            curves_break(marks.lines);
        }
        const struct listed_label label = {
            at, rates->table->labels ? rates->table->labels[rates_entry(rates, k, 0)] : ""};
        if (*label.text && rows <= MAX_LABELS)
            g_array_append_val(layer->labels, label);
    }
}

static void mark_points(Pool *pool, const struct map_request *request, const struct map_case *one,
                        struct layer *layer)
{
    layer->of_spectra = request->marks.table->spectrum;
    layer->marks = pool_array(pool, sizeof(struct mark_set));
    layer->labels = pool_array(pool, sizeof(struct listed_label));
    if (!request->marked_step_count)
        mark_step(pool, request, one, 0, layer);
    for (int k = request->marked_step_count - 1; k >= 0; k--) /* a dense larger set would hide the smaller */
        mark_step(pool, request, one, request->marked_steps[k], layer);
}

static void trace_levels(Pool *pool, const struct map_request *request, const struct map_case *one,
                         enum quantity quantity, struct layer *layer)
{
    const int count = request->contours.count;
    double levels[MAX_CONTOURS + 1];
    const GArray *curves[MAX_CONTOURS + 1] = {0};
    /* rho = 1 is where a digit costs infinitely many sweeps. */
    const bool of_cost = request->show == SHOW_SWEEPS_PER_DIGIT;
    memcpy(levels, request->contours.at, sizeof request->contours.at);
    levels[count] = of_cost ? INFINITY : 1;
    plane_contours(pool, &one->plane, &one->window, of_cost ? QUANTITY_SWEEPS_PER_DIGIT : quantity, levels,
                   count + !shows_an_error(request->show), curves);
    for (int k = 0; k < count; k++)
        layer->contours[k] = curves[k];
    layer->boundary = curves[count];
}

static void outline(Pool *pool, const struct map_request *request, struct map_case one, int i,
                    struct layer *layer)
{
    const struct cases *cases = &request->cases;
    const enum quantity quantity = cases->of_steps ? show_specs[request->show].analytic : QUANTITY_RHO;
    one.plane.method.printed &=
        request->show != SHOW_COEFFICIENTS; /* the true boundary is the scheme's own */
    trace_levels(pool, request, &one, quantity, layer);
    if (request->accuracy > 0)
        layer->accuracy = plane_contour(pool, &one.plane, &one.window, QUANTITY_ERROR, request->accuracy);
    if (!request->drawn)
        return;
    if (cases->of_steps && request->show != SHOW_ORDER_STAR && !(request->overlay && i > 0) &&
        one.plane.method.model->has_scalar_factor)
        layer->neutral_line = plane_neutral_line(pool, &one.plane, &one.window);
    /* The fixed point has no implicit solves, and so none of their poles. */
    if (!request->overlay &&
        (!cases->of_steps || one.plane.method.sweeps > 0 || !method_iterates(&one.plane.method))) {
        layer->poles = plane_poles(pool, &one.plane, &one.window);
        layer->pole_points = plane_pole_points(pool, &one.plane, &one.window);
    }
    if (!request->overlay || i == cases->count - 1)
        mark_points(pool, request, &one, layer);
}

static void add_condition(Pool *pool, const struct map_request *request, enum quantity quantity,
                          struct layers *layers)
{
    const struct map_case *one = request->cases.at;
    struct layer *layer =
        layers_add(layers, (struct raster){.window = one->window,
                                           .analytic = plane_function(&one->plane, quantity),
                                           .classifier.classification = CLASSIFY_BELOW_ONE});
    layer->plane = &one->plane;
    layer->boundary = plane_contour(pool, &one->plane, &one->window, quantity, 1);
    layer->poles = plane_poles(pool, &one->plane, &one->window);
    layer->pole_points = plane_pole_points(pool, &one->plane, &one->window);
    mark_points(pool, request, one, layer);
}

/* The scan of one case. */
static struct raster map_raster(const struct map_request *request, int i, const struct sink *sink)
{
    const struct map_case *one = &request->cases.at[i];
    const struct show_spec *spec = &show_specs[request->show];
    struct raster raster = {
        .window = one->window,
        .observed_is_value = spec->observed != NO_QUANTITY && spec->classification != CLASSIFY_TEST,
        .comparison = request->cases.of_steps ? COMPARE_GROWTH : COMPARE_VERDICT,
        .band = request->band,
        .classifier = {.classification = spec->classification,
                       .bar = request->bar,
                       .least_failure = request->show == SHOW_SWEEPS ? STABMAP_DIVERGES : STABMAP_SINGULAR},
        .sink = sink,
        .place = i};
    if (spec->analytic != NO_QUANTITY)
        raster.analytic = plane_function(&one->plane, spec->analytic);
    if (spec->observed != NO_QUANTITY)
        raster.observed = plane_function(&one->plane, spec->observed);
    if (request->show == SHOW_SWEEPS_PER_DIGIT) {
        raster.bound = INFINITY;
        raster.undefined_where = plane_function(&one->plane, QUANTITY_RHO);
        raster.classifier.blank_if_infinite = true;
    }
    if (request->show == SHOW_PHASE_ERROR)
        raster.analytic = plane_signed_function(&one->plane, spec->analytic);
    if (request->overlay && shows_an_error(request->show))
        raster.bound = request->contours.at[0];
    if (request->overlay)
        raster.classifier.classification = i > 0 ? CLASSIFY_OVER : CLASSIFY_BELOW_ONE;
    else if (spec->classification == CLASSIFY_OUTCOME && !request->cases.linear)
        raster.classifier.classification = CLASSIFY_PREDICTION;
    return raster;
}

struct layers *map_run(Pool *pool, const struct map_request *request, const struct sink *sink,
                       struct recorder recorder)
{
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    layers->levels = request->contours;
    layers->accuracy = request->accuracy;
    if (request->show == SHOW_COEFFICIENTS && request->drawn)
        for (int k = 0; k < CONDITIONS; k++)
            add_condition(pool, request, QUANTITY_ALPHA + k, layers);
    struct layer *cases = &layers->at[layers->count];
    for (int i = 0; i < request->cases.count; i++) {
        struct layer *layer = layers_add(layers, map_raster(request, i, sink));
        layer->plane = &request->cases.at[i].plane;
        layer->raster.recorder = recorder;
    }
    layers_scan(pool, layers, request->drawn);
    bool marked = false;
    for (int i = 0; i < request->cases.count; i++) {
        if (request->drawn || request->outlined)
            outline(pool, request, request->cases.at[i], i, &cases[i]);
        marked |= cases[i].shown > 0;
    }
    if (request->drawn && request->marks.tables && !marked)
        warn("no listed point is on the map: each is outside the window, or has another dt or rate; --scaled "
             "shows points of any dt");
    return layers;
}

struct layers *check_run(Pool *pool, const struct map_request *request)
{
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    for (const struct map_case *one = request->cases.at; one < request->cases.at + request->cases.count;
         one++)
        layers_add(layers, check_raster(&one->plane, &one->window, request->cases.of_steps, request->band));
    layers_scan(pool, layers, false);
    return layers;
}
