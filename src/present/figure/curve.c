/* The figure of `curve`: analytic lines, with observed points on them. */
#include "present/figure/figures.h"

/* Values that span more than this factor get a log axis, unless the user has chosen. */
#define WIDE 30

/* A log axis shows at most so many decades below its top. */
#define MOST_DECADES 20

/* A value is left out if rounding could move it by this share of its axis. */
#define VISIBLE_ERROR 0.01

static struct axis value_axis(const struct curve_request *request, struct curve_value *const *values)
{
    struct axis axis = request->y;
    if (axis.lo < axis.hi)
        return axis;
    double lo = 0, hi = 0, least = INFINITY;
    for (int i = 0; i < request->count; i++)
        for (const struct curve_value *at = values[i]; at < values[i] + request->cases[i].points->len; at++)
            if (fabs(at->value) < 1e300 && fabs(at->value) > 4 * at->error) {
                lo = fmin(lo, at->value);
                hi = fmax(hi, at->value);
                least = fmin(least, fabs(at->value));
            }
    if (!request->has_y_scale && request->show != SHOW_PHASE_ERROR &&
        (request->show == SHOW_ERROR || hi > WIDE))
        axis.scale = SCALE_LOG;
    if (axis.scale == SCALE_LOG)
        return axis_of_decades(fmax(least, fmin(hi, 1) * pow(10, -MOST_DECADES)), hi);
    if (lo == hi)
        hi = 1;
    if (!shows_an_error(request->show) && hi > 0.5) /* so that the level 1 shows */
        hi = fmax(hi, 1);
    axis.lo = lo < 0 ? lo - 0.05 * (hi - lo) : 0;
    axis.hi = hi + 0.05 * (hi - lo);
    return axis;
}

static bool is_lost(const struct axis *axis, const struct curve_value *at)
{
    const double size = fabs(at->value), middle = axis_position(axis, size);
    return isfinite(size) &&
           (axis->scale == SCALE_LOG ? at->error > size / 2
                                     : axis_position(axis, size + at->error) - middle > VISIBLE_ERROR);
}

static struct plot_axis place_axis(struct figure *figure, const struct curve_request *request)
{
    if (request->along >= PARAMETERS)
        return (struct plot_axis){.range = request->x,
                                  .title = request->along == ALONG_SWEEPS ? "sweeps <i>K</i>" : "nodes",
                                  .whole = true};
    const struct point *point = &curve_point_at(request->cases, 0)->point;
    return (struct plot_axis){
        .range = request->x,
        .title = parameter_title(figure, request->along, false,
                                 is_real_part(request->along) && point->of[request->along + 1] != 0)};
}

/* What all the cases share becomes the subtitle. Returns what sets this one apart. */
static const char *case_title(struct figure *figure, const struct curve_request *request,
                              const struct curve_case *one)
{
    const struct curve_point *own = curve_point_at(one, 0);
    const struct model *model = own->method.model;
    bool names_differ = false, sweeps_differ = false, steps_differ = false, varies[PARAMETERS] = {false};
    for (const struct curve_case *other = request->cases; other < request->cases + request->count; other++) {
        const struct curve_point *first = curve_point_at(other, 0);
        names_differ |= strcmp(other->name, one->name) != 0;
        sweeps_differ |= other->sweeps_vary != one->sweeps_vary || first->method.sweeps != own->method.sweeps;
        steps_differ |= first->point.of[PARAM_DT] != own->point.of[PARAM_DT];
    }
    g_autoptr(GString) shared = g_string_new(NULL), apart = g_string_new(NULL);
    g_autofree char *name = markup_escape(one->name);
    append_phrase(names_differ || request->count == 1 ? apart : shared, "%s", name);
    if (curve_is_of_steps(request) && method_iterates(&own->method) && request->along != ALONG_SWEEPS)
        append_phrase(sweeps_differ ? apart : shared, "%s",
                      one->sweeps_vary ? figure_text(figure, "<i>K</i> from %d to %d", own->method.sweeps,
                                                     curve_point_at(one, one->points->len - 1)->method.sweeps)
                                       : sweeps_title(own->method.sweeps).text);
    if (request->along != PARAM_DT && model_has(model, PARAM_DT))
        append_phrase(steps_differ ? apart : shared, DT EQUALS "%s", typeset(own->point.of[PARAM_DT]).text);
    if (request->along < PARAMETERS)
        varies[request->along] = true;
    append_problem(shared, model, &own->point, varies, !names_differ && own->method.scheme->godunov);
    figure->subtitle = figure_text(figure, "%s", shared->str);
    return figure_text(figure, "%s", apart->len ? apart->str : name);
}

struct drawn {
    int marks, lost;
};

static void draw_case(struct figure *figure, struct panel *panel, const struct curve_request *request, int i,
                      const struct curve_value *values, struct drawn *drawn)
{
    const struct curve_case *one = &request->cases[i];
    GArray *line = curves_new(figure->pool), *marks = curves_new(figure->pool);
    for (unsigned k = 0; k < one->points->len; k++) {
        const double x = curve_point_at(one, k)->x;
        const bool lost = is_lost(&panel->y.range, &values[k]);
        if (request->show == SHOW_PHASE_ERROR && k > 0 && fabs(values[k].value - values[k - 1].value) > M_PI)
            curves_break(line); /* it has wrapped around */
        curves_add(line, x, lost || isinf(values[k].value) ? NAN : values[k].value);
        if (!lost && curve_marks(request, i, k) && isfinite(values[k].observed))
            curves_add(marks, x, values[k].observed);
        drawn->lost += lost;
    }
    const struct pen pen = case_pen(figure, i, true);
    drawn->marks += (int)marks->len;
    figure_key(figure, case_label(figure, i, case_title(figure, request, one)),
               marks->len ? pen : with_marker(pen, MARKER_NONE));
    figure_trace(figure, panel, line, with_marker(pen, MARKER_NONE), NULL);
    figure_trace(figure, panel, marks, markers_alone(pen), NULL);
}

void figure_curve(struct figure *figure, const struct curve_request *request,
                  struct curve_value *const *values)
{
    const struct show_spec *spec = &show_specs[request->show];
    const struct curve_point *first = curve_point_at(request->cases, 0);
    const struct model *model = first->method.model;
    struct panel *panel =
        figure_panel(figure, place_axis(figure, request),
                     (struct plot_axis){.range = value_axis(request, values), .title = spec->bar}, NULL);
    struct drawn drawn = {0};
    if (request->show != SHOW_ERROR && request->show != SHOW_SWEEPS_PER_DIGIT)
        draw_level(figure, panel, request->show == SHOW_PHASE_ERROR ? 0 : 1);
    for (int i = 0; i < request->count; i++)
        draw_case(figure, panel, request, i, values[i], &drawn);
    figure->title = spec->title;
    figure->aspect = 0.68;
    figure_note(figure, "Lines are %s.%s",
                model->is_prediction ? "only a prediction, from frozen Jacobians" : "analytic",
                drawn.marks ? " Markers are from really iterating." : "");
    if (drawn.lost)
        figure_note(figure, "Values that are lost in rounding are left out.");
    if (worst_over_what(model, &first->point))
        figure_note(figure, "Each value is the worst over %s.", worst_over_what(model, &first->point));
    figure_detail(figure, "The equation is %s.", formula_title(figure, model->formula));
}
