/* --show coefficients: each entry of the 2 x 2 sweep matrix, the test that all are below 1, and the truth. */
#include "cli/outcomes.h"
#include "cli/table.h"
#include "cli/terminal.h"
#include "cli/view.h"

static void draw_condition(struct view *view, enum quantity quantity, const char *title)
{
    const struct map_case *one = view->cases.at;
    const struct field field = {
        .survey = {.window = one->window, .analytic = plane_function(&one->plane, quantity)},
        .panel = view_panel(view, 0, title),
        .painting = PAINT_BELOW_ONE};
    field_scan(view->job, &field);
    figure_trace(view->job->figure, field.panel, plane_contour(&one->plane, &one->window, quantity, 1),
                 (struct pen){.colour = 0x1F4E79, .width = 0.6}, NULL);
    draw_poles(view->job->figure, field.panel, &one->plane, &one->window);
    view_mark_points(view, 0, field.panel);
}

static void explain(struct view *view, const struct field_result *result)
{
    struct figure *figure = view->job->figure;
    const int64_t cells = result->findings.tally.cells,
                  misled = result->inks[INK_OUTCOME + OUTCOME_DISAGREES], missed = result->inks[INK_MISSED];
    figure_note(figure,
                "One sweep's matrix is <i>G</i> = (<i>γ</i>, <i>δ</i>; <i>α</i>, <i>β</i>). The test of (e) "
                "passes though the sweeps diverge in %s of the cells, "
                "and fails though they converge in %s.",
                percentage(misled, cells).text, percentage(missed, cells).text);
    json_t *object = case_json(&view->cases, 0, view->job->json);
    put_text(object, "show", show_names[SHOW_COEFFICIENTS]);
    put_count(object, "test_passes", result->findings.analytic_good);
    put_count(object, "passes_but_diverges", misled);
    put_count(object, "fails_but_converges", missed);
    put_number(object, "observed_share", (double)result->observed_zero / (double)cells);
    g_autofree char *name = case_name(&view->cases, 0);
    g_autofree char *rows = g_strdup_printf(
        "case\ttest passes\tseen to converge\tpasses but diverges\tfails but converges\n%s\t%s\t%s\t%s\t%s\n",
        name, percentage(result->findings.analytic_good, cells).text,
        percentage(result->observed_zero, cells).text, percentage(misled, cells).text,
        percentage(missed, cells).text);
    table_append(view->job->report, rows);
}

void view_coefficients(struct view *view)
{
    static const char *const titles[] = {"|<i>α</i>| &lt; 1", "|<i>β</i>| &lt; 1", "|<i>γ</i>| &lt; 1",
                                         "|<i>δ</i>| &lt; 1", "all four below 1"};
    struct figure *figure = view->job->figure;
    struct map_case *one = view->cases.at;
    style_key(figure, INK_ALL, "(a)–(e) the condition holds");
    style_key(figure, INK_NONE, "(a)–(e) it does not");
    style_key(figure, INK_OUTCOME + STABMAP_CONVERGES, "(f) passes, and converges");
    style_key(figure, INK_OUTCOME + STABMAP_DIVERGES, "(f) fails, and diverges");
    style_key(figure, INK_OUTCOME + OUTCOME_DISAGREES, "(f) passes, but diverges");
    style_key(figure, INK_MISSED, "(f) fails, but converges");
    const int conditions = job_wants(view->job, IMAGE_FORMATS) ? COUNT(titles) : 0;
    progress_start((int64_t)(conditions + 1) * one->window.ny);
    for (int k = 0; k < conditions; k++)
        draw_condition(view, QUANTITY_ALPHA + k, titles[k]);
    const struct field field = {
        .survey = {.window = one->window,
                   .analytic = plane_function(&one->plane, QUANTITY_LARGEST_COEFFICIENT),
                   .observed = plane_function(&one->plane, QUANTITY_VERDICT)},
        .panel = view_panel(view, 0, "test against observed sweeps"),
        .painting = PAINT_TEST,
        .written = true,
        .csv_suffix = ""};
    const struct field_result result = field_scan(view->job, &field);
    int64_t others[INKS] = {0};
    for (int verdict = STABMAP_UNDECIDED; verdict < VERDICTS; verdict++)
        others[INK_OUTCOME + verdict] = result.inks[INK_OUTCOME + verdict];
    key_outcomes(figure, others, false, 0);
    explain(view, &result);
    one->plane.method.printed = false; /* the true boundary is the scheme's own */
    view_outline(view, 0, field.panel, (struct pen){.width = 0.7}, "true boundary, " RHO EQUALS "1");
    if (field.panel)
        ring_disagreement(figure, field.panel, &one->window);
}
