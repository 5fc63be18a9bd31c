#include "cli/inputs.h"

#include "base/words.h"
#include "cli/own_schemes.h"
#include "cli/terminal.h"
#include "io/text.h"
#include "scheme/presets.h"
#include "scheme/rule.h"

static stabmap_status make_room(const struct options *options, const struct methods *methods)
{
    return methods->count < MAX_CASES
               ? STABMAP_OK
               : REFUSE(options, OPT_SCHEME, "there are too many schemes; name at most %d", MAX_CASES);
}

static stabmap_status add_sweep(struct options *options, enum sweep sweep, struct methods *methods)
{
    const bool by_matrix = sweep == SWEEP_MISDCQ;
    struct integers nodes = {0}, variants = {.count = 1};
    TRY(option_words(options, OPT_NODES, &nodes));
    TRY(option_words(options, by_matrix ? OPT_QDELTA : OPT_START, &variants));
    if (!nodes.count)
        return REFUSE(options, OPT_NODES, "the sweep %s needs nodes; give some, such as lobatto3",
                      sweep_names[sweep]);
    for (int i = 0; i < nodes.count * variants.count; i++) {
        const int variant = variants.at[i % variants.count];
        TRY(make_room(options, methods));
        TRY(scheme_from_parts(&methods->schemes[methods->count++], sweep,
                              rule_names[nodes.at[i / variants.count]], by_matrix ? 0 : variant,
                              by_matrix ? variant : 0));
    }
    return STABMAP_OK;
}

static stabmap_status refuse_scheme(const struct job *job, const char *name)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (int i = 0; i < preset_count; i++)
        g_strv_builder_add(builder, presets[i].name);
    for (const char *const *sweep = sweep_names; *sweep; sweep++)
        g_strv_builder_add(builder, *sweep);
    for (unsigned i = 0; i < job->own_schemes->len; i++)
        g_strv_builder_add(builder, g_array_index(job->own_schemes, stabmap_scheme, i).name);
    g_auto(GStrv) known = g_strv_builder_end(builder);
    if (find_word(name, rule_names) >= 0)
        return REFUSE(&job->options, OPT_SCHEME,
                      "'%s' names nodes but no preset; use a sweep, as in 'misdc --nodes %s'", name, name);
    if (looks_like_number(name))
        return REFUSE(&job->options, OPT_SCHEME,
                      "'%.60s' stands where a scheme should; write a list without blanks, as in 0.25,0.05",
                      name);
    return REFUSE(&job->options, OPT_SCHEME,
                  "unknown scheme '%.60s'; did you mean '%s'? 'stabmap schemes' lists them", name,
                  nearest_word(name, (const char *const *)known));
}

static stabmap_status add_scheme(struct job *job, const char *name, struct methods *methods)
{
    const int sweep = find_word(name, sweep_names);
    if (sweep >= 0)
        return add_sweep(&job->options, sweep, methods);
    const struct preset *preset = preset_find(name);
    const stabmap_scheme *own = own_scheme_find(job->own_schemes, name);
    TRY(make_room(&job->options, methods));
    if (preset)
        return scheme_from_preset(&methods->schemes[methods->count++], preset);
    if (!own)
        return refuse_scheme(job, name);
    methods->schemes[methods->count++] = *own;
    return STABMAP_OK;
}

stabmap_status read_methods(struct job *job, struct methods **read)
{
    struct options *options = &job->options;
    struct methods *methods = *read = g_new0(struct methods, 1);
    const char *text = option_text(options, OPT_SCHEME);
    g_auto(GStrv) names = split_list(text ? text : "", true);
    if (!*names)
        return REFUSE(options, OPT_SCHEME,
                      "no scheme is named; give one, such as lobatto3; 'stabmap schemes' lists them");
    for (char **name = names; *name; name++)
        TRY(add_scheme(job, *name, methods));
    struct budget budget = DEFAULT_BUDGET;
    TRY(option_integer(options, OPT_MAX_SWEEPS, 1, MAX_SWEEPS, &budget.max_sweeps));
    TRY(option_number(options, OPT_TOLERANCE, 1e-30, 0.1, &budget.tolerance));
    for (int i = 0; i < methods->count; i++) {
        TRY(method_start(&methods->at[i], &methods->schemes[i]));
        methods->at[i].budget = budget;
    }
    return STABMAP_OK;
}

stabmap_status read_ode(struct options *options, struct ode *ode)
{
    int equation = EQUATION_LINEAR;
    TRY(option_word(options, OPT_PROBLEM, &equation));
    *ode = (struct ode){equation, 1};
    return equation == EQUATION_LINEAR ? STABMAP_OK : option_number(options, OPT_Y0, -1e6, 1e6, &ode->y0);
}

stabmap_status read_point(struct options *options, struct point *point)
{
    for (int p = 0; p < PARAMETERS; p++)
        TRY(option_number(options, option_of(p), least_value(p), MAX_MAGNITUDE, &point->of[p]));
    return STABMAP_OK;
}

