/* The maps of `pde`: its spectrum on a scheme's region, and convergence over mesh and time step. */
#include "cli/pde.h"

#include "cli/outcomes.h"
#include "cli/table.h"
#include "cli/terminal.h"
#include "cli/view.h"
#include "io/csv.h"

static GArray *box_outline(const struct point *lo, const struct point *hi)
{
    GArray *outline = curves_new();
    for (int k = 0; k <= 4; k++)
        curves_add(outline, (k % 4 < 2 ? lo : hi)->of[PARAM_D],
                   (k % 4 == 1 || k == 2 ? hi : lo)->of[PARAM_R]);
    return outline;
}

void pde_show_spectrum(struct job *job, const struct pde_study *study)
{
    struct figure *figure = job->figure;
    struct point lo, hi;
    pde_spectrum_box(&study->pde, &lo, &hi);
    const double dt = study->pde.dt, wide = fmax(-1.4 * lo.of[PARAM_D], 1 / dt),
                 tall = fmax(2.5 * fmax(-lo.of[PARAM_R], hi.of[PARAM_R]), 0.1 / dt);
    const struct window window = {{.lo = -wide, .hi = 0.1 * wide}, {.lo = -tall, .hi = tall}, 400, 400};
    int64_t undefined = 0;
    style_figure(figure, true);
    figure->title = "The front problem’s spectrum on each scheme’s region";
    figure->bar = (struct plot_axis){.range = {0.1, 10, SCALE_LOG, 0}, .title = show_specs[SHOW_RHO].bar};
    progress_start((int64_t)study->methods->count * window.ny);
    for (int i = 0; i < study->methods->count; i++) {
        const struct plane plane = {
            study->methods->at[i], {EQUATION_LINEAR, 1}, {{[PARAM_DT] = dt}}, PARAM_D, PARAM_R};
        const char *title = figure_text(figure, "%s: the first step’s verdict is “%s”",
                                        scheme_title(figure, plane.method.scheme, false),
                                        verdict_names[study->runs[i].first.verdict]);
        struct panel *panel =
            figure_panel(figure, (struct plot_axis){window.x, parameter_title(PARAM_D, true), dt, false},
                         (struct plot_axis){window.y, parameter_title(PARAM_R, true), dt, false}, title);
        const struct field field = {
            .survey = {.window = window, .analytic = plane_function(&plane, QUANTITY_RHO)},
            .panel = panel,
            .painting = PAINT_RAMP};
        undefined += field_scan(job, &field).inks[INK_UNDEFINED];
        figure_trace(figure, panel, plane_contour(&plane, &window, QUANTITY_RHO, 1), BOUNDARY_PEN,
                     RHO EQUALS "1");
        draw_poles(figure, panel, &plane, &window);
        figure_trace(figure, panel, box_outline(&lo, &hi),
                     (struct pen){DISAGREEMENT_COLOUR, 1.6, DASH_SHORT, MARKER_NONE},
                     "the problem’s frozen rates");
    }
    if (undefined)
        style_key(figure, INK_UNDEFINED, UNDEFINED_KEY);
    figure_note(figure,
                "The box holds diffusion rates from −4<i>ε</i>/Δ<i>x</i><sup>2</sup> to 0 and reaction rates "
                "between −<i>r</i>/4 and <i>r</i>/2. The region leaves advection out.");
}

struct mesh_map {
    const struct pde *pde;
    const struct method *method;
};

enum {
    PREDICTED,
    OBSERVED
};

static void mesh_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                    double *out)
{
    const struct mesh_map *map = self->context;
    for (int i = 0; i < count; i++) {
        struct pde pde = *map->pde;
        pde.intervals = (int)lround(x[i]);
        pde.dt = y[(ptrdiff_t)i * y_stride];
        out[i] = self->which == PREDICTED ? pde_predicted_rho(&pde, x[i], map->method)
                                          : pde_first_step(&pde, map->method, true, NULL).verdict;
    }
}

static void report_map(struct job *job, const char *name, const struct field_result *result, GString *rows)
{
    const struct tally *tally = &result->findings.tally;
    json_t *object = append_object(job->json);
    put_text(object, "scheme", name);
    put_tally(object, tally);
    put_number(object, "analytic_share", (double)result->findings.analytic_good / (double)tally->cells);
    put_number(object, "observed_share", (double)result->observed_zero / (double)tally->cells);
    g_string_append_printf(rows, "%s\t%s\t%s\n", name,
                           percentage(result->findings.analytic_good, tally->cells).text,
                           percentage(result->observed_zero, tally->cells).text);
}

void pde_show_map(struct job *job, const struct pde_study *study)
{
    enum {
        RESOLUTION = 40
    };
    struct figure *figure = job->figure;
    const struct window *window = &study->window;
    const int count = study->methods->count;
    g_autoptr(GString) rows = g_string_new("scheme\tpredicted to converge\tseen to converge\n");
    struct field_result all = {0};
    style_figure(figure, true);
    figure->title = "Where the front problem’s first step converges";
    key_outcomes(figure, all.inks, true, 0);
    field_start_files(job, count, window, "intervals,dt,predicted_rho,verdict,scheme");
    for (int i = 0; i < count; i++) {
        const struct mesh_map map = {&study->pde, &study->methods->at[i]};
        g_autoptr(GString) suffix = g_string_new(",");
        csv_text(suffix, map.method->scheme->name, '\0');
        struct field field = {.survey = {.window = *window,
                                         .analytic = {mesh_at, &map, PREDICTED},
                                         .observed = {mesh_at, &map, OBSERVED}},
                              .observed_is_value = true,
                              .painting = PAINT_VERDICT,
                              .written = true,
                              .layer = i,
                              .csv_suffix = suffix->str};
        if (job_wants(job, IMAGE_FORMATS))
            field.panel = figure_panel(
                figure, (struct plot_axis){window->x, "intervals <i>N</i>", 0, true},
                (struct plot_axis){.range = window->y, .title = parameter_title(PARAM_DT, false)},
                scheme_title(figure, map.method->scheme, true));
        const struct field_result result = field_scan(job, &field);
        report_map(job, map.method->scheme->name, &result, rows);
        field_result_add(&all, &result);
        if (field.panel)
            figure_trace(figure, field.panel, contour(&field.survey.analytic, window, NULL, 1, RESOLUTION),
                         BOUNDARY_PEN, "predicted " RHO EQUALS "1");
    }
    table_append(job->report, rows->str);
    key_outcomes(figure, all.inks, true, 0);
    figure_note(figure,
                "Colours are from really iterating. The line is only a prediction, from the largest " RHO
                " over the frozen coefficients.");
    note_agreement(figure, &all.findings.tally, "prediction", 0);
}
