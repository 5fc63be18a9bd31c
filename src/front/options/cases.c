#include "front/options/cases.h"

#include <math.h>

#include "front/options/model.h"
#include "front/options/parameters.h"
#include "front/options/system.h"
#include "front/options/window.h"
#include "present/plot/style.h"

/* The default window is this many times 1 / dt each way. */
#define DEFAULT_REACH 25

struct lists {
    struct methods methods;
    struct numbers values[PARAMETERS]; /* none for an axis that was left to the default */
    enum parameter axes[2];
    struct integers formulas, sweeps;
    int steps;
};

/* Makes the complex plane of a lone spectrum the window, around it and the origin. Returns the axes that it
 * set. */
static int frame_spectrum(const struct options *options, const struct rates *marks, struct lists *lists)
{
    const enum parameter rate = rate_of(marks->table->part);
    if (marks->tables != 1 || !marks->table->spectrum || option_given(options, option_of(rate)) ||
        option_given(options, option_of(rate + 1)))
        return 0;
    struct point lo, hi;
    rates_bounds(marks, &lo, &hi);
    const double left = fmin(lo.of[rate], 0), right = fmax(hi.of[rate], 0),
                 top = fmax(-lo.of[rate + 1], hi.of[rate + 1]);
    const double size = fmax(fmax(right - left, 2 * top), MIN_DT),
                 half = fmax((right - left) / 2, 0.3 * size) + 0.2 * size,
                 tall = fmax(top, 0.2 * size) + 0.2 * size;
    lists->values[rate] = (struct numbers){
        .is_range = true, .count = 2, .at = {(left + right) / 2 - half, (left + right) / 2 + half}};
    lists->values[rate + 1] = (struct numbers){.is_range = true, .count = 2, .at = {-tall, tall}};
    return 2;
}

static stabmap_status read_parameters(struct options *options, const struct rates *marks, struct lists *lists)
{
    const struct model *model = options->model;
    int axes = 0;
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers *values = &lists->values[p];
        const bool may_be_axis = (p == PARAM_D || p == PARAM_R) && model_has(model, p);
        *values = (struct numbers){.count = !may_be_axis, .at = {default_value(p)}};
        TRY(read_parameter(options, p, ALLOW_RANGE | (p == PARAM_DT ? ALLOW_LIST : 0), values));
        if (values->is_range && ++axes > 2)
            return REFUSE(options, option_of(p),
                          "this is a third range, and a map has two axes; give one of them as a number");
    }
    if (axes == 0)
        axes = frame_spectrum(options, marks, lists);
    /* The real part of a rate whose imaginary part is an axis comes first. */
    const bool r_first = lists->values[PARAM_R_IM].is_range;
    const enum parameter default_axes[] = {r_first ? PARAM_R : PARAM_D, r_first ? PARAM_D : PARAM_R};
    for (int k = 0; k < COUNT(default_axes); k++) {
        struct numbers *values = &lists->values[default_axes[k]];
        if (!values->count && axes < 2) {
            values->is_range = true;
            axes++;
        } else if (!values->count) {
            values->count = 1;
        }
    }
    if (axes < 2 && options->system) {
        g_autoptr(GString) names = g_string_new(NULL);
        for (int k = 0; model->parameters[k] != PARAM_STATE; k++)
            g_string_append_printf(names, "%s, ", option_specs[option_of(model->parameters[k])].name);
        return REFUSE(options, system_option(options),
                      "a map needs two axes; write two of %sas LO:HI, or use 'stabmap max-dt'", names->str);
    }
    if (axes < 2)
        return REFUSE(options, lists->values[PARAM_D].is_range ? OPT_R : OPT_D,
                      "a map needs two axes; write two of d, r, a, their imaginary parts and dt as LO:HI, or "
                      "use 'stabmap point'");
    for (int k = 0, found = 0; k < model->parameter_count; k++)
        if (lists->values[model->parameters[k]].is_range)
            lists->axes[found++] = model->parameters[k];
    /* A map swaps its plane, and not just its drawing, so that its data files and its page follow. */
    if (options->style->transpose) {
        const enum parameter first = lists->axes[0];
        lists->axes[0] = lists->axes[1];
        lists->axes[1] = first;
        options->style->transpose = false;
    }
    if (lists->values[PARAM_WAVENUMBER].is_range &&
        lists->values[PARAM_WAVENUMBER].at[0] == lists->values[PARAM_WAVENUMBER].at[1])
        return REFUSE(options, OPT_WAVENUMBER, "the range lies past pi; keep it within -pi and pi");
    lists->steps = lists->values[PARAM_DT].is_range ? 1 : lists->values[PARAM_DT].count;
    return STABMAP_OK;
}

static stabmap_status read_window(struct options *options, const struct lists *lists, double dt,
                                  struct window *window)
{
    for (int k = 0; k < 2; k++) {
        const struct numbers *range = &lists->values[lists->axes[k]];
        const double reach = fmin(DEFAULT_REACH / dt, MAX_MAGNITUDE);
        TRY(read_axis(options, k ? OPT_Y_SCALE : OPT_X_SCALE, range->count ? range->at[0] : -reach,
                      range->count ? range->at[1] : reach, k ? &window->y : &window->x));
    }
    return STABMAP_OK;
}

