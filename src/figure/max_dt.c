/* The curves behind `max-dt`: the worst value against the time step. */
#include "figure/figures.h"

#include "plot/colour.h"

static void draw_answer(struct figure *figure, struct panel *panel, const struct max_dt_answer *answer, int i)
{

    const struct method *method = &answer->criterion->method;
    const bool by_rho = bounds_rho(answer->criterion);
    const char *limit = "no limit";
    if (isfinite(answer->limit.dt))
        limit = figure_text(figure, DT " ≤ %s%s", typeset_digits(rounded_down(answer->limit.dt), 6).text,
                            answer->margin_limited ? ", set by the margin" : "");
    else if (answer->limit.cut_short)
        limit = figure_text(figure, "none up to %s",
                            typeset_digits(rounded_down(answer->limit.searched_to), 6).text);
    struct pen pen = series_pen(i, false);
    figure_trace(figure, panel, answer->curve, pen,
                 figure_text(figure, "%s%s%s: %s", scheme_title(figure, method->scheme, false),
                             by_rho ? "" : ", ", by_rho ? "" : sweeps_title(method->sweeps).text, limit));
    GArray *mark = curves_new(figure->pool);
    curves_add(mark, answer->limit.dt, criterion_level(answer->criterion));
    figure_trace(figure, panel, mark, (struct pen){pen.colour, 1, DASH_NO_LINE, MARKER_HOLLOW}, NULL);
}

void figure_max_dt(struct figure *figure, const struct max_dt_request *request,
                   const struct max_dt_result *result)
{

    const struct criterion *criterion = request->criteria;
    const bool by_rho = bounds_rho(criterion);
    const double level = criterion_level(criterion);
    const struct plot_axis x = {.range = result->span, .title = DT_TITLE};
    const struct plot_axis y = {.range = {by_rho ? level / 20 : 0.5, by_rho ? 10 : 5 * level, SCALE_LOG, 0},
                                .title = by_rho ? "worst spectral radius " RHO
                                                : "worst amplification / max(1, exact)"};
    struct panel *panel = figure_panel(figure, x, y, NULL);
    figure->title = by_rho ? "The largest time step at which the sweeps converge"
                           : "The largest time step without spurious growth";
    figure->subtitle = rates_title(figure, &request->rates);
    figure->aspect = 0.6;
    draw_level(figure, panel, level);

    for (int i = 0; i < request->count; i++)
        draw_answer(figure, panel, &result->answers[i], i);
    figure_key(figure, figure_text(figure, "the criterion, %s", typeset(level).text), GUIDE_PEN);
    figure_note(figure,
                "The equation is %s. Each curve is the largest value over the given rates, and a circle "
                "marks where it first breaks the criterion.",
                formula_title(figure, criterion->method.model->formula));
}
