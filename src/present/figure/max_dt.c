/* The curves behind `max-dt`: the worst value against the time step, and what the limit depends on. */
#include "present/figure/figures.h"

#include "present/plot/colour.h"

#define PAIRING_KEY "by pairing eigenvalues"

enum {
    MAX_MARKED_STATES = 60 /* more are drawn as small dots */
};

static struct pen pairing_pen(int i, enum marker marker)
{
    return (struct pen){
        .colour = series_pen(i, false).colour, .width = 0.8, .dash = DASH_DOTTED, .marker = marker};
}

/* The two limits differ in their markers, and in the width of their lines. A case's colour is that of both.
 */
static struct pen largest_pen(struct pen pen)
{
    pen.marker = MARKER_HOLLOW;
    return pen;
}

static struct pen practical_pen(struct pen pen)
{
    pen.width = 0.6;
    pen.marker = MARKER_DIAMOND;
    return pen;
}

static struct pen line_alone(struct pen pen)
{
    pen.marker = MARKER_NONE;
    return pen;
}

static void mark(struct figure *figure, struct panel *panel, double x, double y, struct pen pen)
{
    GArray *one = curves_new(figure->pool);
    curves_add(one, x, y);
    pen.dash = DASH_NO_LINE;
    figure_trace(figure, panel, one, pen, NULL);
}

static const char *limit_title(struct figure *figure, const struct limit *limit,
                               const struct diagnosis *diagnosis)
{
    const char *cause = "";
    if (diagnosis->courant_limited)
        cause = " (Courant limit)";
    else if (diagnosis->margin_limited)
        cause = " (set by the margin)";
    else if (diagnosis->transient_limited)
        cause = " (set by transient growth)";
    if (isfinite(limit->dt))
        return figure_text(figure, DT " ≤ %s%s", typeset_digits(rounded_down(limit->dt), 6).text, cause);
    if (limit->cut_short)
        return figure_text(figure, "none up to %s", typeset_digits(rounded_down(limit->searched_to), 6).text);
    return "no limit";
}

static void draw_answer(struct figure *figure, struct panel *panel, const struct max_dt_answer *answer, int i)
{
    const struct pen pen = series_pen(i, false);
    const char *name = method_title(figure, &answer->criterion->method),
               *limit = limit_title(figure, &answer->limit, &answer->diagnosis);
    figure_trace(figure, panel, answer->curve, pen, NULL);
    figure_key(figure,
               figure_text(figure, answer->practical_curve ? "%s, largest step: %s" : "%s: %s", name, limit),
               largest_pen(pen));
    if (answer->paired_curve)
        figure_trace(figure, panel, answer->paired_curve, pairing_pen(i, MARKER_NONE), NULL);
    if (!answer->diagnosis.transient_limited)
        mark(figure, panel, answer->limit.dt, criterion_level(answer->criterion), largest_pen(pen));
    if (!answer->practical_curve)
        return;
    const struct criterion practical = practical_criterion(*answer->criterion);
    figure_trace(figure, panel, answer->practical_curve, line_alone(practical_pen(pen)), NULL);
    figure_key(figure,
               figure_text(figure, "%s, practical limit: %s", name,
                           limit_title(figure, &answer->practical, &answer->practical_diagnosis)),
               practical_pen(pen));
    if (!answer->practical_diagnosis.transient_limited)
        mark(figure, panel, answer->practical.dt, criterion_level(&practical), practical_pen(pen));
}

static void widen(const GArray *curve, struct vertex *lo, struct vertex *hi)
{
    for (unsigned k = 0; curve && k < curve->len; k++) {
        const struct vertex at = curves_at(curve, k);
        *lo = (struct vertex){fmin(lo->x, at.x), at.y > 0 ? fmin(lo->y, at.y) : lo->y};
        *hi = (struct vertex){fmax(hi->x, at.x), isfinite(at.y) ? fmax(hi->y, at.y) : hi->y};
    }
}

/* Where entry k of an answer's limits lies along the horizontal axis. */
static double abscissa(const struct max_dt_request *request, const struct max_dt_answer *answer, unsigned k)
{
    return request->against ? request->against->numbers[k]
                            : g_array_index(answer->limits, struct limits_at, k).place;
}

enum kind_of_limit {
    LARGEST,
    PRACTICAL,
    PAIRED,
    KINDS_OF_LIMIT
};

/* A place that has no limit breaks the line, and so does a label that turns back. */
static GArray *limits_curve(struct figure *figure, const struct max_dt_request *request,
                            const struct max_dt_answer *answer, enum kind_of_limit kind)
{
    GArray *curve = curves_new(figure->pool);
    const unsigned count = kind == PAIRED && !answer->paired_limits ? 0 : answer->limits->len;
    bool rises = true, falls = true;
    for (unsigned k = 1; k < count; k++) {
        rises &= abscissa(request, answer, k) >= abscissa(request, answer, k - 1);
        falls &= abscissa(request, answer, k) <= abscissa(request, answer, k - 1);
    }
    for (unsigned k = 0; k < count; k++) {
        const struct limits_at *at = &g_array_index(answer->limits, struct limits_at, k);
        const double own = kind == PRACTICAL ? at->practical_dt : at->dt,
                     dt = kind == PAIRED ? curves_at(answer->paired_limits, k).y : own;
        const bool shows = dt > 0 && isfinite(dt) && isfinite(abscissa(request, answer, k));
        if (shows)
            curves_add(curve, abscissa(request, answer, k), dt);
        if (!shows || !(rises || falls))
            curves_break(curve);
    }
    return curve;
}

