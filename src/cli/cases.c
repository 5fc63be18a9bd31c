#include "cli/cases.h"

#include "cli/style.h"
#include "cli/table.h"
#include "io/csv.h"

/* The default window is this many times 1 / dt each way. */
#define USUAL_REACH 25

struct request {
    struct numbers values[PARAMETERS]; /* none for an axis that was left to the default */
    enum parameter axes[2];
    struct integers formulas, sweeps;
    int steps;
    struct ode ode;
};

static stabmap_status read_parameters(struct options *options, struct request *request)
{
    int axes = 0;
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers *values = &request->values[p];
        *values = (struct numbers){.count = p != PARAM_D && p != PARAM_R, .at = {p == PARAM_DT}};
        TRY(option_numbers(options, option_of(p), ALLOW_RANGE | (p == PARAM_DT ? ALLOW_LIST : 0),
                           least_value(p), MAX_MAGNITUDE, values));
        if (values->is_range && ++axes > 2)
            return REFUSE(options, option_of(p),
                          "this is a third range, and a map has two axes; give one of them as a number");
    }
    for (int p = PARAM_D; p <= PARAM_R; p += PARAM_R - PARAM_D) {
        struct numbers *values = &request->values[p];
        if (!values->count && axes < 2) {
            values->is_range = true;
            axes++;
        } else if (!values->count) {
            values->count = 1;
        }
    }
    if (axes < 2)
        return REFUSE(
            options, request->values[PARAM_D].is_range ? OPT_R : OPT_D,
            "a map needs two axes; write two of d, r, a, a-im and dt as LO:HI, or use 'stabmap point'");
    for (int p = 0, k = 0; p < PARAMETERS; p++)
        if (request->values[p].is_range)
            request->axes[k++] = p;
    request->steps = request->values[PARAM_DT].is_range ? 1 : request->values[PARAM_DT].count;
    return STABMAP_OK;
}

static stabmap_status read_window(struct options *options, const struct request *request, double dt,
                                  struct window *window)
{
    for (int k = 0; k < 2; k++) {
        const struct numbers *range = &request->values[request->axes[k]];
        const double reach = fmin(USUAL_REACH / dt, MAX_MAGNITUDE);
        TRY(read_axis(options, k ? OPT_Y_SCALE : OPT_X_SCALE, range->count ? range->at[0] : -reach,
                      range->count ? range->at[1] : reach, k ? &window->y : &window->x));
    }
    return STABMAP_OK;
}

/* Sorts each part of a case's description into what all cases share, and what is its own. */
static void describe(struct figure *figure, const struct request *request, struct cases *cases,
                     struct map_case *one)
{
    g_autoptr(GString) shared = g_string_new(NULL), own = g_string_new(NULL), suffix = g_string_new(NULL);
    const struct plane *plane = &one->plane;
    const bool schemes_differ = cases->methods->count > 1;
    append_phrase(schemes_differ ? own : shared, "%s",
                  scheme_title(figure, plane->method.scheme, !schemes_differ));
    if (request->formulas.count > 1 || plane->method.printed)
        append_phrase(request->formulas.count > 1 ? own : shared, "%s formulas",
                      formula_names[plane->method.printed]);
    if (cases->of_steps)
        append_phrase(request->sweeps.count > 1 ? own : shared, "%s",
                      sweeps_title(plane->method.sweeps).text);
    /* On scaled axes a step of 1 is no choice of the user's, and listed points have their own. */
    if (!plane_has_axis(plane, PARAM_DT) &&
        !(cases->scaled && request->steps == 1 && plane->fixed.of[PARAM_DT] == 1))
        append_phrase(request->steps > 1 ? own : shared, DT EQUALS "%s",
                      typeset(plane->fixed.of[PARAM_DT]).text);
    if (!plane_has_axis(plane, PARAM_A) && !plane_has_axis(plane, PARAM_A_IM))
        append_advection(shared, &plane->fixed);
    else if (!plane_has_axis(plane, PARAM_A))
        append_phrase(shared, "Re <i>a</i>" EQUALS "%s", typeset(plane->fixed.of[PARAM_A]).text);
    else if (!plane_has_axis(plane, PARAM_A_IM))
        append_phrase(shared, "Im <i>a</i>" EQUALS "%s", typeset(plane->fixed.of[PARAM_A_IM]).text);
    for (int p = PARAM_D; p <= PARAM_R; p += PARAM_R - PARAM_D)
        if (!plane_has_axis(plane, p))
            append_phrase(shared, "%s" EQUALS "%s", parameter_symbols[p], typeset(plane->fixed.of[p]).text);
    if (!case_is_linear(one))
        append_phrase(shared, "%s problem, <i>y</i><sub>0</sub>" EQUALS "%s",
                      equation_names[plane->ode.equation], typeset(plane->ode.y0).text);
    one->title = own->len ? figure_text(figure, "%s", own->str) : NULL;
    cases->subtitle = figure_text(figure, "%s", shared->str);
    if (cases->count > 1) {
        g_autofree char *name = case_name(cases, (int)(one - cases->at));
        g_string_append_printf(suffix, ",%d,", (int)(one - cases->at));
        csv_text(suffix, g_strdelimit(name, ",", ';'), '\0');
    }
    one->csv_suffix = figure_text(figure, "%s", suffix->str);
}

