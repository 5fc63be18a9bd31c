/* The commands `map` and `compare`, which differ only in their default layout. */
#include "front/command/handler.h"

#include <unistd.h>

#include "base/progress.h"
#include "base/sort.h"
#include "present/figure/page/page.h"
#include "present/plot/terminal.h"

enum {
    MAX_OVERLAID = 7
}; /* by default; more would repeat a colour */

/* On scaled axes all time steps have one region, if the rates that are no axes are zero. The cases of the
 * largest step then stand for the others, and the marks are drawn once for each step. */
static stabmap_status share_one_region(const struct options *options, struct map_request *request)
{
    struct cases *cases = &request->cases;
    const struct plane *plane = &cases->at->plane;
    const int steps = cases->steps;
    if (options->pairs)
        return REFUSE(options, OPT_LAYOUT,
                      "paired time steps each have a scaled plane of their own; use grid, or plain axes");
    if (!plane->method.model->scales_with_dt)
        return REFUSE(
            options, OPT_LAYOUT,
            "only on the linear problem do time steps share a scaled plane; use grid, or plain axes");
    if (plane_fixed_rate(plane) != PARAMETERS)
        return REFUSE(options, OPT_LAYOUT,
                      "%s is not 0, so each time step has a scaled plane of its own; use grid, or plain axes",
                      parameter_names[plane_fixed_rate(plane)]);
    if (!request->marks.tables || rates_list(&request->marks, PARAM_DT))
        return REFUSE(options, OPT_LAYOUT,
                      "on scaled axes the time steps' boundaries coincide; add a spectrum to mark at each "
                      "step, or use grid or plain axes");
    int largest = 0;
    for (int k = 0; k < steps; k++) {
        request->marked_steps[k] = cases->at[k].plane.fixed.of[PARAM_DT];
        largest = request->marked_steps[k] > request->marked_steps[largest] ? k : largest;
    }
    request->marked_step_count = sort_distinct(request->marked_steps, steps);
    cases->count /= steps;
    cases->steps = 1;
    cases->steps_differ = false;
    for (int i = 0; i < cases->count; i++)
        cases->at[i] = cases->at[i * steps + largest];
    return STABMAP_OK;
}

static stabmap_status read_layout(struct options *options, struct map_request *request)
{
    const struct cases *cases = &request->cases;
    const bool has_boundary =
        request->show == SHOW_COMPARE || request->show == SHOW_RHO || request->show == SHOW_AMPLIFICATION;
    const bool one_window = !(cases->scaled && cases->steps_differ);
    int overlay = options->command == COMMAND_COMPARE && !request->in_terminal && has_boundary &&
                  request->show != SHOW_RHO && one_window && cases->linear && cases->count > 1 &&
                  cases->count <= MAX_OVERLAID && !option_given(options, OPT_CONTOURS) &&
                  !option_given(options, OPT_COLUMNS);
    TRY(option_word(options, OPT_LAYOUT, &overlay));
    if (overlay && !has_boundary && !shows_an_error(request->show))
        return REFUSE(options, OPT_LAYOUT,
                      "only the regions of compare, rho, amplification, error and phase-error can be "
                      "overlaid; use grid");
    request->overlay = overlay;
    return overlay && !one_window ? share_one_region(options, request) : STABMAP_OK;
}

static stabmap_status read_bar(struct options *options, struct map_request *request)
{
    const struct show_spec *spec = &show_specs[request->show];
    double top = spec->top;
    if (!request->overlay)
        TRY(option_number(options, OPT_COLOUR_MAX, spec->decades ? MIN_DT : 1.1, MAX_MAGNITUDE, &top));
    double bottom = spec->decades ? top * pow(10, -spec->decades) : 1 / top;
    if (request->show == SHOW_SWEEPS && top >= 10)
        bottom = 5;
    if (request->show == SHOW_SWEEPS_PER_DIGIT && top >= 1)
        bottom = 0.3;
    request->bar = (struct axis){.lo = bottom, .hi = top, .scale = SCALE_LOG, .threshold = 0};
    if (request->show == SHOW_PHASE_ERROR)
        request->bar = (struct axis){
            .lo = -top, .hi = top, .scale = SCALE_SYMLOG, .threshold = pow(10, floor(log10(bottom)))};
    return STABMAP_OK;
}

