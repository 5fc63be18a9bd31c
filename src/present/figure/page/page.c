/* Puts the JSON that field.js describes into the page. */
#include "present/figure/page/page.h"

#include <string.h>
#include <zlib.h>

#include "io/write/json.h"
#include "present/figure/figures.h"
#include "present/figure/layers.h"

extern const char page_before_data[], page_after_data[]; /* made by embed.py */

static void put_markup(json_t *object, const char *key, const char *markup)
{
    g_autofree char *text = markup_strip(markup ? markup : "");
    put_text(object, key, text);
}

static void put_printable(json_t *object, const char *key, const char *text)
{
    g_autofree char *printable = markup_printable(text);
    put_text(object, key, printable);
}

static json_t *packed_bytes(const uint8_t *bytes, size_t size)
{
    uLongf length = compressBound(size);
    g_autofree Bytef *deflated = g_malloc(length);
    if (compress(deflated, &length, bytes, size) != Z_OK)
        g_error("no memory to compress in");
    g_autofree char *text = g_base64_encode(deflated, length);
    return json_string_nocheck(text);
}

/* The second differences of the floats' bits, with all the lowest bytes first. Those of a smooth field are
 * small, and compress to a third. */
static json_t *packed_floats(const float *values, size_t count)
{
    g_autofree uint8_t *bytes = g_malloc(4 * count);
    uint32_t last = 0, slope = 0;
    for (size_t k = 0; k < count; k++) {
        uint32_t bits = 0;
        memcpy(&bits, &values[k], sizeof bits);
        const uint32_t change =
            bits - last - slope + 0x80; /* keeps small negative ones out of the upper bytes */
        slope = bits - last;
        last = bits;
        for (size_t byte = 0; byte < 4; byte++)
            bytes[byte * count + k] = (uint8_t)(change >> 8 * byte);
    }
    return packed_bytes(bytes, 4 * count);
}

static void put_span(json_t *object, const struct axis *range)
{
    put_text(object, "scale", scale_names[range->scale]);
    put_number(object, "lo", range->lo);
    put_number(object, "hi", range->hi);
    put_number(object, "threshold", range->threshold);
}

static void add_field(json_t *fields, const char *name, const struct axis *bar)
{
    json_t *field = append_object(fields), *colours = put_array(field, "colours");
    rgb ramp[RAMP];
    choose_ramp(ramp, bar);
    put_markup(field, "name", name);
    put_span(field, bar);
    for (int k = 0; k < RAMP; k++)
        json_array_append_new(colours, json_integer(ramp[k]));
}

static void put_colours(json_t *page, struct figure *figure, const struct map_request *request,
                        bool shows_another)
{
    static const char *const growth[] = {"does not grow", "grows", "undecided"};
    const struct cases *cases = &request->cases;
    const struct axis usual = {.lo = 0.1, .hi = 10, .scale = SCALE_LOG, .threshold = 0};
    json_t *fields = put_array(page, "fields"), *verdicts = put_array(page, "verdicts");
    const char *rho = cases->linear ? RHO : "predicted " RHO;
    add_field(fields, cases->of_steps ? "amplification" : rho,
              show_specs[request->show].bar && !shows_another ? &request->bar : &usual);
    if (shows_another)
        add_field(fields, show_specs[request->show].bar, &request->bar);
    if (figure->style->colour_label)
        put_markup(json_array_get(fields, json_array_size(fields) - 1), "name", figure->style->colour_label);
    put_count(page, "opensOn", (int64_t)json_array_size(fields) - (show_specs[request->show].bar != NULL));
    colour_classes(figure);
    for (int k = 0; k < (cases->of_steps ? COUNT(growth) : VERDICTS); k++) {
        json_t *verdict = append_object(verdicts);
        put_markup(verdict, "text", cases->of_steps ? growth[k] : outcome_text(figure, k, 0));
        put_count(verdict, "colour", figure->palette[CLASS_OUTCOME + k]);
    }
    put_count(page, "missingColour", figure->palette[CLASS_UNDEFINED]);
    put_number(page, "bound", cases->of_steps ? NEUTRAL_GROWTH : 1);
}

