#include "command/inputs.h"

#include "base/progress.h"
#include "io/points.h"
#include "io/text.h"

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

stabmap_status read_point_list(struct options *options, struct rate_table *table)
{
    struct point_list read, *list = &read;
    const char *path = option_text(options, OPT_POINTS), *name = text_name(path);
    if (points_read(options->pool, path, list) ||
        (list->unnamed == 1 && name_lone_column(options, name, list)))
        return options->file ? option_blame(options, OPT_POINTS) : STABMAP_BAD_INPUT;
    if (list->unnamed == 2)
        warn("%s: no header names the two columns, so they are assumed to be d and r, in that order", name);
    if (list->ignored) {
        g_autofree char *ignored = g_utf8_make_valid(list->ignored, -1);
        warn("%s: ignoring the column %s; the known ones are d, r, a, a_im, dt and label", name, ignored);
    }
    *table = (struct rate_table){.rows = (const struct point *)list->points->data,
                                 .count = (int)list->points->len,
                                 .lines = (const int *)list->lines->data,
                                 .labels = list->labels ? (char *const *)list->labels->pdata : NULL};
    memcpy(table->gives, list->has, sizeof table->gives);
    return STABMAP_OK;
}

static stabmap_status require_d_and_r(const struct options *options, const struct rates *rates)
{
    const bool lacks_d = !rates_list(rates, PARAM_D) && !option_given(options, OPT_D),
               lacks_r = !rates_list(rates, PARAM_R) && !option_given(options, OPT_R);
    if (!rates->tables) {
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

stabmap_status read_rates(struct options *options, int forms, struct rates *rates)
{
    if (option_given(options, OPT_POINTS))
        TRY(read_point_list(options, &rates->table[rates->tables++]));
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers values = {.count = 1};
        if (p != PARAM_DT && !rates_list(rates, p))
            TRY(option_numbers(options, option_of(p), forms, -MAX_MAGNITUDE, MAX_MAGNITUDE, &values));
        rates->lo.of[p] = values.at[0];
        rates->hi.of[p] = values.at[values.count - 1];
    }
    return require_d_and_r(options, rates);
}

stabmap_status check_method(const struct options *options, const struct method *method, const struct ode *ode,
                            bool real_a, bool imaginary_a)
{
    if (method->printed && !method->scheme->has_printed_set)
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

stabmap_status read_grid(struct options *options, int usual, struct window *window)
{
    const char *text = option_text(options, OPT_GRID);
    const bool drawn = wants_image(options);
    double size[2] = {usual, usual};
    if (text && parse_size(text, NULL, size, NULL))
        return option_blame(options, OPT_GRID);
    if (isnan(size[1]))
        size[1] = size[0];
    for (int i = 0; i < 2; i++)
        if (size[i] < 1 || size[i] > (drawn ? MAX_DRAWN_GRID : MAX_GRID) || size[i] != floor(size[i]))
            return REFUSE(options, OPT_GRID,
                          "'%.40s' is not allowed; give whole numbers from 1 to %d, or to %d in an image",
                          text, MAX_GRID, MAX_DRAWN_GRID);
    window->nx = (int)size[0];
    window->ny = (int)size[1];
    return STABMAP_OK;
}

stabmap_status read_contours(struct options *options, struct levels *levels)
{
    struct numbers numbers = {0};
    TRY(option_numbers(options, OPT_CONTOURS, ALLOW_LIST, MIN_DT, MAX_MAGNITUDE, &numbers));
    if (numbers.count > MAX_CONTOURS)
        return REFUSE(options, OPT_CONTOURS, "so many lines could not be told apart; give at most %d levels",
                      MAX_CONTOURS);
    levels->count = numbers.count;
    memcpy(levels->at, numbers.at, sizeof levels->at);
    return STABMAP_OK;
}
