/* The curves behind `max-dt`: the worst value against the time step. */
#include "cli/max_dt.h"

#include "cli/style.h"
#include "cli/table.h"
#include "cli/terminal.h"
#include "io/csv.h"
#include "plot/colour.h"

static void write_curve(struct job *job, const struct question *question, const struct step_answer *answer,
                        const GArray *curve)
{
    g_autoptr(GString) text = g_string_new(answer == question->result.answers ? "dt,worst,name\n" : NULL);
    g_autofree char *name = answer_name(question, answer);
    for (unsigned k = 0; k < curve->len; k++) {
        csv_number(text, curves_at(curve, k).x, ',');
        csv_number(text, curves_at(curve, k).y, ',');
        csv_text(text, name, '\n');
    }
    job_write_csv(job, text);
}

static const char *describe_rates(struct figure *figure, const struct question *question)
{
    static const enum parameter order[] = {PARAM_D, PARAM_R, PARAM_A, PARAM_A_IM};
    const struct rates *rates = &question->request.rates;
    const bool *listed = question->list.has;
    const bool plain_a = !listed[PARAM_A] && !listed[PARAM_A_IM] && !rates_vary(rates, PARAM_A) &&
                         !rates_vary(rates, PARAM_A_IM);
    g_autoptr(GString) text = g_string_new(NULL);
    if (question->list.points)
        append_phrase(text, "%s listed points", typeset_count(question->list.points->len).text);
    for (int k = 0; k < (plain_a ? 2 : COUNT(order)); k++) {
        const enum parameter p = order[k];
        if (rates_vary(rates, p))
            append_phrase(text, "%s ≤ %s ≤ %s", typeset(rates->lo.of[p]).text, parameter_symbols[p],
                          typeset(rates->hi.of[p]).text);
        else if (!listed[p])
            append_phrase(text, "%s" EQUALS "%s", parameter_symbols[p], typeset(rates->lo.of[p]).text);
    }
    if (plain_a)
        append_advection(text, &rates->lo);
    return figure_text(figure, "%s", text->str);
}

static void draw_answer(struct figure *figure, struct panel *panel, const struct question *question, int i,
                        GArray *curve)
{
    const struct step_answer *answer = &question->result.answers[i];
    const struct method *method = &answer->criterion->method;
    const bool by_rho = judges_rho(answer->criterion);
    const char *limit = "no limit";
    if (isfinite(answer->limit.dt))
        limit = figure_text(figure, DT " ≤ %s%s", typeset_digits(rounded_down(answer->limit.dt), 6).text,
                            answer->margin_limited ? ", set by the margin" : "");
    else if (answer->limit.cut_short)
        limit = figure_text(figure, "none up to %s",
                            typeset_digits(rounded_down(answer->limit.searched_to), 6).text);
    struct pen pen = series_pen(i, false);
    figure_trace(figure, panel, curve, pen,
                 figure_text(figure, "%s%s%s: %s", scheme_title(figure, method->scheme, false),
                             by_rho ? "" : ", ", by_rho ? "" : sweeps_title(method->sweeps).text, limit));
    GArray *mark = curves_new();
    curves_add(mark, answer->limit.dt, criterion_level(answer->criterion));
    figure_trace(figure, panel, mark, (struct pen){pen.colour, 1, DASH_NO_LINE, MARKER_HOLLOW}, NULL);
}

stabmap_status max_dt_plot(struct job *job, const struct question *question)
{
    struct figure *figure = job->figure;
    const struct criterion *criterion = question->request.criteria;
    const bool by_rho = judges_rho(criterion);
    const double level = criterion_level(criterion);
    const struct plot_axis x = {.range = step_choice_span(&question->result),
                                .title = parameter_title(PARAM_DT, false)};
    const struct plot_axis y = {.range = {by_rho ? level / 20 : 0.5, by_rho ? 10 : 5 * level, SCALE_LOG, 0},
                                .title = by_rho ? "worst spectral radius " RHO
                                                : "worst amplification / max(1, exact)"};
    struct panel *panel = figure_panel(figure, x, y, NULL);
    figure->title = by_rho ? "The largest time step at which the sweeps converge"
                           : "The largest time step without spurious growth";
    figure->subtitle = describe_rates(figure, question);
    figure->aspect = 0.6;
    draw_level(figure, panel, level);
    progress_start(question->request.count);
    for (int i = 0; i < question->request.count; i++) {
        g_autoptr(GArray) curve = NULL;
        TRY(step_choice_curve(&question->request, &question->result.answers[i], &x.range, &curve));
        write_curve(job, question, &question->result.answers[i], curve);
        draw_answer(figure, panel, question, i, g_array_ref(curve));
        progress_add(1);
    }
    figure_key(figure, figure_text(figure, "the criterion, %s", typeset(level).text), GUIDE_PEN);
    figure_note(figure,
                "The equation is %s. Each curve is the largest value over the given rates, and a circle "
                "marks where it first breaks the criterion.",
                formula_title(figure, equation_formulas[EQUATION_LINEAR]));
    return STABMAP_OK;
}
