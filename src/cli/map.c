/* The commands `map` and `compare`, which differ only in their default layout. */
#include "cli/outcomes.h"
#include "cli/table.h"
#include "cli/terminal.h"
#include "cli/view.h"
#include "plot/colour.h"

enum {
    MOST_OVERLAID = 7
}; /* by default; more would repeat a colour */

static stabmap_status read_layout(struct view *view)
{
    struct options *options = &view->job->options;
    const struct cases *cases = &view->cases;
    const bool has_boundary =
        view->show == SHOW_COMPARE || view->show == SHOW_RHO || view->show == SHOW_AMPLIFICATION;
    const bool one_window = !(cases->scaled && cases->steps_differ);
    int overlay = options->command == COMMAND_COMPARE && has_boundary && view->show != SHOW_RHO &&
                  one_window && case_is_linear(cases->at) && cases->count > 1 &&
                  cases->count <= MOST_OVERLAID && !option_given(options, OPT_CONTOURS) &&
                  !option_given(options, OPT_COLUMNS);
    TRY(option_word(options, OPT_LAYOUT, &overlay));
    if (overlay && !has_boundary)
        return REFUSE(options, OPT_LAYOUT,
                      "only the boundaries of compare, rho and amplification can be overlaid; use grid");
    if (overlay && !one_window)
        return REFUSE(options, OPT_LAYOUT,
                      "on scaled axes the time steps' boundaries coincide; use grid, or plain axes");
    view->overlay = overlay;
    if (!overlay && !view->job->figure->columns && cases->run > 1 && cases->run < cases->count &&
        cases->run <= 4)
        view->job->figure->columns = cases->run;
    return STABMAP_OK;
}

static stabmap_status read_marks(struct view *view)
{
    struct options *options = &view->job->options;
    const struct show_spec *spec = &show_specs[view->show];
    if (!view->overlay)
        TRY(read_contours(options, &view->contours));
    if (option_text(options, OPT_BOUNDARY) && view->show == SHOW_ERROR && !view->contours.count)
        return REFUSE(options, OPT_BOUNDARY,
                      "the error has no boundary of its own; add levels with --contours");
    if (spec->bar && !view->overlay) {
        double top = spec->top;
        TRY(option_number(options, OPT_COLOUR_MAX, spec->decades ? MIN_DT : 1.1, MAX_MAGNITUDE, &top));
        const double bottom = view->show == SHOW_SWEEPS && top >= 10 ? 5
                              : spec->decades                        ? top * pow(10, -spec->decades)
                                                                     : 1 / top;
        view->job->figure->bar = (struct plot_axis){.range = {bottom, top, SCALE_LOG, 0}, .title = spec->bar};
    }
    if (!option_given(options, OPT_POINTS))
        return STABMAP_OK;
    TRY(read_point_list(options, &view->points));
    if (view->points.points->len > MAX_DRAWN_POINTS)
        return REFUSE(options, OPT_POINTS, "the list is too long to draw; keep it to %d points",
                      MAX_DRAWN_POINTS);
    for (int p = 0; p < PARAMETERS; p++)
        if (plane_has_axis(&view->cases.at->plane, p) && !view->points.has[p] && p != PARAM_A &&
            p != PARAM_A_IM)
            return REFUSE(options, OPT_POINTS, "%s is an axis, but the list has none; add a %s column",
                          p == PARAM_DT ? "the time step" : column_names[p], column_names[p]);
    return STABMAP_OK;
}

