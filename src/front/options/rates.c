#include "front/options/rates.h"

#include <string.h>

#include "base/progress.h"
#include "front/options/parameters.h"
#include "front/options/system.h"
#include "io/read/points.h"
#include "io/read/spectrum.h"
#include "io/read/text.h"
#include "numerics/system/system.h"

static void append_extent(GString *text, const struct rate_table *table, enum parameter parameter)
{
    struct point lo, hi;
    rates_bounds(&(struct rates){.tables = 1, .table = {*table}}, &lo, &hi);
    if (lo.of[parameter] == hi.of[parameter])
        g_string_append_printf(text, "= %.6g", lo.of[parameter]);
    else
        g_string_append_printf(text, "from %.6g to %.6g", lo.of[parameter], hi.of[parameter]);
}

static void note_points(struct options *options, const char *path, const struct rate_table *table)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%d point%s", table->count, table->count == 1 ? "" : "s");
    for (int p = 0; p < PARAMETERS; p++)
        if (table->gives[p]) {
            g_string_append_printf(text, ", %s ", parameter_names[p]);
            append_extent(text, table, p);
        }
    note_reading(options, OPT_POINTS, path, text->str);
}

static void note_spectrum(struct options *options, const char *form, const struct rate_table *table)
{
    const enum parameter rate = rate_of(table->part);
    g_autoptr(GString) text = g_string_new(NULL);
    bool real = true;
    for (int i = 0; i < table->count; i++)
        real &= table->rows[i].of[rate + 1] == 0;
    if (form)
        g_string_printf(text, "%s with ", form);
    g_string_append_printf(text, "%d eigenvalue%s, %s ", table->count, table->count == 1 ? "" : "s",
                           real ? "real," : "complex, Re");
    append_extent(text, table, rate);
    if (!real)
        append_extent(g_string_append(text, ", Im "), table, rate + 1);
    note_reading(options, OPT_A_SPECTRUM + table->part, table->spectrum, text->str);
}

static bool is_map(const struct options *options)
{
    return options->command == COMMAND_MAP || options->command == COMMAND_COMPARE;
}

/* A lone column without a name is whichever of d and r no option gives. */
static stabmap_status name_lone_column(const struct options *options, const char *name,
                                       struct point_list *list)
{
    const bool has_d = option_given(options, OPT_D) || option_given(options, OPT_D_SPECTRUM),
               has_r = option_given(options, OPT_R) || option_given(options, OPT_R_SPECTRUM);
    if (has_d == has_r || is_map(options))
        return BAD_INPUT(
            "%s:%d: one column without a known name could be any rate; put d, r or a above it, or give "
            "just one of --d and --r; eigenvalues go in --a-spectrum, --d-spectrum or --r-spectrum",
            name, g_array_index(list->lines, int, 0));
    list->has[has_d ? PARAM_R : PARAM_D] = true;
    for (unsigned i = 0; has_d && i < list->points->len; i++) {
        double *of = g_array_index(list->points, struct point, i).of;
        of[PARAM_R] = of[PARAM_D];
        of[PARAM_D] = 0;
    }
    return STABMAP_OK;
}

/* A map marks points on any axes, so there a list may give what the options give of a grid. */
static unsigned grid_columns(const struct options *options)
{
    static const enum parameter of_grid[] = {PARAM_DX, PARAM_WAVENUMBER, PARAM_COURANT,
                                             PARAM_DIFFUSION_NUMBER};
    unsigned columns = 0;
    for (int k = 0; k < COUNT(of_grid) && is_map(options); k++)
        if (model_has(options->model, of_grid[k]) && option_given(options, option_of(of_grid[k])))
            columns |= 1U << of_grid[k];
    return columns;
}

static stabmap_status read_point_list(struct options *options, struct rate_table *table)
{
    struct point_list read, *list = &read;
    const char *path = option_text(options, OPT_POINTS), *name = text_name(path);
    if (points_read(options->pool, path, grid_columns(options), list) ||
        (list->unnamed == 1 && name_lone_column(options, name, list)))
        return blame_file(options, OPT_POINTS, STABMAP_BAD_INPUT);
    if (list->unnamed == 2)
        warn("%s: no header names the two columns, so they are assumed to be d and r, in that order", name);
    if (list->ignored) {
        g_autofree char *ignored = g_utf8_make_valid(list->ignored, -1);
        warn("%s: ignoring the column %s; the known ones are d, r, a, d_im, r_im, a_im, dt and label%s", name,
             ignored,
             is_map(options) && options->system ? ", and those of the grid's options that are given" : "");
    }
    *table = (struct rate_table){.rows = (const struct point *)list->points->data,
                                 .count = (int)list->points->len,
                                 .lines = (const int *)list->lines->data,
                                 .labels = list->labels ? (char *const *)list->labels->pdata : NULL};
    memcpy(table->gives, list->has, sizeof table->gives);
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (table->gives[p] && !model_has(options->model, p))
            return REFUSE(options, OPT_POINTS, "a matrix or the grid already gives %s; remove that column",
                          parameter_names[p]);
    note_points(options, path, table);
    return STABMAP_OK;
}