static struct plot_axis places_axis(struct figure *figure, const struct max_dt_request *request,
                                    const struct max_dt_answer *answer)
{
    double lo = INFINITY, hi = -INFINITY;
    for (unsigned k = 0; k < answer->limits->len; k++) {
        const double x = abscissa(request, answer, k);
        lo = fabs(x) <= MAX_MAGNITUDE ? fmin(lo, x) : lo;
        hi = fabs(x) <= MAX_MAGNITUDE ? fmax(hi, x) : hi;
    }
    if (rates_vary(&request->rates, PARAM_DX))
        return (struct plot_axis){.range = {.lo = lo, .hi = hi, .scale = SCALE_LOG, .threshold = 0},
                                  .title = parameter_title(figure, PARAM_DX, false, false)};
    if (lo > hi)
        lo = hi = 0;
    const double margin = 0.04 * fmax(hi - lo, hi > lo ? 1e-9 * fabs(hi) : fmax(1, fabs(hi)));
    struct plot_axis axis = {
        .range = {.lo = lo - margin, .hi = hi + margin}, .title = "state", .whole = !request->against};
    if (request->against) {
        g_autofree char *name = markup_escape(plain_word(request->against->name).text);
        axis.title = figure_text(
            figure, g_utf8_strlen(name, -1) == 1 ? "<i>%s</i> of the state" : "%s of the state", name);
    }
    return axis;
}

static void draw_limits(struct figure *figure, const struct max_dt_request *request,
                        const struct max_dt_result *result)
{
    const bool by_dx = rates_vary(&request->rates, PARAM_DX),
               is_crowded = result->answers->limits->len > MAX_MARKED_STATES;
    const GArray *curves[MAX_CASES][KINDS_OF_LIMIT];
    struct vertex lo = {INFINITY, INFINITY}, hi = {0, 0};
    bool has_gap = false;
    for (int i = 0; i < result->count; i++) {
        const struct max_dt_answer *answer = &result->answers[i];
        for (int kind = 0; kind < KINDS_OF_LIMIT; kind++) {
            curves[i][kind] = limits_curve(figure, request, answer, kind);
            widen(curves[i][kind], &lo, &hi);
        }
        for (unsigned k = 0; k < answer->limits->len; k++) {
            const struct limits_at *at = &g_array_index(answer->limits, struct limits_at, k);
            has_gap |= isinf(at->dt) || isinf(at->practical_dt);
        }
    }
    const char *title = has_practical_limit(request->criteria) ? "limit on " DT : "largest " DT;
    const struct plot_axis y = hi.y > 0 ? (struct plot_axis){.range = {.lo = lo.y / 1.5,
                                                                       .hi = hi.y * 1.5,
                                                                       .scale = SCALE_LOG,
                                                                       .threshold = 0},
                                                             .title = title}
                                        : decades_axis(0, 0, title);
    struct panel *panel = figure_panel(figure, places_axis(figure, request, result->answers), y, NULL);
    for (int i = 0; i < result->count; i++) {
        const struct pen pens[KINDS_OF_LIMIT] = {[LARGEST] = largest_pen(series_pen(i, false)),
                                                 [PRACTICAL] = practical_pen(series_pen(i, false)),
                                                 [PAIRED] = pairing_pen(i, MARKER_CROSS)};
        for (int kind = 0; kind < KINDS_OF_LIMIT; kind++) {
            struct pen pen = pens[kind];
            pen.marker = is_crowded ? MARKER_DOT : pen.marker;
            figure_trace(figure, panel, curves[i][kind], pen, NULL);
        }
    }
    if (by_dx)
        figure_note(figure, "The left panel is for the Δ<i>x</i> whose limit is least.");
    if (has_gap)
        figure_note(figure, "Where no limit was found, there is no mark.");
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
            mark(figure, panel, result->answers[i].limit.dt, MAX_TRANSIENT_GROWTH,
                 largest_pen(series_pen(i, false)));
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
    if (has_practical_limit(criterion)) {
        figure_note(
            figure,
            "Stay under the largest step to be safe; expect a run to break near the practical limit.");
        figure_note(figure, "Thin curves take the exact growth of each state's fastest wave, and thick ones "
                            "that of each wave.");
    } else {
        figure_note(figure, "Each curve against " DT " is the worst case, and its ring marks the limit.");
    }
    draw_level(figure, panel, level);
    for (int i = 0; i < request->count; i++)
        draw_answer(figure, panel, &result->answers[i], i);
    if (result->answers->limits)
        draw_limits(figure, request, result);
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