static stabmap_status make_case(struct job *job, const struct request *request, struct cases *cases,
                                int index)
{
    struct map_case *one = &cases->at[index];
    struct plane *plane = &one->plane;
    const struct numbers *steps = &request->values[PARAM_DT];
    const int step = index % request->steps, rest = index / request->steps;
    *plane = (struct plane){cases->methods->at[rest / request->sweeps.count / request->formulas.count],
                            request->ode,
                            {{0}},
                            request->axes[0],
                            request->axes[1]};
    plane->method.sweeps = request->sweeps.at[rest % request->sweeps.count];
    plane->method.printed = request->formulas.at[rest / request->sweeps.count % request->formulas.count];
    for (int p = 0; p < PARAMETERS; p++)
        plane->fixed.of[p] = request->values[p].at[p == PARAM_DT ? step : 0];
    TRY(check_method(&job->options, &plane->method, &plane->ode,
                     plane_has_axis(plane, PARAM_A) || plane->fixed.of[PARAM_A] != 0,
                     plane_has_axis(plane, PARAM_A_IM) || plane->fixed.of[PARAM_A_IM] != 0));
    double largest = 0;
    for (int i = 0; i < steps->count; i++)
        largest = fmax(largest, steps->at[i]);
    TRY(read_window(&job->options, request, cases->scaled ? plane->fixed.of[PARAM_DT] : largest,
                    &one->window));
    TRY(read_grid(job, case_is_linear(one) ? (cases->count <= 4 ? 512 : 400) : 256, &one->window));
    describe(job->figure, request, cases, one);
    return STABMAP_OK;
}

stabmap_status cases_read(struct job *job, bool of_steps, struct cases *cases)
{
    struct options *options = &job->options;
    struct request request = {.formulas = {.count = 1}, .sweeps = {1, {STABMAP_FIXED_POINT}}};
    *cases = (struct cases){.of_steps = of_steps};
    TRY(read_methods(job, &cases->methods));
    TRY(read_ode(options, &request.ode));
    TRY(read_parameters(options, &request));
    TRY(of_steps ? option_sweeps(options, 0, &request.sweeps)
                 : option_words(options, OPT_FORMULAS, &request.formulas));
    TRY(option_flag(options, OPT_SCALED, &cases->scaled));
    if (of_steps && request.ode.equation != EQUATION_LINEAR)
        return REFUSE(options, OPT_PROBLEM,
                      "amplification and error are those of the linear problem; show something else, or use "
                      "'stabmap order'");
    if (cases->scaled && request.values[PARAM_DT].is_range)
        return REFUSE(options, OPT_SCALED,
                      "the time step is an axis, so the other cannot be scaled by it; leave this out");
    const int lists[] = {cases->methods->count, request.formulas.count, request.sweeps.count, request.steps};
    const int count = lists[0] * lists[1] * lists[2] * lists[3];
    if (count > MAX_CASES)
        return REFUSE(options, request.steps > 1 ? OPT_DT : OPT_SWEEPS,
                      "the lists make %d cases; shorten them to make at most %d", count, MAX_CASES);
    cases->count = count;
    cases->steps_differ = request.steps > 1;
    for (int k = 0; k < COUNT(lists); k++)
        cases->run = lists[k] > 1 ? lists[k] : cases->run;
    for (int i = 0; i < count; i++)
        TRY(make_case(job, &request, cases, i));
    return STABMAP_OK;
}

void cases_clear(struct cases *cases)
{
    g_free(cases->methods);
}

const char *cases_csv_header(const struct cases *cases)
{
    return cases->count > 1 ? ",case,name" : "";
}

char *case_name(const struct cases *cases, int i)
{
    const struct plane *plane = &cases->at[i].plane;
    GString *name = g_string_new(plane->method.scheme->name);
    if (plane->method.printed)
        append_phrase(name, "printed formulas");
    if (cases->of_steps)
        append_phrase(name, "sweeps %s", plain_sweeps(plane->method.sweeps).text);
    if (!plane_has_axis(plane, PARAM_DT))
        append_phrase(name, "dt %s", plain_number(plane->fixed.of[PARAM_DT]).text);
    return g_string_free(name, false);
}

json_t *case_json(const struct cases *cases, int i, json_t *array)
{
    const struct map_case *one = &cases->at[i];
    const struct plane *plane = &one->plane;
    json_t *object = append_object(array);
    put_text(object, "scheme", plane->method.scheme->name);
    put_text(object, "problem", equation_names[plane->ode.equation]);
    put_text(object, "formulas", formula_names[plane->method.printed]);
    put_count(object, "sweeps", plane->method.sweeps);
    for (int p = 0; p < PARAMETERS; p++)
        if (!plane_has_axis(plane, p))
            put_number(object, column_names[p], plane->fixed.of[p]);
    for (int k = 0; k < 2; k++) {
        const struct axis *axis = k ? &one->window.y : &one->window.x;
        json_t *member = put_object(object, k ? "y" : "x");
        put_text(member, "parameter", column_names[k ? plane->y : plane->x]);
        put_number(member, "lo", axis->lo);
        put_number(member, "hi", axis->hi);
        put_text(member, "scale", scale_names[axis->scale]);
        put_number(member, "linthresh", axis->scale == SCALE_SYMLOG ? axis->threshold : NAN);
        put_count(member, "cells", k ? one->window.ny : one->window.nx);
    }
    put_count(object, "cells", (int64_t)one->window.nx * one->window.ny);
    return object;
}