static stabmap_status read_spectrum(struct options *options, enum part part, struct rates *rates)
{
    const enum option option = OPT_A_SPECTRUM + part;
    const enum parameter rate = rate_of(part);
    const char *path = option_text(options, option);
    struct spectrum spectrum;
    if (rates_list(rates, rate) || rates_list(rates, rate + 1))
        return REFUSE(options, option,
                      "the point list has its own column for %s; give that rate in one place",
                      parameter_names[rate]);
    g_autoptr(Pool) scratch = pool_new();
    struct data_file file;
    stabmap_status status = data_file_read(scratch, path, &file);
    status = status ? status : spectrum_of(options->pool, scratch, &file, &spectrum);
    if (status)
        return blame_file(options, option, status);
    const int count = (int)spectrum.values->len;
    if ((double)rates_rows(rates) * count > MAX_COMBINATIONS)
        return REFUSE(options, option,
                      "its eigenvalues make %.3g combinations with the other files, and the limit is %.3g; "
                      "give one rate as ranges",
                      (double)rates_rows(rates) * count, (double)MAX_COMBINATIONS);
    struct point *rows = POOL_NEW(options->pool, struct point, count);
    for (int i = 0; i < count; i++) {
        rows[i].of[rate] = creal(g_array_index(spectrum.values, double complex, i)) + 0.0;
        rows[i].of[rate + 1] = cimag(g_array_index(spectrum.values, double complex, i)) + 0.0;
    }
    struct rate_table *table = &rates->table[rates->tables++];
    *table = (struct rate_table){.rows = rows,
                                 .count = count,
                                 .lines = spectrum.lines ? (const int *)spectrum.lines->data : NULL,
                                 .spectrum =
                                     pool_keep(options->pool, g_utf8_make_valid(text_name(path), -1), g_free),
                                 .part = part,
                                 .of_matrix = spectrum.of_matrix};
    table->gives[rate] = table->gives[rate + 1] = true;
    note_spectrum(options, spectrum.form, table);
    if (spectrum.far_from_normal)
        warn("%s: the matrix is far from normal, so its eigenvalues may mislead; --%s takes it as it is",
             table->spectrum, option_specs[OPT_A_MATRIX + part].name);
    return STABMAP_OK;
}

stabmap_status read_tables(struct options *options, struct rates *rates)
{
    if (option_given(options, OPT_POINTS))
        TRY(read_point_list(options, &rates->table[rates->tables++]));
    for (int part = 0; part < PARTS; part++)
        if (option_given(options, OPT_A_SPECTRUM + part))
            TRY(read_spectrum(options, part, rates));
    return STABMAP_OK;
}

static bool is_given(const struct options *options, const struct rates *rates, enum parameter rate)
{
    return rates_list(rates, rate) || rates_list(rates, rate + 1) || option_given(options, option_of(rate)) ||
           option_given(options, option_of(rate + 1));
}

static stabmap_status require_d_and_r(const struct options *options, const struct rates *rates)
{
    if (options->system)
        return STABMAP_OK;
    const bool lacks_d = !is_given(options, rates, PARAM_D), lacks_r = !is_given(options, rates, PARAM_R);
    if (!option_given(options, OPT_POINTS) && (lacks_d || lacks_r))
        return option_required(options, lacks_d ? OPT_D : OPT_R);
    if (lacks_d && lacks_r)
        return REFUSE(options, OPT_POINTS,
                      "the rates d and r are missing from the list; give --d and --r, or add their columns");
    if (lacks_d || lacks_r)
        return REFUSE(options, OPT_POINTS,
                      "the rate %s is missing from the list; give --%s, or add its column",
                      lacks_d ? "d" : "r", lacks_d ? "d" : "r");
    return STABMAP_OK;
}

static stabmap_status add_states(const struct options *options, struct rates *rates)
{
    const int states = options->model->states;
    if (rates->lo.of[PARAM_STATE] != THE_WORST)
        return STABMAP_OK;
    if ((double)rates_rows(rates) * states > MAX_COMBINATIONS)
        return REFUSE(
            options, system_option(options),
            "its states make %.3g combinations with the other files, and the limit is %.3g; give fewer",
            (double)rates_rows(rates) * states, (double)MAX_COMBINATIONS);
    rates_take_states(rates, 0, states);
    return STABMAP_OK;
}

stabmap_status read_rates(struct options *options, const struct methods *methods, int forms,
                          struct rates *rates)
{
    TRY(read_tables(options, rates));
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers values = {.count = 1, .at = {p == PARAM_DT ? 0 : default_value(p)}};
        const bool takes_range = p < RATE_PARAMETERS || (p == PARAM_DX && options->command == COMMAND_MAX_DT);
        if (p != PARAM_DT && !rates_list(rates, p))
            TRY(read_parameter(options, p, takes_range ? forms : 0, &values));
        else if (is_imaginary_part(p) && option_given(options, option_of(p - 1)) &&
                 !rates_list(rates, p - 1) && looks_like_complex(options->of[option_of(p - 1)].text))
            return REFUSE(options, option_of(p - 1),
                          "the point list has its own column for the imaginary part; give a real number");
        rates->lo.of[p] = values.at[0];
        rates->hi.of[p] = values.at[values.count - 1];
    }
    for (int i = 0; i < methods->count; i++)
        if (system_check_scheme(options->system, methods->at[i].scheme, rates_use(rates, ADVECTION)))
            return option_blame(options, OPT_SCHEME);
    if (options->system && (forms & ALLOW_RANGE))
        TRY(add_states(options, rates));
    return require_d_and_r(options, rates);
}
