/* The figure of `order`: error against time step. */
#include "figure/figures.h"

#include "plot/colour.h"

#define LIMIT_PEN ((struct pen){0, 0.7, DASH_SOLID, MARKER_RING})

static void draw_series(struct figure *figure, struct panel *panel, const struct method *method,
                        const struct order_series *series, int place)
{
    enum {
        BLACK = 3
    }; /* among the series pens */

    GArray *curve = curves_new(figure->pool);
    for (int k = 0; k < series->count; k++)
        curves_add(curve, series->dt[k], series->error[k]);
    struct pen pen = series_pen(place + (place >= BLACK), true);
    pen = method->sweeps == STABMAP_FIXED_POINT ? LIMIT_PEN : pen;
    figure_trace(figure, panel, curve, pen,
                 method->sweeps == STABMAP_FIXED_POINT ? NULL : sweeps_title(method->sweeps).text);
    const char *slope = isnan(series->order) ? "?" : figure_text(figure, "%.2f", series->order);
    panel->title = figure_text(figure, "%s%s%s", panel->title, place ? ", " : "", slope);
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
                                 fmax(hi.y, fmin(series->error[k], 100 * (1 + cabs(problem->exact))))};
        }
    }
    struct plot_axis x = decades_axis(lo.x, hi.x, DT_TITLE);
    if (hi.x > 0)
        x.range = (struct axis){lo.x / 1.5, hi.x * 1.5, SCALE_LOG, 0};
    const struct plot_axis y = decades_axis(
        lo.y, hi.y, figure_text(figure, "error at <i>t</i>" EQUALS "%s", typeset(problem->t_end).text));
    struct panel *panel = NULL;
    bool limits = false;
    for (int i = 0, place = 0; i < request->count; i++, place++) {
        const struct method *method = &request->methods[i];
        if (starts_scheme(request, i)) {
            panel =
                figure_panel(figure, x, y,
                             figure_text(figure, "%s\nslopes ", scheme_title(figure, method->scheme, false)));
            place = 0;
        }
        draw_series(figure, panel, method, &all[i], place);
        limits |= method->sweeps == STABMAP_FIXED_POINT;
    }
    if (limits)
        figure_key(figure, "fixed point", LIMIT_PEN);
    g_autoptr(GString) rates = g_string_new(formula_title(figure, equation_formulas[problem->ode.equation]));
    for (int part = 0; part < PARTS; part++)
        append_rate(rates, &problem->rates, rate_of(part));
    append_phrase(rates, "<i>y</i><sub>0</sub>" EQUALS "%s", typeset(problem->ode.y0).text);
    figure->title = "Observed order of accuracy";
    figure->subtitle = figure_text(figure, "%s", rates->str);
    figure->aspect = figure->panels->len == 1 ? 0.65 : 1;
    figure_note(figure, "Each slope is that of a curve's two smallest steps, listed by sweeps and then for "
                        "the fixed point. Curves stop well before rounding error.");
}
