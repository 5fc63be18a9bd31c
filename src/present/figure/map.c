/* The figure of `map` and `compare`. */
#include "present/figure/coefficients.h"
#include "present/figure/figures.h"
#include "present/figure/layers.h"

enum {
    MAX_OBLONG = 5
}; /* a complex plane whose sides differ more would leave no room for its labels */

const char *map_case_title(struct figure *figure, const struct map_request *request,
                           const struct plane *plane, bool with_step)
{
    const struct cases *cases = &request->cases;
    g_autoptr(GString) shared = g_string_new(NULL), own = g_string_new(NULL);

    append_phrase(cases->schemes_differ ? own : shared, "%s",
                  scheme_title(figure, plane->method.scheme, !cases->schemes_differ));
    if (cases->formulas_differ || plane->method.printed)
        append_phrase(cases->formulas_differ ? own : shared, "%s formulas",
                      formula_names[plane->method.printed]);
    if (cases->of_steps && method_iterates(&plane->method))
        append_phrase(cases->sweeps_differ ? own : shared, "%s", sweeps_title(plane->method.sweeps).text);
    /* On scaled axes a step of 1 is no choice of the user's, and marks can have their own. */
    if (with_step && plane_fixes(plane, PARAM_DT) && !request->marked_step_count &&
        !(cases->scaled && !cases->steps_differ && plane->fixed.of[PARAM_DT] == 1))
        append_phrase(cases->steps_differ ? own : shared, DT EQUALS "%s",
                      typeset(plane->fixed.of[PARAM_DT]).text);
    bool varies[PARAMETERS] = {false};
    varies[plane->x] = varies[plane->y] = true;
    append_problem(shared, plane->method.model, &plane->fixed, varies,
                   !cases->schemes_differ && plane->method.scheme->godunov);
    figure->subtitle = figure_text(figure, "%s", shared->str);
    return own->len ? figure_text(figure, "%s", own->str) : NULL;
}

static const char *symbol_of(const struct map_request *request)
{
    if (shows_an_error(request->show))
        return request->show == SHOW_ERROR ? "error" : "|phase error|";
    if (request->cases.of_steps)
        return request->show == SHOW_ORDER_STAR ? "amplification / exact" : "amplification";
    return request->cases.linear ? RHO : "predicted " RHO;
}

const char *map_contour_symbol(const struct map_request *request)
{
    return request->show == SHOW_SWEEPS_PER_DIGIT ? show_specs[request->show].bar : symbol_of(request);
}

static bool share_is_observed(const struct map_request *request)
{
    return show_specs[request->show].observed != NO_QUANTITY && !request->overlay;
}

static const char *share_condition(struct figure *figure, const struct map_request *request)
{
    if (request->cases.of_steps)
        return request->show == SHOW_ORDER_STAR ? "a step grows no more than the true solution"
                                                : "the amplification is at most 1";
    if (share_is_observed(request))
        return "the sweeps are seen to converge";
    return figure_text(figure, "%s &lt; 1", symbol_of(request));
}

/* Cases with different steps see different parts of one region, so their shares of a window cannot be
 * compared. */
static bool shows_shares(const struct figure *figure, const struct map_request *request)
{
    return !figure->style->hide_shares && !shows_an_error(request->show) && !request->cases.steps_differ &&
           !figure->style->label_count;
}

/* The case's title, with the share of its window that is good. */
static const char *titled_share(struct figure *figure, const struct map_request *request, const char *title,
                                const struct counts *counts)
{
    const struct phrase share =
        percentage(share_is_observed(request) ? counts->converging : counts->analytic_good, counts->cells);
    if (title)
        return shows_shares(figure, request) ? figure_text(figure, "%s: %s", title, share.text) : title;
    if (shows_shares(figure, request))
        figure_note(figure, "In %s of the window, %s.", share.text, share_condition(figure, request));
    return request->overlay ? "boundary" : NULL;
}

static void explain_quantity(struct figure *figure, const struct map_request *request)
{
    const struct plane *plane = &request->cases.at->plane;
    const struct model *model = plane->method.model;
    if (worst_over_what(model, &plane->fixed))
        figure_note(figure, "Each cell is the worst over %s.", worst_over_what(model, &plane->fixed));
    if (request->show == SHOW_SWEEPS_PER_DIGIT)
        figure_note(figure, "Each digit of accuracy costs −1/log<sub>10</sub>" RHO " sweeps.");
    if (request->show == SHOW_SWEEPS)
        figure_note(figure, "A cell has converged once the change has fallen to %s of the first.",
                    typeset(plane->method.budget.tolerance).text);
    if (request->show == SHOW_ORDER_STAR && model->has_scalar_factor) {
        figure_note(figure,
                    "Colours are |<i>y</i>(" DT ")| over |exp((<i>a</i> + <i>d</i> + <i>r</i>)" DT ")|.");
        figure_detail(figure, "Where the other rates are 0, order <i>p</i> makes <i>p</i> + 1 sectors of "
                              "each kind meet at the origin.");
    }
    if (request->show == SHOW_PHASE_ERROR)
        figure_note(figure, "The phase error is the argument of <i>y</i>(" DT ") over the exact one.");
    if ((request->show == SHOW_ERROR || request->accuracy > 0) && model->has_scalar_factor)
        figure_note(figure, "The error is |<i>y</i>(" DT ") − exp((<i>a</i> + <i>d</i> + <i>r</i>)" DT
                            ")|, from <i>y</i>(0) = 1.");
    if (!request->cases.linear)
        figure_note(figure, RHO " is only a prediction, from Jacobians frozen at the start of the step.");
}