static stabmap_status read_view(struct view *view)
{
    struct job *job = view->job;
    struct options *options = &job->options;
    int show = SHOW_COMPARE;
    TRY(option_word(options, OPT_SHOW, &show));
    view->show = show;
    TRY(cases_read(job, show == SHOW_AMPLIFICATION || show == SHOW_ERROR, &view->cases));
    if (show == SHOW_COMPARE)
        TRY(option_number(options, OPT_BAND, 0, 1, &view->band));
    if (show == SHOW_COEFFICIENTS && !has_coefficients(view->cases.at->plane.method.scheme))
        return REFUSE(options, OPT_SHOW,
                      "%s has no 2 x 2 sweep matrix, and so no coefficients; use misdc or misdcq with two "
                      "substeps, such as lobatto3 or radau2",
                      view->cases.at->plane.method.scheme->name);
    if (show == SHOW_COEFFICIENTS && (view->cases.count > 1 || !case_is_linear(view->cases.at)))
        return REFUSE(
            options, OPT_SHOW,
            "the coefficients fill a figure; give one scheme and one time step, on the linear problem");
    TRY(read_layout(view));
    TRY(read_marks(view));
    TRY(options_all_used(options));
    if (!job->formats && !job->wants_json && !option_given(options, OPT_BOUNDARY))
        return REFUSE(options, OPT_OUTPUT, "there is nowhere to put the map; add -o map.png, or --json");
    return job_ready(job, IMAGE_FORMATS | DATA_FORMATS);
}

static struct field_result scan_case(const struct view *view, int i, struct panel *panel)
{
    const struct map_case *one = &view->cases.at[i];
    const struct show_spec *spec = &show_specs[view->show];
    struct field field = {.survey = {.window = one->window,
                                     .comparison = view->cases.of_steps ? COMPARE_GROWTH : COMPARE_VERDICT,
                                     .band = view->band},
                          .observed_is_value = spec->observed != NO_QUANTITY,
                          .panel = panel,
                          .painting = view->overlay ? PAINT_ACCUMULATED : spec->painting,
                          .written = true,
                          .layer = i,
                          .csv_suffix = one->csv_suffix};
    if (spec->analytic != NO_QUANTITY)
        field.survey.analytic = plane_function(&one->plane, spec->analytic);
    if (spec->observed != NO_QUANTITY)
        field.survey.observed = plane_function(&one->plane, spec->observed);
    /* A prediction that misses is no fault, so it is not marked as one. */
    if (field.painting == PAINT_OUTCOME && !case_is_linear(one))
        field.painting = PAINT_VERDICT;
    const struct field_result result = field_scan(view->job, &field);
    if (view->show != SHOW_RATE && view->show != SHOW_SWEEPS)
        return result;
    /* Rates and counts mean little without the verdict. */
    field.survey.observed = plane_function(&one->plane, QUANTITY_VERDICT);
    field.painting = PAINT_FAILURES;
    field.least_failure = view->show == SHOW_SWEEPS ? STABMAP_DIVERGES : STABMAP_SINGULAR;
    field.written = false;
    return field_scan(view->job, &field);
}

static bool has_analytic_share(const struct view *view)
{
    return show_specs[view->show].analytic != NO_QUANTITY && view->show != SHOW_ERROR;
}

static void report_case(const struct view *view, int i, const struct field_result *result, GString *rows)
{
    const struct map_case *one = &view->cases.at[i];
    const struct tally *tally = &result->findings.tally;
    const int64_t cells = (int64_t)one->window.nx * one->window.ny;
    const bool analytic = has_analytic_share(view), observed = show_specs[view->show].observed != NO_QUANTITY;
    json_t *object = case_json(&view->cases, i, view->job->json);
    g_autofree char *name = case_name(&view->cases, i);
    put_text(object, "show", show_names[view->show]);
    put_number(object, "analytic_share",
               analytic ? (double)result->findings.analytic_good / (double)cells : NAN);
    put_number(object, "observed_share", observed ? (double)result->observed_zero / (double)cells : NAN);
    if (i == 0)
        g_string_append_printf(rows, "case\tcells%s%s%s\n",
                               !analytic              ? ""
                               : view->cases.of_steps ? "\tamplification <= 1"
                               : case_is_linear(one)  ? "\trho < 1"
                                                      : "\tpredicted to converge",
                               observed ? "\tseen to converge" : "",
                               tally->cells ? "\tdisagree\tundecided" : "");
    g_string_append_printf(rows, "%s\t%" G_GINT64_FORMAT, name, cells);
    if (analytic)
        g_string_append_printf(rows, "\t%s", percentage(result->findings.analytic_good, cells).text);
    if (observed)
        g_string_append_printf(rows, "\t%s", percentage(result->observed_zero, cells).text);
    if (tally->cells) {
        put_tally(object, tally);
        g_string_append_printf(rows, "\t%" G_GINT64_FORMAT "\t%" G_GINT64_FORMAT, tally_disagree(tally),
                               tally_undecided(tally));
    }
    g_string_append_c(rows, '\n');
}