static stabmap_status read_levels(struct options *options, struct map_request *request)
{
    TRY(read_contours(options, &request->contours));
    if (request->show == SHOW_AMPLIFICATION)
        TRY(option_number(options, OPT_ACCURACY, MIN_DT, MAX_MAGNITUDE, &request->accuracy));
    for (int i = 0; request->accuracy > 0 && i < request->cases.count; i++)
        TRY(check_shown(options, OPT_ACCURACY, SHOW_ERROR, &request->cases.at[i].plane.method,
                        &request->cases.at[i].plane.fixed));
    if (request->show == SHOW_SWEEPS_PER_DIGIT && !request->contours.count)
        request->contours = (struct levels){4, {1, 10, 100, 1000}};
    const bool needs_levels = request->outlined || request->overlay || options->style->hide_fill;
    if (needs_levels && shows_an_error(request->show) && !request->contours.count) {
        const enum option drawing = request->overlay ? OPT_LAYOUT : OPT_FILL;
        return REFUSE(options, request->outlined ? OPT_BOUNDARY : drawing,
                      "the error has no boundary of its own; add levels with --contours");
    }
    return show_specs[request->show].bar ? read_bar(options, request) : STABMAP_OK;
}

static stabmap_status check_marks_fit(const struct options *options, const struct map_request *request)
{
    const struct rates *marks = &request->marks;
    const struct plane *plane = &request->cases.at->plane;
    for (const struct rate_table *table = marks->table; table < marks->table + marks->tables; table++) {
        const enum option option = table->spectrum ? OPT_A_SPECTRUM + table->part : OPT_POINTS;
        const enum parameter rate = rate_of(table->part);
        if (rates_rows(marks) > MAX_DRAWN_POINTS)
            return REFUSE(options, option, "the list is too long to draw; keep it to %d points",
                          MAX_DRAWN_POINTS);
        if (table->spectrum && !plane_has_axis(plane, rate) && !plane_has_axis(plane, rate + 1))
            return REFUSE(
                options, option,
                "%s is no axis of this map; write it and its imaginary part as LO:HI, or leave them out",
                parameter_names[rate]);
        for (int p = 0; p < PARAMETERS; p++)
            if (!table->spectrum && plane_has_axis(plane, p) && !rates_list(marks, p) && p != PARAM_A &&
                !is_imaginary_part(p))
                return REFUSE(options, option, "%s is an axis, but the list has none; add a %s column",
                              p == PARAM_DT ? "the time step" : parameter_names[p], parameter_names[p]);
        const char *markup = NULL;
        for (int k = 0; table->labels && table->count <= MAX_LABELS && k < table->count; k++)
            if (style_markup(options->pool, options->style, table->labels[k], &markup))
                return REFUSE(options, option, "the label on line %d: %s", table->lines[k],
                              stabmap_message());
    }
    return STABMAP_OK;
}

/* Beside an image, an option that the page cannot show is the image's. */
static stabmap_status check_page_can_show(const struct options *options, const struct map_request *request)
{
    if (request->show == SHOW_COEFFICIENTS && wants_image(options))
        warn("a page cannot show the coefficients, so it shows rho and the verdicts");
    if (wants_image(options))
        return STABMAP_OK;
    if (request->show == SHOW_COEFFICIENTS)
        return REFUSE(options, OPT_SHOW, "a page cannot show the coefficients; write an image, or show rho");
    for (int option = OPT_COLOURS; option <= OPT_FILL; option++)
        if (option_given(options, option))
            return REFUSE(options, option, "a page cannot show this; leave it out, or write an image too");
    return STABMAP_OK;
}

