/* The curves behind `max-dt`: the worst value against the time step, and what the limit depends on. */
#include "present/figure/figures.h"

#include "present/plot/colour.h"

#define PAIRING_KEY "by pairing eigenvalues"

static struct pen pairing_pen(int i, enum marker marker)
{
    return (struct pen){
        .colour = series_pen(i, false).colour, .width = 0.8, .dash = DASH_DOTTED, .marker = marker};
}

static void mark(struct figure *figure, struct panel *panel, double x, double y, int i)
{
    GArray *one = curves_new(figure->pool);
    curves_add(one, x, y);
    figure_trace(
        figure, panel, one,
        (struct pen){
            .colour = series_pen(i, false).colour, .width = 1, .dash = DASH_NO_LINE, .marker = MARKER_HOLLOW},
        NULL);
}

static void draw_answer(struct figure *figure, struct panel *panel, const struct max_dt_answer *answer, int i)
{
    const char *limit = "no limit";
    if (isfinite(answer->limit.dt))
        limit = figure_text(figure, DT " ≤ %s%s", typeset_digits(rounded_down(answer->limit.dt), 6).text,
                            answer->diagnosis.margin_limited      ? ", set by the margin"
                            : answer->diagnosis.transient_limited ? ", set by transient growth"
                                                                  : "");
    else if (answer->limit.cut_short)
        limit = figure_text(figure, "none up to %s",
                            typeset_digits(rounded_down(answer->limit.searched_to), 6).text);
    figure_trace(figure, panel, answer->curve, series_pen(i, false),
                 figure_text(figure, "%s: %s", method_title(figure, &answer->criterion->method), limit));
    if (answer->paired_curve)
        figure_trace(figure, panel, answer->paired_curve, pairing_pen(i, MARKER_NONE), NULL);
    if (!answer->diagnosis.transient_limited)
        mark(figure, panel, answer->limit.dt, criterion_level(answer->criterion), i);
}

static void widen(const GArray *curve, struct vertex *lo, struct vertex *hi)
{
    for (unsigned k = 0; curve && k < curve->len; k++) {
        const struct vertex at = curves_at(curve, k);
        *lo = (struct vertex){fmin(lo->x, at.x), at.y > 0 ? fmin(lo->y, at.y) : lo->y};
        *hi = (struct vertex){fmax(hi->x, at.x), isfinite(at.y) ? fmax(hi->y, at.y) : hi->y};
    }
}

/* A step that is not limited breaks the line. */
static const GArray *finite_part(struct figure *figure, const GArray *limits)
{
    GArray *curve = curves_new(figure->pool);
    for (unsigned k = 0; k < limits->len; k++)
        if (isfinite(curves_at(limits, k).y))
            curves_add(curve, curves_at(limits, k).x, curves_at(limits, k).y);
        else
            curves_break(curve);
    return curve;
}

static void draw_limits(struct figure *figure, const struct rates *rates, const struct max_dt_result *result)
{
    const bool by_dx = rates_vary(rates, PARAM_DX);
    struct vertex lo = {INFINITY, INFINITY}, hi = {0, 0};
    for (int i = 0; i < result->count; i++) {
        widen(result->answers[i].limits, &lo, &hi);
        widen(result->answers[i].paired_limits, &lo, &hi);
    }
    const double margin = 0.04 * rates->states;
    const struct plot_axis x =
        by_dx ? (struct plot_axis){.range = {.lo = lo.x, .hi = hi.x, .scale = SCALE_LOG, .threshold = 0},
                                   .title = parameter_title(figure, PARAM_DX, false, false)}
              : (struct plot_axis){.range = {.lo = -margin, .hi = rates->states - 1 + margin},
                                   .title = rates->states > MAX_STATE_GROUPS ? "first state of each group"
                                                                             : "state",
                                   .whole = true};
    const double top = by_dx ? hi.y : fmin(hi.y, 2 * LIMIT_REACH * lo.y);
    const struct plot_axis y = top > 0 ? (struct plot_axis){.range = {.lo = lo.y / 1.5,
                                                                      .hi = top * 1.5,
                                                                      .scale = SCALE_LOG,
                                                                      .threshold = 0},
                                                            .title = "largest " DT}
                                       : decades_axis(0, 0, "largest " DT);
    struct panel *panel = figure_panel(figure, x, y, NULL);
    bool has_gap = false;
    for (int i = 0; i < result->count; i++) {
        const struct max_dt_answer *answer = &result->answers[i];
        for (unsigned k = 0; k < answer->limits->len; k++)
            has_gap |= !isfinite(curves_at(answer->limits, k).y);
        struct pen pen = series_pen(i, false);
        pen.marker = MARKER_CIRCLE;
        if (answer->paired_limits)
            figure_trace(figure, panel, finite_part(figure, answer->paired_limits),
                         pairing_pen(i, MARKER_CROSS), NULL);
        figure_trace(figure, panel, finite_part(figure, answer->limits), pen, NULL);
    }
    if (by_dx)
        figure_note(figure, "The left panel is for the Δ<i>x</i> whose limit is least.");
    else if (has_gap)
        figure_note(figure, "A state has no dot if it allows %d times the least step.", LIMIT_REACH);
}

