/* The curves behind `max-dt`: the worst value against the time step. */
#include "cli/max_dt.h"

#include "base/sort.h"
#include "cli/style.h"
#include "cli/terminal.h"
#include "io/csv.h"
#include "plot/colour.h"
#include "study/worst.h"

enum {
    MOST_SAMPLES = 400
};

static struct axis span_of_steps(const struct question *question)
{
    double lo = INFINITY, hi = 0;
    for (int i = 0; i < question->count; i++) {
        const double dt = question->answers[i].limit.dt;
        if (dt > 0 && isfinite(dt)) {
            lo = fmin(lo, dt);
            hi = fmax(hi, dt);
        }
    }
    if (hi > 0)
        return decades_axis(lo / 20, hi * 3, NULL).range;
    const double reach = question->answers->limit.searched_to;
    return decades_axis(reach * 1e-14, reach * 1e-6, NULL).range;
}

static GArray *worst_curve(const struct question *question, const struct answer *answer,
                           const struct axis *steps)
{
    const GArray *points = question->list.points;
    const struct limit *limit = &answer->limit;
    int count = points && points->len > 20000 ? MOST_SAMPLES / 8 : MOST_SAMPLES;
    double dt[MOST_SAMPLES + 1], worst[MOST_SAMPLES + 1];
    for (int k = 0; k < count; k++)
        dt[k] = axis_value(steps, k / (count - 1.0));
    dt[count] = limit->dt > 0 && isfinite(limit->dt) ? limit->dt : dt[0];
    count = sort_distinct(dt, count + 1);
#pragma omp parallel for schedule(dynamic)
    for (int k = 0; k < count; k++)
        worst[k] = points ? worst_of_list(&answer->criterion, (const struct point *)points->data,
                                          (int)points->len, dt[k])
                          : worst_of_box(&answer->criterion, &question->lo, &question->hi,
                                         isfinite(limit->dt) ? &limit->at : &question->lo, dt[k]);
    GArray *curve = curves_new();
    for (int k = 0; k < count; k++)
        curves_add(curve, dt[k], worst[k]);
    return curve;
}

static void write_curve(struct job *job, const struct question *question, const struct answer *answer,
                        const GArray *curve)
{
    g_autoptr(GString) text = g_string_new(answer == question->answers ? "dt,worst,name\n" : NULL);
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
    if (question->list.points)
        return figure_text(figure, "%s listed points", typeset_count(question->list.points->len).text);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int p = PARAM_D; p <= PARAM_R; p += PARAM_R - PARAM_D)
        if (question->lo.of[p] < question->hi.of[p])
            append_phrase(text, "%s ≤ %s ≤ %s", typeset(question->lo.of[p]).text, parameter_symbols[p],
                          typeset(question->hi.of[p]).text);
        else
            append_phrase(text, "%s" EQUALS "%s", parameter_symbols[p], typeset(question->lo.of[p]).text);
    append_advection(text, &question->lo);
    return figure_text(figure, "%s", text->str);
}

static void draw_answer(struct figure *figure, struct panel *panel, const struct question *question, int i,
                        GArray *curve)
{
    const struct answer *answer = &question->answers[i];
    const struct method *method = &answer->criterion.method;
    const bool by_rho = judges_rho(&answer->criterion);
    const char *limit = isinf(answer->limit.dt)
                            ? "no limit"
                            : figure_text(figure, DT " ≤ %s", typeset_digits(answer->limit.dt, 6).text);
    struct pen pen = series_pen(i, false);
    figure_trace(figure, panel, curve, pen,
                 figure_text(figure, "%s%s%s: %s", scheme_title(figure, method->scheme, false),
                             by_rho ? "" : ", ", by_rho ? "" : sweeps_title(method->sweeps).text, limit));
    GArray *mark = curves_new();
    curves_add(mark, answer->limit.dt, criterion_level(&answer->criterion));
    figure_trace(figure, panel, mark, (struct pen){pen.colour, 1, DASH_NO_LINE, MARKER_HOLLOW}, NULL);
}

void max_dt_plot(struct job *job, const struct question *question)
{
    struct figure *figure = job->figure;
    const struct criterion *criterion = &question->answers->criterion;
    const bool by_rho = judges_rho(criterion);
    const double level = criterion_level(criterion);
    const struct plot_axis x = {.range = span_of_steps(question), .title = parameter_title(PARAM_DT, false)};
    const struct plot_axis y = {.range = {by_rho ? level / 20 : 0.5, by_rho ? 10 : 5 * level, SCALE_LOG, 0},
                                .title = by_rho ? "worst spectral radius " RHO
                                                : "worst amplification / max(1, exact)"};
    struct panel *panel = figure_panel(figure, x, y, NULL);
    figure->title = by_rho ? "The largest time step at which the sweeps converge"
                           : "The largest time step without spurious growth";
    figure->subtitle = describe_rates(figure, question);
    figure->aspect = 0.6;
    draw_level(figure, panel, level);
    progress_start(question->count);
    for (int i = 0; i < question->count; i++) {
        GArray *curve = worst_curve(question, &question->answers[i], &x.range);
        write_curve(job, question, &question->answers[i], curve);
        draw_answer(figure, panel, question, i, curve);
        progress_add(1);
    }
    figure_key(figure, figure_text(figure, "the criterion, %s", typeset(level).text), GUIDE_PEN);
    figure_note(figure,
                "The equation is %s. Each curve is the largest value over the given rates, and a circle "
                "marks where it first breaks the criterion.",
                formula_title(figure, equation_formulas[EQUATION_LINEAR]));
}
