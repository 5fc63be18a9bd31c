/* The command `curve`. */
#include "front/command/handler.h"

enum {
    USUAL_POINTS = 401,
    USUAL_SWEEPS = 10 /* a curve along the sweeps runs from 1 to this */
};

struct lists {
    struct methods methods;
    struct integers sweeps;
    struct numbers values[PARAMETERS];
};

static stabmap_status read_along(struct options *options, struct lists *lists, struct curve_request *request)
{
    int against = -1;
    TRY(option_word(options, OPT_AGAINST, &against));
    request->along = against < 0 ? -1 : ALONG_SWEEPS + against;
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers *values = &lists->values[p];
        *values = (struct numbers){.count = 1, .at = {default_value(p)}};
        TRY(read_parameter(options, p, ALLOW_RANGE | (p == PARAM_DT ? ALLOW_LIST : 0), values));
        if (values->is_range && request->along >= 0)
            return REFUSE(options, option_of(p),
                          "a curve runs along one range, or --against, and this is a second; give a number, "
                          "or use 'stabmap map'");
        if (values->is_range && values->at[0] == values->at[1])
            return REFUSE(options, option_of(p), "the range lies past pi; keep it within -pi and pi");
        request->along = values->is_range ? p : request->along;
    }
    if (request->along < 0)
        return REFUSE(options, OPT_AGAINST,
                      "a curve needs something to run along; write one parameter as LO:HI, or give sweeps or "
                      "nodes here");
    return STABMAP_OK;
}

static stabmap_status read_show(struct options *options, struct lists *lists, struct curve_request *request)
{
    const bool of_steps =
        request->along == ALONG_SWEEPS || option_given(options, OPT_SWEEPS) || first_rival(&lists->methods);
    int index = -1;
    TRY(option_word(options, OPT_SHOW, &index));
    request->show = of_steps ? SHOW_AMPLIFICATION : SHOW_RHO;
    if (index >= 0)
        request->show = find_name(word_at(option_choices(COMMAND_CURVE, OPT_SHOW), index),
                                  (struct words)NAMES(show_specs));
    lists->sweeps = (struct integers){1, {STABMAP_FIXED_POINT}};
    if (!curve_is_of_steps(request) && request->along == ALONG_SWEEPS)
        return REFUSE(options, OPT_SHOW,
                      "rho does not depend on the number of sweeps; show the amplification or an error");
    if (!curve_is_of_steps(request))
        return require_iteration(options, OPT_SHOW, &lists->methods);
    if (options->model->is_prediction)
        return REFUSE(
            options, OPT_PROBLEM,
            "amplification and error are those of the linear problem; show rho, or use 'stabmap order'");
    if (request->along != ALONG_SWEEPS) {
        TRY(require_sweeps_beside_rivals(options, &lists->methods));
        return option_sweeps(options, 0, &lists->sweeps);
    }
    TRY(require_iteration(options, OPT_AGAINST, &lists->methods));
    for (lists->sweeps.count = 0; lists->sweeps.count < USUAL_SWEEPS; lists->sweeps.count++)
        lists->sweeps.at[lists->sweeps.count] = lists->sweeps.count + 1;
    if (options->pairs && !option_given(options, OPT_SWEEPS))
        return option_required(options, OPT_SWEEPS);
    return option_sweeps(options, 0, &lists->sweeps);
}

/* "misdcq radau3 lu" has 3 nodes, and belongs to the curve "misdcq radau lu". */
static stabmap_status split_off_nodes(const struct options *options, const stabmap_scheme *scheme,
                                      const char **family, double *nodes)
{
    const char *rule = scheme->sweep ? scheme->rule.name : NULL,
               *place = rule ? strstr(scheme->name, rule) : NULL;
    if (!place)
        return REFUSE(
            options, OPT_AGAINST,
            "the name %s does not say what its nodes are; name a sweep, as in 'misdcq --nodes radau2,radau3'",
            scheme->name);
    const size_t letters = strcspn(rule, G_CSET_DIGITS);
    *family = pool_text(options->pool, "%.*s%s", (int)(place - scheme->name + (ptrdiff_t)letters),
                        scheme->name, place + strlen(rule));
    *nodes = g_ascii_strtod(rule + letters, NULL);
    return STABMAP_OK;
}

static int by_x(const void *a, const void *b)
{
    const double first = ((const struct curve_point *)a)->x, second = ((const struct curve_point *)b)->x;
    return (first > second) - (first < second);
}

/* Along the sweeps or the nodes, the points of one name, count of sweeps and time step make one curve. */
static stabmap_status add_point(struct options *options, struct curve_request *request,
                                struct curve_case fresh, struct curve_point at)
{
    int i = request->along < PARAMETERS ? request->count : 0;
    for (; i < request->count; i++) {
        const struct curve_case *one = &request->cases[i];
        const struct curve_point *first = curve_point_at(one, 0);
        if (strcmp(one->name, fresh.name) == 0 && one->sweeps_vary == fresh.sweeps_vary &&
            (one->sweeps_vary || first->method.sweeps == at.method.sweeps) &&
            first->point.of[PARAM_DT] == at.point.of[PARAM_DT])
            break;
    }
    if (i == MAX_CASES)
        return REFUSE(options, OPT_SCHEME, "the lists make more than %d curves; shorten them", MAX_CASES);
    if (i == request->count) {
        fresh.points = pool_array(options->pool, sizeof at);
        request->cases[request->count++] = fresh;
    }
    g_array_sort(g_array_append_val(request->cases[i].points, at), by_x);
    return STABMAP_OK;
}