static void explain(struct figure *figure, const struct map_request *request, const struct layers *layers)
{
    const struct tally *tally = &layers->all.tally;
    if (request->cases.count > 1 && shows_shares(figure, request))
        figure_note(figure, "Percentages are of the window where %s.", share_condition(figure, request));
    if (layers->all.undefined && !shows_an_error(request->show) && request->show != SHOW_COEFFICIENTS)
        figure_note(figure, "The %s of cells that are on a pole or past overflow count as failing.",
                    percentage(layers->all.undefined, layers->all.cells).text);
    if (request->overlay && shows_an_error(request->show))
        figure_note(figure, "Each line is where %s" EQUALS "%s.", symbol_of(request),
                    request->contours.count > 1 ? "its label" : typeset_level(request->contours.at[0]).text);
    else if (request->overlay)
        figure_note(figure, "Each %sline is where %s" EQUALS "1.",
                    request->contours.count || request->accuracy > 0 ? "thick " : "", symbol_of(request));
    else if (show_specs[request->show].observed != NO_QUANTITY)
        note_iteration(figure, &request->cases.at->plane, &layers->all);
    explain_quantity(figure, request);
    note_thin_strips(figure, layers, request->cases.of_steps);
    if (tally->cells)
        note_agreement(figure, tally, request->cases.linear ? RHO : "prediction",
                       request->cases.linear ? request->band : 0);
}

static bool is_linear_complex_plane(const struct plane *plane, const struct window *window)
{
    return plane_is_of_one_rate(plane) && window->x.scale == SCALE_LINEAR && window->y.scale == SCALE_LINEAR;
}

double map_equal_aspect(const struct plane *plane, const struct window *window)
{
    const double aspect = (window->y.hi - window->y.lo) / (window->x.hi - window->x.lo);
    return is_linear_complex_plane(plane, window) && aspect >= 1.0 / MAX_OBLONG && aspect <= MAX_OBLONG
               ? aspect
               : NAN;
}

static void keep_circles_round(struct figure *figure, const struct plane *plane, const struct window *window)
{
    figure->equal_scales = !isnan(map_equal_aspect(plane, window));
    if (figure->equal_scales)
        figure->aspect = map_equal_aspect(plane, window);
    else if (is_linear_complex_plane(plane, window))
        figure_note(figure, "The window is so oblong that its two axes have different scales.");
}

static void note_marks_left_out(struct figure *figure, const struct map_request *request,
                                const struct layers *layers)
{
    bool left_out = false;
    for (const struct layer *layer = layers->at; layer < layers->at + layers->count; layer++)
        left_out |= layer->shown < layer->listed;
    if (left_out)
        figure_note(figure, "%s outside a panel's window, or with other parameters, are left out.",
                    request->marks.table->spectrum ? "Eigenvalues" : "Listed points");
}

const char *map_axis_title(struct figure *figure, const struct cases *cases, enum parameter parameter)
{
    return parameter_title(figure, parameter, cases->scaled,
                           is_real_part(parameter) && plane_uses(&cases->at->plane, parameter + 1));
}

void figure_map(struct figure *figure, const struct map_request *request, const struct layers *layers)
{
    const struct cases *cases = &request->cases;
    const struct show_spec *spec = &show_specs[request->show];
    const struct plane *plane = &cases->at->plane;
    struct captions captions = {.x.title = map_axis_title(figure, cases, plane->x),
                                .y.title = map_axis_title(figure, cases, plane->y),
                                .scaled = cases->scaled,
                                .overlay = request->overlay,
                                .of_steps = cases->of_steps,
                                .bar = spec->bar,
                                .symbol = map_contour_symbol(request),
                                .boundary = !cases->of_steps && cases->linear
                                                ? "analytic boundary, " RHO EQUALS "1"
                                                : figure_text(figure, "%s" EQUALS "1", symbol_of(request)),
                                .plain_neutral_line =
                                    plane_is_of_one_rate(plane) && plane_fixed_rate(plane) == PARAMETERS,
                                .undefined = request->show == SHOW_RATE ? "no rate was seen" : NULL};
    if (request->show == SHOW_PHASE_ERROR)
        captions.undefined = "on a pole, or lost in rounding";
    if (request->overlay && shows_an_error(request->show)) {
        const struct phrase level = typeset_level(request->contours.at[0]);
        captions.good = figure_text(figure, "%s &lt; %s", captions.symbol, level.text);
        captions.bad = figure_text(figure, "%s ≥ %s", captions.symbol, level.text);
    }
    figure->title = spec->title;
    colour_classes(figure);
    if (!request->overlay && cases->fastest > 1 && cases->fastest < cases->count && cases->fastest <= 4)
        figure->columns = cases->fastest;

    (cases->linear ? figure_detail : figure_note)(figure, "The equation is %s.",
                                                  formula_title(figure, plane->method.model->formula));
    keep_circles_round(figure, plane, &cases->at->window);
    note_marks_left_out(figure, request, layers);
    for (int i = 0; i < cases->count; i++)
        captions.titles[i] = map_case_title(figure, request, &cases->at[i].plane, true);
    if (request->show == SHOW_COEFFICIENTS) {
        draw_coefficients(figure, layers, &captions);
    } else {
        for (int i = 0; i < cases->count; i++)
            captions.titles[i] = titled_share(figure, request, captions.titles[i], &layers->at[i].counts);
        draw_layers(figure, layers, &captions);
        explain(figure, request, layers);
    }
}
