/* The command `transport`. */
#include "problem/transport.h"
#include "cli/curve_file.h"
#include "cli/field.h"
#include "cli/inputs.h"
#include "cli/outcomes.h"
#include "cli/table.h"
#include "cli/terminal.h"
#include "io/csv.h"
#include "plot/colour.h"
#include "scan/contour.h"

enum {
    BOTH_FIELDS = 2,
    CURVE_SAMPLES = 400,
    MARK_EVERY = 20
};

#define COURANT_TITLE "Courant number <i>c</i>"
#define LAMBDA_TITLE "<i>λ</i>\u2009" DT
#define CSV_HEADER "courant,lambda_dt,factor,observed_growth,theta,field"
#define FACTOR_TITLE "largest mode factor"

struct request {
    struct numbers courant, lambda_dt, contours;
    int count;
    struct transport cases[MAX_CASES];
    struct window window;
    int show_outcomes;
    double band;
};

static stabmap_status read_map(struct job *job, struct request *request)
{
    struct options *options = &job->options;
    double top = 4;
    TRY(read_axis(options, OPT_X_SCALE, request->courant.at[0], request->courant.at[1], &request->window.x));
    TRY(read_axis(options, OPT_Y_SCALE, request->lambda_dt.at[0], request->lambda_dt.at[1],
                  &request->window.y));
    TRY(read_grid(job, 160, &request->window));
    TRY(option_word(options, OPT_SHOW, &request->show_outcomes));
    TRY(option_number(options, OPT_BAND, 0, 1, &request->band));
    TRY(read_contours(options, &request->contours));
    option_text(options, OPT_BOUNDARY);
    if (request->show_outcomes)
        return STABMAP_OK;
    TRY(option_number(options, OPT_COLOUR_MAX, 1.1, MAX_MAGNITUDE, &top));
    job->figure->bar = (struct plot_axis){.range = {1 / top, top, SCALE_LOG, 0}, .title = FACTOR_TITLE};
    return STABMAP_OK;
}

static stabmap_status read_request(struct job *job, struct request *request)
{
    struct options *options = &job->options;
    struct numbers theta = {false, 1, {0.5}};
    int field = BOTH_FIELDS;
    *request =
        (struct request){.courant = {true, 2, {0, 3}}, .lambda_dt = {true, 2, {-1, 3}}, .band = USUAL_BAND};
    TRY(option_numbers(options, OPT_THETA, ALLOW_LIST, 0, 1, &theta));
    TRY(option_numbers(options, OPT_COURANT, ALLOW_RANGE, -1e6, 1e6, &request->courant));
    TRY(option_numbers(options, OPT_LAMBDA_DT, ALLOW_RANGE, -700, 700, &request->lambda_dt));
    TRY(option_word(options, OPT_FIELD, &field));
    request->count = theta.count * (field == BOTH_FIELDS ? 2 : 1);
    if (request->count > MAX_CASES)
        return REFUSE(options, OPT_THETA, "the list makes %d cases; shorten it to make at most %d",
                      request->count, MAX_CASES);
    for (int i = 0; i < request->count; i++)
        request->cases[i] =
            (struct transport){theta.at[i % theta.count], request->courant.at[0], request->lambda_dt.at[0],
                               field == BOTH_FIELDS ? i >= theta.count : field};
    const int ranges = request->courant.is_range + request->lambda_dt.is_range;
    if (ranges == 2 && !job->figure->columns && theta.count > 1 && theta.count <= 4)
        job->figure->columns = theta.count;
    if (ranges == 2)
        TRY(read_map(job, request));
    if (ranges == 0 && job->formats)
        return REFUSE(options, OPT_COURANT, "a single point makes no file; write this or lambda-dt as LO:HI");
    return job_ready(job, IMAGE_FORMATS | (ranges == 2 ? DATA_FORMATS : 1U << FORMAT_CSV));
}

static void factor_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                      double *out)
{
    struct transport transport = *(const struct transport *)self->context;
    for (int i = 0; i < count; i++) {
        transport.courant = x[i];
        transport.lambda_dt = y[(ptrdiff_t)i * y_stride];
        out[i] = self->which ? transport_observed_growth(&transport) : transport_largest_factor(&transport);
    }
}

static const char *case_title(struct figure *figure, const struct transport *transport)
{
    return figure_text(figure, "<i>%s</i>, <i>θ</i>" EQUALS "%s", field_names[transport->of_u],
                       typeset(transport->theta).text);
}

static const char *case_suffix(struct figure *figure, const struct transport *transport)
{
    return figure_text(figure, ",%.15g,%s", transport->theta, field_names[transport->of_u]);
}