static stabmap_status make_case(struct options *options, const struct lists *lists, struct cases *cases,
                                int index)
{
    struct map_case *one = &cases->at[index];
    struct plane *plane = &one->plane;
    const struct numbers *steps = &lists->values[PARAM_DT];
    const int step = options->pairs ? entries_for(options, index, lists->steps).first : index % lists->steps,
              rest = index / cases->steps, formulas = options->pairs ? 1 : lists->formulas.count;
    *plane = (struct plane){.method = lists->methods.at[rest / formulas],
                            .fixed = {{0}},
                            .x = lists->axes[0],
                            .y = lists->axes[1]};
    plane->method.printed = integers_for(options, index, lists->formulas).at[rest % formulas];
    for (int p = 0; p < PARAMETERS; p++)
        plane->fixed.of[p] = lists->values[p].at[p == PARAM_DT ? step : 0];
    TRY(check_method(options, &plane->method, plane_uses(plane, PARAM_A) || plane_uses(plane, PARAM_A_IM),
                     plane_is_complex(plane)));
    double largest = 0;
    for (int i = 0; i < steps->count; i++)
        largest = fmax(largest, steps->at[i]);
    TRY(read_window(options, lists, cases->scaled ? plane->fixed.of[PARAM_DT] : largest, &one->window));
    const struct plane first = {.method = lists->methods.at[0],
                                .fixed = plane->fixed,
                                .x = plane->x,
                                .y = plane->y}; /* so all cases agree */
    return read_grid(options,
                     affordable_cells(&first, cases->linear ? (cases->count <= 4 ? USUAL_CELLS : 400) : 256),
                     &one->window);
}

stabmap_status read_cases(struct options *options, bool of_steps, const struct methods *methods,
                          const struct rates *marks, struct cases *cases)
{
    struct lists lists = {
        .methods = *methods, .formulas = {.count = 1}, .sweeps = {1, {STABMAP_FIXED_POINT}}};
    *cases = (struct cases){.of_steps = of_steps, .has_step = option_given(options, OPT_DT)};
    TRY(of_steps ? require_sweeps_beside_rivals(options, methods)
                 : require_iteration(options, OPT_SHOW, methods));
    TRY(read_parameters(options, marks, &lists));
    TRY(of_steps ? option_sweeps(options, 0, &lists.sweeps)
                 : option_words(options, OPT_FORMULAS, &lists.formulas));
    TRY(spread_sweeps(options, &lists.sweeps, &lists.methods));
    TRY(option_flag(options, OPT_SCALED, &cases->scaled));
    if (of_steps && lists.methods.at->model->is_prediction)
        return REFUSE(options, OPT_PROBLEM,
                      "amplification and error are those of the linear problem; show something else, or use "
                      "'stabmap order'");
    if (cases->scaled && lists.values[PARAM_DT].is_range)
        return REFUSE(options, OPT_SCALED,
                      "the time step is an axis, so the other cannot be scaled by it; leave this out");
    if (cases->scaled && !model_has(options->model, PARAM_DT))
        return REFUSE(options, OPT_SCALED, "the time step follows from the grid, and varies; leave this out");
    const int lengths[] = {methods->count, lists.formulas.count,
                           first_rival(methods) ? 1 : lists.sweeps.count, lists.steps};
    const int count =
        options->pairs ? options->pairs : lists.methods.count * lists.formulas.count * lists.steps;
    if (count > MAX_CASES)
        return REFUSE(options, lists.steps > 1 ? OPT_DT : OPT_SWEEPS,
                      "the lists make %d cases; shorten them to make at most %d", count, MAX_CASES);
    cases->count = options->cases = count;
    cases->steps = options->pairs ? 1 : lists.steps;
    cases->linear = !lists.methods.at->model->is_prediction;
    for (int i = 1; i < methods->count; i++)
        cases->schemes_differ |=
            !options->pairs || strcmp(methods->at[i].scheme->name, methods->at->scheme->name) != 0;
    cases->formulas_differ = lists.formulas.count > 1;
    for (int i = 1; i < lists.methods.count; i++)
        cases->sweeps_differ |= lists.methods.at[i].sweeps != lists.methods.at[0].sweeps;
    cases->steps_differ = lists.steps > 1;
    for (int k = 0; k < COUNT(lengths) && !options->pairs; k++)
        cases->fastest = lengths[k] > 1 ? lengths[k] : cases->fastest;
    for (int i = 0; i < count; i++)
        TRY(make_case(options, &lists, cases, i));
    return STABMAP_OK;
}

stabmap_status check_shown(const struct options *options, enum option blamed, enum show show,
                           const struct method *method, const struct point *point)
{
    const int quantity = show_specs[show].analytic;
    return quantity != NO_QUANTITY && check_quantity(method, quantity, point) ? option_blame(options, blamed)
                                                                              : STABMAP_OK;
}