static void draw_transients(struct figure *figure, const struct max_dt_result *result)
{
    struct vertex lo = {INFINITY, INFINITY}, hi = {0, 0};
    for (int i = 0; i < result->count; i++)
        widen(result->answers[i].transient_curve, &lo, &hi);
    if (hi.x == 0)
        return;
    struct panel *panel =
        figure_panel(figure, (struct plot_axis){.range = {.lo = lo.x, .hi = hi.x}, .title = DT_TITLE},
                     (struct plot_axis){.range = {.lo = 0.3, .hi = 1e6, .scale = SCALE_LOG, .threshold = 0},
                                        .title = "transient growth"},
                     NULL);
    draw_level(figure, panel, MAX_TRANSIENT_GROWTH);
    for (int i = 0; i < result->count; i++)
        if (result->answers[i].transient_curve) {
            figure_trace(figure, panel, result->answers[i].transient_curve, series_pen(i, false), NULL);
            mark(figure, panel, result->answers[i].limit.dt, MAX_TRANSIENT_GROWTH, i);
        }
    figure_note(figure,
                "Transient growth is how much further the powers of a step rise than the exact ones.");
}

void figure_max_dt(struct figure *figure, const struct max_dt_request *request,
                   const struct max_dt_result *result)
{
    const struct criterion *criterion = request->criteria;
    const bool by_rho = bounds_rho(criterion);
    const double level = criterion_level(criterion);
    const struct plot_axis x = {.range = result->span, .title = DT_TITLE};
    struct vertex lo = {INFINITY, INFINITY}, hi = {0, 0};
    for (int i = 0; i < request->count; i++)
        widen(result->answers[i].curve, &lo, &hi);
    const struct plot_axis y = {.range = {.lo = by_rho ? level / 20 : 0.5,
                                          .hi = CLAMP(1.5 * hi.y, 2 * level, by_rho ? 10 : 5 * level),
                                          .scale = SCALE_LOG,
                                          .threshold = 0},
                                .title = by_rho ? "worst spectral radius " RHO
                                                : "worst amplification / max(1, exact)"};
    struct panel *panel = figure_panel(figure, x, y, NULL);
    figure->title = by_rho ? "The largest time step at which the sweeps converge"
                           : "The largest time step without spurious growth";
    figure->subtitle = rates_title(figure, &criterion->method, &request->rates);
    figure_note(figure, "Each curve against " DT " is the worst case, and its ring marks the limit.");
    draw_level(figure, panel, level);
    for (int i = 0; i < request->count; i++)
        draw_answer(figure, panel, &result->answers[i], i);
    if (result->answers->limits)
        draw_limits(figure, &request->rates, result);
    draw_transients(figure, result);
    if (request->with_pairing)
        figure_key(figure, PAIRING_KEY,
                   (struct pen){.colour = 0,
                                .width = 0.8,
                                .dash = DASH_DOTTED,
                                .marker = result->answers->paired_limits ? MARKER_CROSS : MARKER_NONE});
    figure_key(figure,
               figure->panels->len > 1 ? "the criterion"
                                       : figure_text(figure, "the criterion, %s", typeset(level).text),
               GUIDE_PEN);
    figure->aspect = figure->panels->len > 1 ? 0.9 : 0.6;
    figure_detail(figure, "The equation is %s.", formula_title(figure, criterion->method.model->formula));
}