/* A lone column without a name is whichever of d and r no option gives. */
static stabmap_status name_lone_column(const struct options *options, const char *name,
                                       struct point_list *list)
{
    const bool has_d = option_given(options, OPT_D), has_r = option_given(options, OPT_R);
    if (has_d == has_r || options->command == COMMAND_MAP || options->command == COMMAND_COMPARE)
        return BAD_INPUT(
            "%s:%d: one column without a known name could be any rate; put d, r or a above it, or give "
            "just one of --d and --r",
            name, g_array_index(list->lines, int, 0));
    list->has[has_d ? PARAM_R : PARAM_D] = true;
    for (unsigned i = 0; has_d && i < list->points->len; i++) {
        double *of = g_array_index(list->points, struct point, i).of;
        of[PARAM_R] = of[PARAM_D];
        of[PARAM_D] = 0;
    }
    return STABMAP_OK;
}

stabmap_status read_point_list(struct options *options, struct point_list *list)
{
    const char *path = option_text(options, OPT_POINTS), *name = text_name(path);
    if (points_read(path, list) || (list->unnamed == 1 && name_lone_column(options, name, list)))
        return options->file ? option_blame(options, OPT_POINTS) : STABMAP_BAD_INPUT;
    if (list->unnamed == 2)
        warn("%s: no header names the two columns, so they are assumed to be d and r, in that order", name);
    if (list->ignored) {
        g_autofree char *ignored = g_utf8_make_valid(list->ignored, -1);
        warn("%s: ignoring the column %s; the known ones are d, r, a, a_im, dt and label", name, ignored);
    }
    return STABMAP_OK;
}

stabmap_status require_d_and_r(const struct options *options, const struct point_list *list)
{
    const bool lacks_d = !list->has[PARAM_D] && !option_given(options, OPT_D),
               lacks_r = !list->has[PARAM_R] && !option_given(options, OPT_R);
    if (!list->points) {
        TRY(option_required(options, OPT_D));
        return option_required(options, OPT_R);
    }
    if (lacks_d && lacks_r)
        return REFUSE(options, OPT_POINTS,
                      "the rates d and r are missing from the list; give --d and --r, or add their columns");
    if (lacks_d || lacks_r)
        return REFUSE(options, OPT_POINTS,
                      "the rate %s is missing from the list; give --%s, or add its column",
                      lacks_d ? "d" : "r", lacks_d ? "d" : "r");
    return STABMAP_OK;
}

stabmap_status check_method(const struct options *options, const struct method *method, const struct ode *ode,
                            bool real_a, bool imaginary_a)
{
    if (method->printed && !printed_form_applies(method->scheme))
        return REFUSE(options, OPT_FORMULAS,
                      "the printed set does not apply to %s; use lobatto3 or pazner2015",
                      method->scheme->name);
    if (method->printed && (real_a || imaginary_a))
        return REFUSE(options, OPT_FORMULAS, "the printed set has no advection; set a to 0");
    if (ode->equation != EQUATION_LINEAR && imaginary_a)
        return REFUSE(options, OPT_PROBLEM, "%s is a real equation; leave out the imaginary part of a",
                      equation_names[ode->equation]);
    return STABMAP_OK;
}

stabmap_status read_axis(struct options *options, enum option option, double lo, double hi, struct axis *axis)
{
    int scale = (int)axis->scale;
    TRY(option_word(options, option, &scale));
    const double largest = fmax(fabs(lo), fabs(hi));
    *axis = (struct axis){lo, hi, scale, fmin(1, pow(10, floor(log10(largest)) - 1))};
    if (scale == SCALE_LOG && lo <= 0 && hi >= 0)
        return REFUSE(options, option,
                      "a log axis cannot reach 0, as %g:%g does; keep the range to one sign, or use symlog",
                      lo, hi);
    return scale == SCALE_SYMLOG
               ? option_number(options, OPT_LINTHRESH, MIN_DT, MAX_MAGNITUDE, &axis->threshold)
               : STABMAP_OK;
}

stabmap_status read_grid(struct job *job, int usual, struct window *window)
{
    const char *text = option_text(&job->options, OPT_GRID);
    const bool drawn = job_wants(job, IMAGE_FORMATS);
    double size[2] = {usual, usual};
    if (text && parse_size(text, NULL, size, NULL))
        return option_blame(&job->options, OPT_GRID);
    if (isnan(size[1]))
        size[1] = size[0];
    for (int i = 0; i < 2; i++)
        if (size[i] < 1 || size[i] > (drawn ? MAX_DRAWN_GRID : MAX_GRID) || size[i] != floor(size[i]))
            return REFUSE(&job->options, OPT_GRID,
                          "'%.40s' is not allowed; give whole numbers from 1 to %d, or to %d in an image",
                          text, MAX_GRID, MAX_DRAWN_GRID);
    window->nx = (int)size[0];
    window->ny = (int)size[1];
    return STABMAP_OK;
}

stabmap_status read_contours(struct options *options, struct numbers *levels)
{
    TRY(option_numbers(options, OPT_CONTOURS, ALLOW_LIST, MIN_DT, MAX_MAGNITUDE, levels));
    return levels->count <= MAX_CONTOURS
               ? STABMAP_OK
               : REFUSE(options, OPT_CONTOURS,
                        "so many lines could not be told apart; give at most %d levels", MAX_CONTOURS);
}