static bool share_is_observed(const struct view *view)
{
    return show_specs[view->show].observed != NO_QUANTITY && !view->overlay;
}

static const char *share_condition(const struct view *view)
{
    if (view->cases.of_steps)
        return "the amplification is at most 1";
    if (share_is_observed(view))
        return "the sweeps are seen to converge";
    return figure_text(view->job->figure, "%s &lt; 1", view_symbol(view));
}

/* The case's title, with the share of its window that is good. */
static const char *titled_share(const struct view *view, int i, const struct field_result *result)
{
    const struct map_case *one = &view->cases.at[i];
    const bool seen = share_is_observed(view);
    const struct phrase share = percentage(seen ? result->observed_zero : result->findings.analytic_good,
                                           (int64_t)one->window.nx * one->window.ny);
    if (view->show == SHOW_ERROR)
        return one->title;
    if (one->title)
        return figure_text(view->job->figure, "%s: %s", one->title, share.text);
    figure_note(view->job->figure, "In %s of the window, %s.", share.text, share_condition(view));
    return view->overlay ? "boundary" : NULL;
}

static void key_areas(const struct view *view, const int64_t inks[INKS])
{
    struct figure *figure = view->job->figure;
    const char *const shares[] = {"every case", "some cases", "no case"};
    for (int k = 0; view->overlay && k < COUNT(shares); k++)
        style_key(figure, INK_ALL + k,
                  figure_text(figure, "%s for %s", view->cases.of_steps ? "stable" : "converges", shares[k]));
    key_outcomes(figure, inks, !view->overlay && !show_specs[view->show].bar, view->band);
    if (inks[INK_UNDEFINED])
        style_key(figure, INK_UNDEFINED, view->show == SHOW_RATE ? "no rate was seen" : UNDEFINED_KEY);
}

static void explain(const struct view *view, const struct tally *tally)
{
    struct figure *figure = view->job->figure;
    const struct map_case *first = view->cases.at;
    if (view->cases.count > 1 && view->show != SHOW_ERROR)
        figure_note(figure, "Percentages give the share of the window where %s.", share_condition(view));
    if (view->overlay)
        figure_note(figure, "Each line is where %s" EQUALS "1.", view_symbol(view));
    else if (show_specs[view->show].observed != NO_QUANTITY)
        figure_note(figure, "Colours are from really iterating, for at most %s sweeps.",
                    typeset_count(first->plane.method.budget.max_sweeps).text);
    if (view->show == SHOW_AMPLIFICATION && !view->overlay && first->plane.method.sweeps > 0)
        figure_note(figure, "A line with growth on both sides is a thin stable strip.");
    if (view->show == SHOW_SWEEPS)
        figure_note(figure, "A cell has converged once the change has fallen to %s of the first.",
                    typeset(first->plane.method.budget.tolerance).text);
    if (view->show == SHOW_ERROR)
        figure_note(figure, "The error is |<i>y</i>(" DT ") − exp((<i>a</i> + <i>d</i> + <i>r</i>)" DT
                            ")|, from <i>y</i>(0) = 1.");
    if (!case_is_linear(first))
        figure_note(figure, RHO " is only a prediction, from Jacobians frozen at the start of the step.");
    if (tally->cells)
        note_agreement(figure, tally, case_is_linear(first) ? RHO : "prediction",
                       case_is_linear(first) ? view->band : 0);
}