static void put_axis(json_t *object, const char *key, struct figure *figure, const struct cases *cases,
                     enum parameter parameter, const struct axis *range)
{
    json_t *axis = put_object(object, key);
    g_autofree char *option = g_strdelimit(g_strdup(parameter_names[parameter]), "_", '-');
    put_text(axis, "option", option);
    const char *label = *key == 'x' ? figure->style->x_label : figure->style->y_label;
    put_markup(axis, "title", label ? label : map_axis_title(figure, cases, parameter));
    put_markup(axis, "symbol", parameter_symbols[parameter]);
    put_flag(axis, "scaled", cases->scaled && parameter < RATE_PARAMETERS);
    put_span(axis, range);
}

/* Each vertex as its position along the two axes. */
static void add_contour(json_t *all, const char *name, double level, const GArray *curves,
                        const struct window *window)
{
    json_t *object = append_object(all);
    g_autofree float *positions = g_new(float, 2 * (size_t)curves->len + 1);
    for (unsigned k = 0; k < curves->len; k++) {
        positions[k] = (float)axis_position(&window->x, curves_at(curves, k).x);
        positions[curves->len + k] = (float)axis_position(&window->y, curves_at(curves, k).y);
    }
    put_markup(object, "name", name);
    put_number(object, "level", level);
    json_object_set_new(object, "positions", packed_floats(positions, 2 * (size_t)curves->len));
}

static void add_case(json_t *all, struct figure *figure, const struct map_request *request, int i,
                     const struct layer *layer, const struct explored_case *explored)
{
    const struct cases *cases = &request->cases;
    const struct map_case *one = &cases->at[i];
    const size_t size = (size_t)one->window.nx * one->window.ny;
    json_t *object = append_object(all), *fields = put_array(object, "fields"),
           *contours = put_array(object, "contours");
    const char *title =
        map_case_title(figure, request, &one->plane,
                       cases->steps_differ && cases->steps == 1 && !cases_scale_with_dt(cases));
    put_markup(object, "title", cases->steps == 1 ? case_label(figure, i, title) : title);
    put_number(object, "dt", plane_fixes(&one->plane, PARAM_DT) ? one->plane.fixed.of[PARAM_DT] : NAN);
    put_printable(object, "pointCommand", one->point_command);
    put_printable(object, "mapCommand", one->map_command);
    put_axis(object, "x", figure, cases, one->plane.x, &one->window.x);
    put_axis(object, "y", figure, cases, one->plane.y, &one->window.y);
    put_number(object, "aspect", map_equal_aspect(&one->plane, &one->window));
    put_count(object, "nx", one->window.nx);
    put_count(object, "ny", one->window.ny);
    json_array_append_new(fields, packed_floats(explored->logs, size));
    if (explored->shown)
        json_array_append_new(fields, packed_floats(explored->shown, size));
    json_object_set_new(object, "digits", packed_bytes(explored->digits, size));
    json_object_set_new(object, "verdicts", packed_bytes(explored->verdicts, size));
    for (int k = 0; k < request->contours.count && layer->contours[k]; k++)
        add_contour(contours, map_contour_symbol(request), request->contours.at[k], layer->contours[k],
                    &one->window);
    if (layer->accuracy)
        add_contour(contours, "error", request->accuracy, layer->accuracy, &one->window);
}

