/* The figure of `order`: error against time step. */
#include "present/figure/figures.h"

#include "present/plot/colour.h"

#define LIMIT_PEN ((struct pen){.width = 0.7, .marker = MARKER_RING})

static void draw_series(struct figure *figure, struct panel *panel, const struct method *method,
                        const struct order_series *series, int i, int place)
{
    enum {
        BLACK = 3
    }; /* among the series pens */

    GArray *curve = curves_new(figure->pool);
    for (int k = 0; k < series->count; k++)
        curves_add(curve, series->dt[k], series->error[k]);
    struct pen pen = series_pen(place + (place >= BLACK), true);
    if (method->sweeps == STABMAP_FIXED_POINT)
        pen = method_iterates(method)
                  ? LIMIT_PEN
                  : (struct pen){.colour = 0, .width = 1, .dash = DASH_SOLID, .marker = MARKER_SQUARE};
    const struct phrase key =
        method_iterates(method) ? sweeps_title(method->sweeps) : (struct phrase){"no sweeps"};
    /* The panels share their keys, unless the author has set each case apart. */
    if (figure->style->label_count)
        figure_trace(figure, panel, curve, case_pen(figure, i, true), case_label(figure, i, NULL));
    else
        figure_trace(figure, panel, curve, style_pen(figure->style, place, pen), key.text);
    const char *slope = isnan(series->order) ? "?" : figure_text(figure, "%.2f", series->order);
    panel->title = figure_text(figure, "%s%s%s", panel->title, place ? ", " : "", slope);
}

static const char *problem_title(struct figure *figure, const struct order_request *request)
{
    const struct order_problem *problem = &request->problem;
    const struct model *model = request->methods->model;
    const struct pde *front = &problem->front;
    if (front->intervals)
        return figure_text(figure,
                           "the front, <i>N</i>" EQUALS "%d, <i>a</i>" EQUALS "%s, <i>ε</i>" EQUALS
                           "%s, <i>r</i>" EQUALS "%s",
                           front->intervals, typeset(front->a).text, typeset(front->eps).text,
                           typeset(front->r).text);
    g_autoptr(GString) rates = g_string_new(formula_title(figure, model->formula));
    for (int part = 0; part < PARTS; part++)
        if (model_has(model, rate_of(part)))
            append_rate(rates, &problem->rates, rate_of(part));
    append_model(rates, model, &problem->rates, (const bool[PARAMETERS]){false}, false);
    if (!model->norm)
        append_phrase(rates, "<i>y</i><sub>0</sub>" EQUALS "%s", typeset(model->y0).text);
    return figure_text(figure, "%s", rates->str);
}

/* Every method in one panel. */
static void draw_against_solves(struct figure *figure, const struct order_request *request,
                                const struct order_series *all, struct plot_axis y)
{
    struct panel *panel = figure_panel(figure, (struct plot_axis){0}, y, NULL);
    double least = INFINITY, most = 0;
    figure_note(figure,
                "Lower and further left is cheaper. A coupled solve of diffusion and reaction counts as two, "
                "though it is usually more expensive.");
    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        GArray *curve = curves_new(figure->pool);
        if (solves_of_run(method, 1) == 0) {
            figure_note(figure, "%s takes no solves, and is left out.", method_title(figure, method));
            continue;
        }
        for (int k = 0; k < all[i].count; k++) {
            const double solves = solves_of_run(method, request->problem.t_end / all[i].dt[k]);
            curves_add(curve, solves, all[i].error[k]);
            least = fmin(least, solves);
            most = fmax(most, solves);
        }
        figure_trace(figure, panel, curve, case_pen(figure, i, true),
                     case_label(figure, i, method_title(figure, method)));
    }
    panel->x = decades_axis(least, most, "implicit solves");
    if (request->target > 0) {
        draw_level(figure, panel, request->target);
        figure_key(figure, "the error asked for", GUIDE_PEN);
    }
    figure->title = "Error against work";
    figure->aspect = 0.65;
}

static void move_key_last(struct figure *figure, const char *text)
{
    for (unsigned k = 0; k < figure->keys->len; k++) {
        const struct key key = g_array_index(figure->keys, struct key, k);
        if (strcmp(key.text, text) == 0) {
            g_array_append_vals(g_array_remove_index(figure->keys, k), &key, 1);
            return;
        }
    }
}

void figure_order(struct figure *figure, const struct order_request *request, const struct order_series *all)
{
    const struct order_problem *problem = &request->problem;
    struct vertex lo = {INFINITY, INFINITY}, hi = {0, 0};
    for (int i = 0; i < request->count; i++) {
        const struct order_series *series = &all[i];
        for (int k = 0; k < series->count; k++) {
            lo = (struct vertex){fmin(lo.x, series->dt[k]), fmin(lo.y, series->error[k])};
            hi = (struct vertex){fmax(hi.x, series->dt[k]),
                                 fmax(hi.y, fmin(series->error[k], 100 * (1 + cabs(problem->exact.y))))};
        }
    }
    struct plot_axis x = decades_axis(lo.x, hi.x, DT_TITLE);
    if (hi.x > 0)
        x.range = (struct axis){.lo = lo.x / 1.5, .hi = hi.x * 1.5, .scale = SCALE_LOG, .threshold = 0};
    const struct plot_axis y = decades_axis(
        lo.y, hi.y, figure_text(figure, "error at <i>t</i>" EQUALS "%s", typeset(problem->t_end).text));
    figure->subtitle = problem_title(figure, request);
    if (request->against_solves) {
        draw_against_solves(figure, request, all, y);
        return;
    }
    struct panel *panel = NULL;
    for (int i = 0, place = 0; i < request->count; i++, place++) {
        const struct method *method = &request->methods[i];
        if (starts_scheme(request, i)) {
            panel =
                figure_panel(figure, x, y,
                             figure_text(figure, "%s\nslopes ", scheme_title(figure, method->scheme, false)));
            place = 0;
        }
        draw_series(figure, panel, method, &all[i], i, place);
    }
    move_key_last(figure, sweeps_title(STABMAP_FIXED_POINT).text);
    figure->title = "Observed order of accuracy";
    figure->aspect = figure->panels->len == 1 ? 0.65 : 1;
    figure_note(figure, "Each slope is that of a curve's two smallest steps, listed by sweeps and then for "
                        "the fixed point. Curves stop well before rounding error.");
}