static stabmap_status read_page(const struct options *options, struct map_request *request)
{
    struct cases *cases = &request->cases;
    TRY(check_page_can_show(options, request));
    request->outlined |= request->contours.count || request->accuracy > 0;
    if ((double)cases->count * cases->at->window.nx * cases->at->window.ny > MAX_PAGE_CELLS)
        return REFUSE(options, OPT_GRID,
                      "a page holds at most %d cells in all; use a coarser grid, or fewer cases",
                      MAX_PAGE_CELLS);
    for (struct map_case *one = cases->at; one < cases->at + cases->count; one++) {
        one->point_command = case_command(options, &one->plane, COMMAND_POINT);
        one->map_command = case_command(options, &one->plane, COMMAND_MAP);
    }
    return STABMAP_OK;
}

static bool wants_colour(void)
{
    const char *refusal = g_getenv("NO_COLOR");
    return isatty(STDOUT_FILENO) && !(refusal && *refusal) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

static stabmap_status read_map(struct options *options, void *to)
{
    struct map_request *request = to;
    struct methods methods;
    TRY(read_methods(options, &methods));
    TRY(read_model(options, &methods));
    int show = first_rival(&methods) || option_given(options, OPT_SWEEPS) ? SHOW_AMPLIFICATION : SHOW_COMPARE;
    TRY(option_word(options, OPT_SHOW, &show));
    request->show = show;
    request->outlined = option_text(options, OPT_BOUNDARY) != NULL;
    request->in_terminal = !options->formats && !options->wants_json && !request->outlined;
    if (request->in_terminal && options->style->hide_fill)
        return REFUSE(options, OPT_FILL, "a terminal shows only the fill; add -o with an image file");
    request->in_colour = wants_colour();
    request->drawn = wants_image(options) || request->in_terminal;
    TRY(read_tables(options, &request->marks));
    TRY(read_cases(options, is_of_steps(show_specs[show].analytic), &methods, &request->marks,
                   &request->cases));
    for (int i = 0; i < request->cases.count; i++)
        TRY(check_shown(options, OPT_SHOW, show, &request->cases.at[i].plane.method,
                        &request->cases.at[i].plane.fixed));
    request->band = cases_use_squaring(&request->cases) ? BAND_WITH_SQUARING : DEFAULT_BAND;
    if (show == SHOW_COMPARE)
        TRY(option_number(options, OPT_BAND, 0, 1, &request->band));
    if (show == SHOW_COEFFICIENTS && (request->cases.count > 1 || !request->cases.linear))
        return REFUSE(
            options, OPT_SHOW,
            "the coefficients fill a figure; give one scheme and one time step, on the linear problem");
    TRY(read_layout(options, request));
    options->cases = request->cases.count;
    TRY(read_levels(options, request));
    TRY(check_marks_fit(options, request));
    if (options->formats & HTML_FORMAT)
        TRY(read_page(options, request));
    return options_finish(options, IMAGE_FORMATS | DATA_FORMATS | HTML_FORMAT);
}

static stabmap_status run_map(Pool *pool, const void *from, struct product *product)
{
    const struct map_request *request = from;
    const struct field *field = map_field(pool, request, &product->files);
    struct recorder recorder = {0};
    const struct explored_case *explored =
        product->files.formats & HTML_FORMAT ? map_explore(pool, request, &recorder) : NULL;
    const struct layers *layers = map_run(pool, request, &field->sink, recorder);
    field_write_curves(field, layers);
    if (request->in_terminal) {
        struct figure *figure = figure_new(pool, product->style);
        figure_map(figure, request, layers);
        figure_finish(figure);
        terminal_draw(product->report.text, figure, request->in_colour);
    }
    report_map(&product->report, request, layers);
    if (product->figure)
        figure_map(product->figure, request, layers);
    if (!explored)
        return STABMAP_OK;
    const struct cases *cases = &request->cases;
    struct slider *sliders = POOL_NEW(pool, struct slider, cases->count / cases->steps);
    for (int i = 0; i < cases->count; i += cases->steps)
        TRY(slider_make(pool, request, &cases->at[i], &sliders[i / cases->steps]));
    files_write_text(&product->files, FORMAT_HTML,
                     page_of_map(figure_new(pool, product->style), request, layers, explored, sliders));
    return STABMAP_OK;
}

const struct handler map_handler = {.size = sizeof(struct map_request), .read = read_map, .run = run_map};
