/* The curves behind `max-dt`: the worst value against the time step, and what the limit depends on. */
#include "present/figure/figures.h"

#define PAIRING_KEY "by pairing eigenvalues"

enum {
    MAX_MARKED_STATES = 60 /* more are drawn as small dots */
};

static struct pen pairing_pen(const struct figure *figure, int i, enum marker marker)
{
    return (struct pen){
        .colour = case_pen(figure, i, false).colour, .width = 0.8, .dash = DASH_DOTTED, .marker = marker};
}

/* The two limits differ in their markers, and in the width of their lines. A case's colour is that of both.
 */
static struct pen largest_pen(struct pen pen)
{
    return with_marker(pen, MARKER_HOLLOW);
}

static struct pen practical_pen(struct pen pen)
{
    return with_marker(thinner(pen), MARKER_DIAMOND);
}

static void mark(struct figure *figure, struct panel *panel, double x, double y, struct pen pen)
{
    GArray *one = curves_new(figure->pool);
    curves_add(one, x, y);
    figure_trace(figure, panel, one, markers_alone(pen), NULL);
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

/* Growth is drawn less 1, since a margin of a few percent would not show beside 1. */
static double baseline(const struct criterion *criterion)
{
    return bounds_rho(criterion) ? 0 : 1;
}

static void draw_worst(struct figure *figure, struct panel *panel, const struct criterion *criterion,
                       const GArray *curve, struct pen pen)
{
    GArray *lowered = curves_new(figure->pool);
    for (unsigned k = 0; k < curve->len; k++)
        curves_add(lowered, curves_at(curve, k).x, curves_at(curve, k).y - baseline(criterion));
    figure_trace(figure, panel, lowered, pen, NULL);
}

static void draw_answer(struct figure *figure, struct panel *panel, const struct max_dt_answer *answer, int i)
{
    const struct pen pen = case_pen(figure, i, false);
    const char *name = case_label(figure, i, method_title(figure, &answer->criterion->method)),
               *limit = limit_title(figure, &answer->limit, &answer->diagnosis);
    draw_worst(figure, panel, answer->criterion, answer->curves->curve, pen);
    figure_key(
        figure,
        figure_text(figure, answer->curves->practical_curve ? "%s, largest step: %s" : "%s: %s", name, limit),
        largest_pen(pen));
    if (answer->curves->paired_curve)
        draw_worst(figure, panel, answer->criterion, answer->curves->paired_curve,
                   pairing_pen(figure, i, MARKER_NONE));
    if (!answer->diagnosis.transient_limited)
        mark(figure, panel, answer->limit.dt,
             criterion_level(answer->criterion) - baseline(answer->criterion), largest_pen(pen));
    if (!answer->curves->practical_curve)
        return;
    const struct criterion practical = practical_criterion(*answer->criterion);
    draw_worst(figure, panel, &practical, answer->curves->practical_curve, thinner(pen));
    figure_key(figure,
               figure_text(figure, "%s, practical limit: %s", name,
                           limit_title(figure, &answer->practical, &answer->practical_diagnosis)),
               practical_pen(pen));
    if (!answer->practical_diagnosis.transient_limited)
        mark(figure, panel, answer->practical.dt, criterion_level(&practical) - baseline(&practical),
             practical_pen(pen));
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
                            : g_array_index(answer->curves->limits, struct limits_at, k).place;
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
    const unsigned count = kind == PAIRED && !answer->curves->paired_limits ? 0 : answer->curves->limits->len;
    bool rises = true, falls = true;
    for (unsigned k = 1; k < count; k++) {
        rises &= abscissa(request, answer, k) >= abscissa(request, answer, k - 1);
        falls &= abscissa(request, answer, k) <= abscissa(request, answer, k - 1);
    }
    for (unsigned k = 0; k < count; k++) {
        const struct limits_at *at = &g_array_index(answer->curves->limits, struct limits_at, k);
        const double own = kind == PRACTICAL ? at->practical_dt : at->dt,
                     dt = kind == PAIRED ? curves_at(answer->curves->paired_limits, k).y : own;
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
    for (unsigned k = 0; k < answer->curves->limits->len; k++) {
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
        const char *name = figure_users_text(figure, plain_word(request->against->name).text);
        axis.title = figure_text(
            figure, g_utf8_strlen(name, -1) == 1 ? "<i>%s</i> of the state" : "%s of the state", name);
    }
    return axis;
}

static void draw_limits(struct figure *figure, const struct max_dt_request *request,
                        const struct max_dt_result *result)
{
    const bool by_dx = rates_vary(&request->rates, PARAM_DX),
               is_crowded = result->answers->curves->limits->len > MAX_MARKED_STATES;
    const GArray *curves[MAX_CASES][KINDS_OF_LIMIT];
    struct vertex lo = {INFINITY, INFINITY}, hi = {0, 0};
    bool has_gap = false;
    for (int i = 0; i < result->count; i++) {
        const struct max_dt_answer *answer = &result->answers[i];
        for (int kind = 0; kind < KINDS_OF_LIMIT; kind++) {
            curves[i][kind] = limits_curve(figure, request, answer, kind);
            widen(curves[i][kind], &lo, &hi);
        }
        for (unsigned k = 0; k < answer->curves->limits->len; k++) {
            const struct limits_at *at = &g_array_index(answer->curves->limits, struct limits_at, k);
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
        const struct pen pens[KINDS_OF_LIMIT] = {[LARGEST] = largest_pen(case_pen(figure, i, false)),
                                                 [PRACTICAL] = practical_pen(case_pen(figure, i, false)),
                                                 [PAIRED] = pairing_pen(figure, i, MARKER_CROSS)};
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
        widen(result->answers[i].curves->transient_curve, &lo, &hi);
    if (hi.x == 0)
        return;
    struct panel *panel =
        figure_panel(figure, (struct plot_axis){.range = {.lo = lo.x, .hi = hi.x}, .title = DT_TITLE},
                     (struct plot_axis){.range = {.lo = 0.5,
                                                  .hi = CLAMP(3 * hi.y, 10 * MAX_TRANSIENT_GROWTH, 1e12),
                                                  .scale = SCALE_LOG,
                                                  .threshold = 0},
                                        .title = "transient growth"},
                     NULL);
    draw_level(figure, panel, MAX_TRANSIENT_GROWTH);
    for (int i = 0; i < result->count; i++)
        if (result->answers[i].curves->transient_curve) {
            figure_trace(figure, panel, result->answers[i].curves->transient_curve,
                         case_pen(figure, i, false), NULL);
            mark(figure, panel, result->answers[i].limit.dt, MAX_TRANSIENT_GROWTH,
                 largest_pen(case_pen(figure, i, false)));
        }
    figure_note(figure,
                "Transient growth is how much further the powers of a step rise than the exact ones.");
}

/* It holds every curve, unless one soars, as at a pole. */
static struct plot_axis worst_axis(const struct max_dt_request *request, const struct max_dt_result *result)
{
    const double level = criterion_level(request->criteria);
    struct vertex lo = {INFINITY, level}, hi = {0, level};
    for (int i = 0; i < request->count; i++) {
        widen(result->answers[i].curves->curve, &lo, &hi);
        widen(result->answers[i].curves->practical_curve, &lo, &hi);
        widen(result->answers[i].curves->paired_curve, &lo, &hi);
    }
    if (bounds_rho(request->criteria))
        return (struct plot_axis){.range = {.lo = fmax(lo.y / 1.05, level / 100),
                                            .hi = fmin(1.05 * hi.y, 10),
                                            .scale = SCALE_LOG,
                                            .threshold = 0},
                                  .title = "worst spectral radius " RHO};
    const double threshold = pow(10, floor(log10(CLAMP(level - 1, 1e-3, 1)) + 1e-9));
    return (struct plot_axis){
        .range = {.lo = fmin(1.5 * (lo.y - 1), -threshold / 2),
                  .hi = CLAMP(1.5 * (hi.y - 1), 3 * fmax(level - 1, threshold), 100 * level),
                  .scale = SCALE_SYMLOG,
                  .threshold = threshold},
        .title = "worst spurious growth"};
}

void figure_max_dt(struct figure *figure, const struct max_dt_request *request,
                   const struct max_dt_result *result)
{
    const struct criterion *criterion = request->criteria;
    const bool by_rho = bounds_rho(criterion);
    const double level = criterion_level(criterion) - baseline(criterion);
    const struct plot_axis x = {.range = result->span, .title = DT_TITLE};
    struct panel *panel = figure_panel(figure, x, worst_axis(request, result), NULL);
    figure->title = by_rho ? "The largest time step at which the sweeps converge"
                           : "The largest time step without spurious growth";
    figure->subtitle = rates_title(figure, &criterion->method, &request->rates);
    if (has_practical_limit(criterion)) {
        figure_note(
            figure,
            "Stay under the largest step to be safe; expect a run to break near the practical limit.");
        figure_detail(figure,
                      "Thin curves take the exact growth of each state's fastest wave, and thick ones "
                      "that of each wave.");
    } else {
        figure_note(figure, "A ring marks each limit.");
    }
    if (!by_rho)
        figure_note(figure, "Spurious growth is amplification / max(1, exact) − 1.");
    draw_level(figure, panel, level);
    for (int i = 0; i < request->count; i++)
        draw_answer(figure, panel, &result->answers[i], i);
    if (result->answers->curves->limits)
        draw_limits(figure, request, result);
    draw_transients(figure, result);
    if (request->with_pairing)
        figure_key(
            figure, PAIRING_KEY,
            (struct pen){.colour = 0,
                         .width = 0.8,
                         .dash = DASH_DOTTED,
                         .marker = result->answers->curves->paired_limits ? MARKER_CROSS : MARKER_NONE});
    figure_key(figure,
               figure->panels->len > 1
                   ? "the criterion"
                   : figure_text(figure, "the criterion, %s", typeset_digits(level, 6).text),
               GUIDE_PEN);
    figure->aspect = figure->panels->len > 1 ? 0.9 : 0.6;
    figure_detail(figure, "The equation is %s.", formula_title(figure, criterion->method.model->formula));
}