static json_t *start_row(struct job *job, const struct transport *transport, GString *rows)
{
    json_t *object = append_object(job->json);
    put_number(object, "theta", transport->theta);
    put_text(object, "field", field_names[transport->of_u]);
    g_string_append_printf(rows, "%g\t%s\t", transport->theta, field_names[transport->of_u]);
    return object;
}

static void report_tally(struct job *job, const struct transport *transport, const struct findings *findings,
                         GString *rows)
{
    const struct tally *tally = &findings->tally;
    json_t *object = start_row(job, transport, rows);
    put_tally(object, tally);
    put_number(object, "analytic_share", (double)findings->analytic_good / (double)tally->cells);
    put_number(object, "observed_share", (double)tally->observed_good / (double)tally->cells);
    put_number(object, "largest_gap", tally->largest_gap);
    g_string_append_printf(
        rows, "%s\t%s\t%ld\t%.2g\n", percentage(findings->analytic_good, tally->cells).text,
        percentage(tally->observed_good, tally->cells).text, (long)tally_disagree(tally), tally->largest_gap);
}

#define TALLY_HEADER "theta\tfield\tfactor <= 1\tseen not to grow\tdisagree\tlargest relative gap\n"

static void outline(struct curve_file *file, const struct request *request, const struct field *field)
{
    struct figure *figure = file->job->figure;
    const struct features zero[2] = {{.count = 1}, {.count = 1}};
    for (int k = -1; (field->panel || file->job->boundary) && k < request->contours.count; k++) {
        const double level = k < 0 ? 1 : request->contours.at[k];
        GArray *curves =
            contour(&field->survey.analytic, &request->window, zero, k < 0 ? NEUTRAL_GROWTH : level, 300);
        curve_file_add(file, curves, level, field->csv_suffix);
        figure_trace(figure, field->panel, curves, k < 0 ? BOUNDARY_PEN : contour_pen(k),
                     figure_text(figure, FACTOR_TITLE EQUALS "%s", typeset(level).text));
    }
}

static void show_maps(struct job *job, const struct request *request)
{
    struct figure *figure = job->figure;
    const struct window *window = &request->window;
    g_autoptr(GString) rows = g_string_new(TALLY_HEADER);
    struct curve_file file = {.job = job};
    struct field_result all = {0};
    if (request->show_outcomes) {
        style_key(figure, INK_OUTCOME + STABMAP_CONVERGES, "seen not to grow");
        style_key(figure, INK_OUTCOME + STABMAP_DIVERGES, "seen to grow");
    }
    field_start_files(job, request->count, window, CSV_HEADER);
    curve_file_start(&file, "courant", "lambda_dt", ",theta,field");
    for (int i = 0; i < request->count; i++) {
        const struct transport *transport = &request->cases[i];
        struct field field = {.survey = {.window = *window,
                                         .analytic = {factor_at, transport, 0},
                                         .observed = {factor_at, transport, 1},
                                         .comparison = COMPARE_GROWTH,
                                         .band = request->band},
                              .painting = request->show_outcomes ? PAINT_OUTCOME : PAINT_RAMP,
                              .written = true,
                              .layer = i,
                              .csv_suffix = case_suffix(figure, transport)};
        if (job_wants(job, IMAGE_FORMATS))
            field.panel = figure_panel(figure, (struct plot_axis){.range = window->x, .title = COURANT_TITLE},
                                       (struct plot_axis){.range = window->y, .title = LAMBDA_TITLE},
                                       case_title(figure, transport));
        const struct field_result result = field_scan(job, &field);
        report_tally(job, transport, &result.findings, rows);
        field_result_add(&all, &result);
        outline(&file, request, &field);
    }
    table_append(job->report, rows->str);
    all.inks[INK_OUTCOME + STABMAP_CONVERGES] = all.inks[INK_OUTCOME + STABMAP_DIVERGES] = 0;
    key_outcomes(figure, all.inks, false, request->band);
    if (all.inks[INK_UNDEFINED])
        style_key(figure, INK_UNDEFINED, UNDEFINED_KEY);
    figure_note(figure, "Growth is also observed, by stepping the assembled system.");
    note_agreement(figure, &all.findings.tally, "factor", request->band);
}