static void add_slider(json_t *all, const struct slider *slider)
{
    json_t *object = append_object(all);
    const struct limit *limit = &slider->limit;
    put_numbers(object, "steps", (const double *)slider->steps->data, (int)slider->steps->len);
    put_count(object, "own", slider->own);
    put_count(object, "opening", slider->opening);
    put_flag(object, "searched", slider->has_limit);
    put_number(object, "limit", slider->has_limit ? rounded_down(limit->dt) : NAN);
    put_number(object, "searchedTo",
               slider->has_limit && limit->cut_short ? rounded_down(limit->searched_to) : NAN);
    json_object_set_new(object, "failing", packed_bytes(slider->failing, slider->size));
}

/* Whether the mark has the map's own value of each parameter that is no axis. The slider gives it its step.
 */
static bool is_on_plane(const struct rates *marks, const struct point *point, const struct plane *plane)
{
    bool is_on = true;
    for (int p = 0; p < PARAMETERS; p++)
        if (p != PARAM_DT && !plane_has_axis(plane, p) && rates_list(marks, p))
            is_on &= fabs(point->of[p] - plane->fixed.of[p]) <= 1e-6 * fabs(plane->fixed.of[p]);
    return is_on;
}

static void put_marks(json_t *page, struct figure *figure, const struct map_request *request)
{
    const struct rates *marks = &request->marks;
    const struct plane *plane = &request->cases.at->plane;
    const int rows = marks->tables ? (int)rates_rows(marks) : 0;
    const char *marks_are = marks->table->spectrum ? "eigenvalues" : "listed points";
    json_t *all = put_array(page, "marks");
    put_text(page, "marksAre", marks->tables ? marks_are : NULL);
    put_flag(page, "marksHaveSteps", rates_list(marks, PARAM_DT) && plane_fixes(plane, PARAM_DT));
    for (int k = 0; k < rows; k++) {
        const struct point point = rates_row(marks, k);
        if (!is_on_plane(marks, &point, plane)) {
            json_array_append_new(all, json_null());
            continue;
        }
        json_t *mark = append_object(all);
        put_number(mark, "x", marks_run_along(request, plane->x) ? NAN : point.of[plane->x]);
        put_number(mark, "y", marks_run_along(request, plane->y) ? NAN : point.of[plane->y]);
        if (marks->table->labels && rows <= MAX_LABELS)
            put_markup(mark, "label",
                       figure_users_text(figure, marks->table->labels[rates_entry(marks, k, 0)]));
    }
}

/* Without a <, no text of the user's can end the script element that holds it. */
static int append_json(const char *text, size_t size, void *html)
{
    for (size_t k = 0; k < size; k++)
        if (text[k] == '<')
            g_string_append(html, "\\u003c");
        else
            g_string_append_c(html, text[k]);
    return 0;
}

const GString *page_of_map(struct figure *figure, const struct map_request *request,
                           const struct layers *layers, const struct explored_case *explored,
                           const struct slider *sliders)
{
    const struct cases *cases = &request->cases;
    json_t *page = json_object(), *all = put_array(page, "cases"), *groups = put_array(page, "sliders");
    for (int i = 0; i < cases->count; i++)
        add_case(all, figure, request, i, &layers->at[layers->count - cases->count + i], &explored[i]);
    for (int i = 0; i < cases->count / cases->steps; i++)
        add_slider(groups, &sliders[i]);
    figure->title = show_specs[request->show == SHOW_COEFFICIENTS ? SHOW_COMPARE : request->show].title;
    figure_finish(figure);
    put_markup(page, "title", figure->title);
    put_markup(page, "subtitle", figure->subtitle);
    put_markup(page, "equation", formula_title(figure, cases->at->plane.method.model->formula));
    put_flag(page, "scalesWithDt", cases_scale_with_dt(cases));
    put_count(page, "steps", cases->steps);
    put_flag(page, "ofSteps", cases->of_steps);
    put_marks(page, figure, request);
    put_colours(page, figure, request, explored->shown);

    GString *html = pool_string(figure->pool, page_before_data);
    json_dump_callback(page, append_json, html, JSON_COMPACT);
    json_decref(page);
    return g_string_append(html, page_after_data);
}