static stabmap_status add_method(struct options *options, const struct lists *lists, int i,
                                 struct curve_request *request)
{
    const struct numbers *steps = &lists->values[PARAM_DT];
    const struct entries taken = entries_for(options, i, steps->is_range ? 1 : steps->count);
    const struct integers asked = integers_for(options, i, lists->sweeps);
    struct curve_point at = {.method = lists->methods.at[i]};
    struct curve_case fresh = {.name = at.method.scheme->name};
    struct integers sweeps;
    for (int p = 0; p < PARAMETERS; p++) /* of a range, an end that is not 0 */
        at.point.of[p] = lists->values[p].at[lists->values[p].is_range && lists->values[p].at[0] == 0];
    TRY(check_method(options, &at.method, rate_size(&at.point, ADVECTION) > 0, is_complex_point(&at.point)));
    TRY(sweeps_for(options, &lists->methods, i, &lists->sweeps, &sweeps));
    if (request->along == ALONG_NODES)
        TRY(split_off_nodes(options, at.method.scheme, &fresh.name, &at.x));
    for (int k = 0; k < sweeps.count; k++) {
        at.method.sweeps = sweeps.at[k];
        TRY(check_shown(options, OPT_SHOW, request->show, &at.method, &at.point));
        if (request->along == ALONG_SWEEPS && at_fixed_point(&at.method))
            return REFUSE(options, OPT_SWEEPS, "the limit has no place on an axis of sweeps; give counts");
        at.x = request->along == ALONG_SWEEPS ? at.method.sweeps : at.x;
        fresh.sweeps_vary = request->along == ALONG_SWEEPS ||
                            (request->along == ALONG_NODES &&
                             (asked.at[k] == SWEEPS_BY_ORDER || asked.count < lists->sweeps.count));
        for (int step = taken.first; step < taken.first + taken.count; step++) {
            at.point.of[PARAM_DT] = steps->at[step];
            TRY(add_point(options, request, fresh, at));
        }
    }
    return STABMAP_OK;
}

/* Each case has one point so far, which is repeated along the range. */
static stabmap_status fill_range(struct options *options, const struct numbers *range,
                                 struct curve_request *request)
{
    const struct curve_point *first = curve_point_at(request->cases, 0);
    const struct plane line = {
        .method = first->method, .fixed = first->point, .x = request->along, .y = request->along};
    const int side = affordable_cells(&line, USUAL_POINTS);
    int count = MIN(USUAL_POINTS, side * side / 8);
    TRY(read_axis(options, OPT_X_SCALE, range->at[0], range->at[1], &request->x));
    TRY(option_integer(options, OPT_GRID, 2, MAX_GRID, &count));
    for (struct curve_case *one = request->cases; one < request->cases + request->count; one++) {
        struct curve_point at = *curve_point_at(one, 0);
        g_array_set_size(one->points, 0);
        for (int k = 0; k < count; k++) {
            at.x = k == 0 || k == count - 1 ? range->at[k > 0] : axis_value(&request->x, k / (count - 1.0));
            at.point.of[request->along] = at.x;
            g_array_append_val(one->points, at);
        }
    }
    return STABMAP_OK;
}

static stabmap_status read_counted_axis(struct options *options, struct curve_request *request)
{
    double lo = INFINITY, hi = 0;
    for (const struct curve_case *one = request->cases; one < request->cases + request->count; one++) {
        lo = fmin(lo, curve_point_at(one, 0)->x);
        hi = fmax(hi, curve_point_at(one, one->points->len - 1)->x);
    }
    return read_axis(options, OPT_X_SCALE, lo - 0.4, hi + 0.4, &request->x);
}

static stabmap_status read_value_axis(struct options *options, struct curve_request *request)
{
    struct numbers range = {0};
    TRY(option_numbers(options, OPT_Y_RANGE, ALLOW_RANGE, -MAX_MAGNITUDE, MAX_MAGNITUDE, &range));
    if (range.count && !range.is_range)
        return REFUSE(options, OPT_Y_RANGE, "one number is no range; give LO:HI");
    request->has_y_scale = option_given(options, options->style->transpose ? OPT_X_SCALE : OPT_Y_SCALE);
    request->y.scale = request->show == SHOW_ERROR && range.at[0] > 0 ? SCALE_LOG : SCALE_LINEAR;
    TRY(read_axis(options, OPT_Y_SCALE, range.count ? range.at[0] : 1, range.count ? range.at[1] : 1,
                  &request->y));
    if (request->show == SHOW_PHASE_ERROR && request->y.scale == SCALE_LOG)
        return REFUSE(options, OPT_Y_SCALE, "a phase error has either sign; use linear or symlog");
    return STABMAP_OK;
}

static stabmap_status read_curve(struct options *options, void *to)
{
    struct curve_request *request = to;
    struct lists lists;
    TRY(read_methods(options, &lists.methods));
    TRY(read_model(options, &lists.methods));
    TRY(read_along(options, &lists, request));
    TRY(read_show(options, &lists, request));
    for (int i = 0; i < lists.methods.count; i++)
        TRY(add_method(options, &lists, i, request));
    options->cases = request->count;
    TRY(request->along < PARAMETERS ? fill_range(options, &lists.values[request->along], request)
                                    : read_counted_axis(options, request));
    TRY(read_value_axis(options, request));
    return options_finish(options, IMAGE_FORMATS | CSV_FORMAT);
}

static stabmap_status run_curve(Pool *pool, const void *request, struct product *product)
{
    struct curve_value *const *values = curve_run(pool, request);
    report_curve(&product->report, request, values, &product->files);
    if (product->figure)
        figure_curve(product->figure, request, values);
    return STABMAP_OK;
}

const struct handler curve_handler = {
    .size = sizeof(struct curve_request), .read = read_curve, .run = run_curve};