/* Against the one range. Returns the factors; every so many observations go into `marks`. */
static GArray *trace_case(struct job *job, const struct request *request, const struct axis *axis, int i,
                          GArray *marks, struct findings *findings)
{
    struct transport transport = request->cases[i];
    g_autoptr(GString) csv = g_string_new(i ? NULL : CSV_HEADER "\n");
    GArray *curve = curves_new();
    for (int k = 0; k <= CURVE_SAMPLES; k++) {
        const double x = axis_value(axis, (double)k / CURVE_SAMPLES);
        *(request->courant.is_range ? &transport.courant : &transport.lambda_dt) = x;
        const double values[] = {transport.courant, transport.lambda_dt, transport_largest_factor(&transport),
                                 transport_observed_growth(&transport)};
        tally_add(&findings->tally, COMPARE_GROWTH, request->band,
                  (struct cell_report){values[0], values[1], values[2], values[3], 0});
        findings->analytic_good += values[2] < NEUTRAL_GROWTH;
        curves_add(curve, x, values[2]);
        if (k % MARK_EVERY == (1 + 2 * i) * MARK_EVERY / (2 * request->count))
            curves_add(marks, x, values[3]);
        for (int c = 0; c < COUNT(values); c++)
            csv_number(csv, values[c], ',');
        g_string_append_printf(csv, "%.15g,%s\n", transport.theta, field_names[transport.of_u]);
    }
    job_write_csv(job, csv);
    return curve;
}

static void show_curves(struct job *job, const struct request *request)
{
    struct figure *figure = job->figure;
    const bool by_courant = request->courant.is_range;
    const struct numbers *range = by_courant ? &request->courant : &request->lambda_dt;
    const struct plot_axis x = {.range = {.lo = range->at[0], .hi = range->at[1]},
                                .title = by_courant ? COURANT_TITLE : LAMBDA_TITLE};
    struct panel *panel = figure_panel(figure, x, (struct plot_axis){.title = FACTOR_TITLE}, NULL);
    g_autoptr(GString) rows = g_string_new(TALLY_HEADER);
    double top = 1;
    draw_level(figure, panel, 1);
    for (int i = 0; i < request->count; i++) {
        struct findings findings = {0};
        GArray *marks = curves_new(), *curve = trace_case(job, request, &x.range, i, marks, &findings);
        struct pen pen = series_pen(i, true);
        report_tally(job, &request->cases[i], &findings, rows);
        for (unsigned k = 0; k < curve->len; k++)
            top = fmax(top, fmin(curves_at(curve, k).y, 5));
        figure_key(figure, case_title(figure, &request->cases[i]), pen);
        figure_trace(figure, panel, curve, (struct pen){pen.colour, pen.width, pen.dash, MARKER_NONE}, NULL);
        pen.dash = DASH_NO_LINE;
        figure_trace(figure, panel, marks, pen, NULL);
    }
    table_append(job->report, rows->str);
    panel->y.range = (struct axis){.lo = 0, .hi = 1.1 * top};
    figure->aspect = 0.6;
    figure->subtitle =
        figure_text(figure, "%s, %s" EQUALS "%s", figure->subtitle, by_courant ? LAMBDA_TITLE : "<i>c</i>",
                    typeset(by_courant ? request->lambda_dt.at[0] : request->courant.at[0]).text);
    figure_note(figure,
                "Lines are analytic. Markers are the growth observed by stepping the assembled system. With "
                "<i>λ</i> = 0, <i>w</i> is <i>u</i>, and <i>θ</i> = 1 is plain backward Euler.");
}

static void show_point(struct job *job, const struct request *request)
{
    g_autoptr(GString) rows = g_string_new("theta\tfield\tlargest mode factor\tobserved growth\n");
    for (int i = 0; i < request->count; i++) {
        const double factor = transport_largest_factor(&request->cases[i]),
                     growth = transport_observed_growth(&request->cases[i]);
        json_t *object = start_row(job, &request->cases[i], rows);
        put_number(object, "factor", factor);
        put_number(object, "observed_growth", growth);
        g_string_append_printf(rows, "%s\t%s\n", plain_number(factor).text, plain_number(growth).text);
    }
    table_append(job->report, rows->str);
}

stabmap_status run_transport(struct job *job)
{
    struct request request;
    struct figure *figure = job->figure;
    TRY(read_request(job, &request));
    if (job->dry)
        return STABMAP_OK;
    style_figure(figure, true);
    figure->title = "Growth in one step of the transport <i>θ</i>-method";
    figure->subtitle = "<i>u<sub>t</sub></i> + <i>Vu<sub>x</sub></i> = <i>f</i>, stepped as <i>w</i> = "
                       "e<sup>−<i>λt</i></sup><i>u</i>";
    figure_note(figure, "The mesh is periodic, with linear elements, and <i>c</i> = <i>V</i>" DT
                        "/Δ<i>x</i>. A step is stable where the factor is at most 1.");
    if (request.courant.is_range && request.lambda_dt.is_range)
        show_maps(job, &request);
    else if (request.courant.is_range || request.lambda_dt.is_range)
        show_curves(job, &request);
    else
        show_point(job, &request);
    return STABMAP_OK;
}