static void view_cases(struct view *view)
{
    struct figure *figure = view->job->figure;
    const int count = view->cases.count;
    g_autofree struct field_result *results = g_new0(struct field_result, count);
    struct panel *panels[MAX_CASES] = {NULL};
    g_autoptr(GString) rows = g_string_new(NULL);
    struct field_result all = {0};
    if (view->show == SHOW_RATE || view->show == SHOW_SWEEPS)
        progress_start((int64_t)2 * count * view->cases.at->window.ny);
    for (int i = 0; i < count; i++) {
        panels[i] = view->overlay && i > 0 ? panels[0] : view_panel(view, i, NULL);
        results[i] = scan_case(view, i, panels[i]);
        report_case(view, i, &results[i], rows);
        field_result_add(&all, &results[i]);
    }
    table_append(view->job->report, rows->str);
    if (!view->overlay)
        key_areas(view, all.inks);
    for (int i = 0; i < count; i++) {
        const char *title = titled_share(view, i, &results[i]);
        if (view->overlay)
            figure_key(figure, title, series_pen(i, false));
        else if (panels[i])
            panels[i]->title = title;
    }
    for (int i = 0; i < count; i++) {
        if (panels[i] && results[i].inks[INK_OUTCOME + OUTCOME_DISAGREES])
            ring_disagreement(figure, panels[i], &view->cases.at[i].window);
        const char *key =
            figure_text(figure, "%s%s" EQUALS "1",
                        view->cases.of_steps || !case_is_linear(view->cases.at) ? "" : "analytic boundary, ",
                        view_symbol(view));
        view_outline(view, i, panels[i], view->overlay ? series_pen(i, false) : BOUNDARY_PEN,
                     view->overlay ? NULL : key);
    }
    if (view->overlay)
        key_areas(view, all.inks);
    explain(view, &all.findings.tally);
}

static void keep_circles_round(struct figure *figure, const struct window *window)
{
    const double aspect = (window->y.hi - window->y.lo) / (window->x.hi - window->x.lo);
    if (window->x.scale == SCALE_LINEAR && window->y.scale == SCALE_LINEAR && aspect > 0.4 && aspect < 1.6) {
        figure->aspect = aspect;
        figure->equal_scales = true;
    }
}

static void draw_view(struct view *view)
{
    struct figure *figure = view->job->figure;
    const struct show_spec *spec = &show_specs[view->show];
    const struct plane *plane = &view->cases.at->plane;
    const char *x = column_names[plane->x], *y = column_names[plane->y],
               *suffix = cases_csv_header(&view->cases);
    figure->title = spec->title;
    figure->subtitle = view->cases.subtitle;
    style_figure(figure, !spec->decades);
    if (plane->x == PARAM_A && plane->y == PARAM_A_IM)
        keep_circles_round(figure, &view->cases.at->window);
    figure_note(figure, "The equation is %s.", formula_title(figure, equation_formulas[plane->ode.equation]));
    field_start_files(view->job, view->cases.count, &view->cases.at->window,
                      figure_text(figure, "%s,%s,%s%s", x, y, spec->columns, suffix));
    curve_file_start(&view->curve_file, x, y, suffix);
    if (view->show == SHOW_COEFFICIENTS)
        view_coefficients(view);
    else
        view_cases(view);
    if (view->points_shown < view->points_tried)
        figure_note(
            figure,
            "Listed points outside a panel's window, or with other parameters than its own, are left out.");
    if (view->points_tried && !view->points_shown)
        warn("no listed point is on the map: each is outside the window, or has another dt or a; --scaled "
             "shows points of any dt");
}

stabmap_status run_map(struct job *job)
{
    struct view view = {.job = job, .band = USUAL_BAND, .curve_file = {.job = job}};
    const stabmap_status status = read_view(&view);
    if (!status && !job->dry)
        draw_view(&view);
    cases_clear(&view.cases);
    points_clear(&view.points);
    return status;
}
