#include "present/figure/conventions.h"

#include <string.h>

#include "present/plot/colour.h"

void colour_classes(struct figure *figure)
{
    /* Those that meet in one figure differ in lightness too. */
    static const rgb classes[CLASSES] = {
        [CLASS_OUTCOME + STABMAP_CONVERGES] = 0x8DB9E2,
        [CLASS_OUTCOME + STABMAP_DIVERGES] = 0xFDEBD5,
        [CLASS_OUTCOME + STABMAP_UNDECIDED] = 0x8A8A8A,
        [CLASS_OUTCOME + STABMAP_SINGULAR] = 0x000000,
        [CLASS_OUTCOME + STABMAP_OVERFLOW] = 0x3F3358,
        [CLASS_OUTCOME + STABMAP_SOLVE_FAILED] = 0xC3A6D8,
        [CLASS_OUTCOME + STABMAP_BLOW_UP] = 0xD9705C,
        [CLASS_OUTCOME + OUTCOME_IN_BAND] = 0x6A3D9A,
        [CLASS_OUTCOME + OUTCOME_DISAGREES] = DISAGREEMENT_COLOUR,
        [CLASS_UNDEFINED] = 0x7A7A7A,
        [CLASS_ALL] = 0xBDD7EE,
        [CLASS_SOME] = 0xE9EDF1,
        [CLASS_NONE] = 0xFFFFFF,
        [CLASS_MISSED] = 0x2A7F62,
        [CLASS_BETTER] = 0x3C7FBF,
        [CLASS_WORSE] = 0xF3B35B,
    };
    /* One for each class, in their order. */
    static const char characters[] = "#.?!^f*~X^#+.mbw";
    _Static_assert(sizeof characters == CLASSES - RAMP + 1, "each class has a character");
    for (int cell_class = RAMP; cell_class < CLASSES; cell_class++) {
        figure->palette[cell_class] = classes[cell_class];
        figure->characters[cell_class] = characters[cell_class - RAMP];
    }
}

void choose_ramp(rgb palette[RAMP], const struct axis *bar)
{
    if (bar->lo < 0)
        ramp_signed(palette);
    else if (bar_is_centred(bar))
        ramp_diverging(palette, bar->lo);
    else
        ramp_sequential(palette);
}

void key_class(struct figure *figure, int cell_class, const char *text)
{
    figure_key(figure, text, (struct pen){.colour = figure->palette[cell_class]});
}

struct pen contour_pen(int index)
{
    static const enum dash dashes[] = {DASH_SHORT, DASH_LONG, DASH_DOT_DOT_DASH};
    return (struct pen){.colour = 0x111111,
                        .width = index < COUNT(dashes) ? 0.75 : 1.3,
                        .dash = dashes[index % COUNT(dashes)],
                        .marker = MARKER_NONE};
}

const char *const parameter_symbols[PARAMETERS] = {
    "<i>d</i>",  "Im <i>d</i>", "<i>a</i>", "Im <i>a</i>", DT,         "<i>r</i>", "Im <i>r</i>",
    "Δ<i>x</i>", "<i>θ</i>",    "state",    "<i>c</i>",    "<i>μ</i>", "<i>u</i>"};

static const char *const parameter_words[PARAMETERS] = {
    "diffusion",    "diffusion",  "advection", "advection",      "time step",        "reaction", "reaction",
    "grid spacing", "wavenumber", "",          "Courant number", "diffusion number", "velocity"};

const char *parameter_title(struct figure *figure, enum parameter parameter, bool scaled, bool is_complex)
{
    if (!is_real_part(parameter) && !is_imaginary_part(parameter))
        return figure_text(figure, "%s %s", parameter_words[parameter], parameter_symbols[parameter]);
    return figure_text(figure, "%s %s%s%s%s", parameter_words[parameter], scaled ? "" : "rate ",
                       is_real_part(parameter) && (is_complex || parameter == PARAM_A) ? "Re " : "",
                       parameter_symbols[parameter], scaled ? "\u2009" DT : "");
}

/* Whether the user's title has the first word of that text. */
static bool title_mentions(const struct figure *figure, const char *text)
{
    g_autofree char *title = g_ascii_strdown(figure->style->title ? figure->style->title : "", -1),
                    *word = g_ascii_strdown(text, (gssize)strcspn(text, " ,'"));
    return strlen(word) > strlen("the") && strstr(title, word);
}

const char *scheme_title(struct figure *figure, const stabmap_scheme *scheme, bool described)
{
    g_autofree char *name = markup_escape(scheme->name);
    if (!described || !scheme->description)
        return figure_text(figure, "%s", name);
    if (title_mentions(figure, scheme->description))
        return title_mentions(figure, scheme->name) ? "" : figure_text(figure, "%s", name);
    return g_str_has_prefix(scheme->description, name)
               ? scheme->description
               : figure_text(figure, "%s (%s)", name, scheme->description);
}

struct phrase sweeps_title(int sweeps)
{
    struct phrase phrase = {"fixed point"};
    if (sweeps != STABMAP_FIXED_POINT)
        g_snprintf(phrase.text, sizeof phrase.text, "<i>K</i>" EQUALS "%d sweep%s", sweeps,
                   sweeps == 1 ? "" : "s");
    return phrase;
}

const char *formula_title(struct figure *figure, const char *formula)
{
    g_autoptr(GString) markup = g_string_new(NULL);
    for (const char *c = formula; *c; c++) {
        if (*c == '_') { /* the rest of the word is a subscript */
            const int length = (int)strcspn(c + 1, " ");
            g_string_append_printf(markup, "<sub><i>%.*s</i></sub>", length, c + 1);
            c += length;
        } else if (g_str_has_prefix(c, "cos")) {
            g_string_append(markup, "cos");
            c += 2;
        } else {
            g_string_append_printf(markup, g_ascii_isalpha(*c) ? "<i>%c</i>" : "%c", *c);
        }
    }
    return figure_text(figure, "%s", markup->str);
}

void append_rate(GString *list, const struct point *point, enum parameter rate)
{
    const double re = point->of[rate], im = point->of[rate + 1];
    append_phrase(list, "%s" EQUALS "%s", parameter_symbols[rate], typeset(re).text);
    if (im != 0)
        g_string_append_printf(list, "\u00a0%s\u00a0%si", im > 0 ? "+" : "−", typeset(fabs(im)).text);
}

void append_model(GString *list, const struct model *model, const struct point *point,
                  const bool varies[PARAMETERS], bool godunov)
{

    if (model->variables > 1)
        append_phrase(list, "%d variables", model->variables);
    if (model->states > 1 && (varies[PARAM_STATE] || point->of[PARAM_STATE] == THE_WORST))
        append_phrase(list, "%s states", typeset_count(model->states).text);
    else if (model->states > 1)
        append_phrase(list, "state %.0f", point->of[PARAM_STATE]);
    for (int p = RATE_PARAMETERS; p < PARAMETERS; p++)
        if (p != PARAM_STATE && model_has(model, p) && !varies[p] && isfinite(point->of[p]))
            append_phrase(list, "%s%s%s" EQUALS "%s", p == PARAM_DX ? "" : parameter_words[p],
                          p == PARAM_DX ? "" : " ", parameter_symbols[p], typeset(point->of[p]).text);
    for (const struct constant *one = model->constants; one < model->constants + model->constant_count; one++)
        append_phrase(list, "%s %s%s<i>%s</i>%s%s", one->name,
                      one->least > 0 ? typeset_digits(one->least, one->digits).text : "",
                      one->least > 0 ? "\u00a0≤\u00a0" : "", one->symbol,
                      one->is_largest ? "\u00a0≤\u00a0" : EQUALS,
                      typeset_digits(one->value, one->digits).text);
    if (model->advection)
        append_phrase(list, "%s advection", godunov ? "Godunov" : model->advection);
    if (model->diffusion)
        append_phrase(list, "%s diffusion", model->diffusion);
}

void append_problem(GString *list, const struct model *model, const struct point *point,
                    const bool varies[PARAMETERS], bool godunov)
{
    for (int part = 0; part < PARTS; part++) {
        const enum parameter re = rate_of(part), im = re + 1;
        if (!model_has(model, re))
            continue;
        if (!varies[re] && !varies[im])
            append_rate(list, point, re);
        else if (!varies[re])
            append_phrase(list, "Re %s" EQUALS "%s", parameter_symbols[re], typeset(point->of[re]).text);
        else if (!varies[im] && (part == ADVECTION || point->of[im] != 0))
            append_phrase(list, "%s" EQUALS "%s", parameter_symbols[im], typeset(point->of[im]).text);
    }
    append_model(list, model, point, varies, godunov);
    if (model->is_prediction)
        append_phrase(list, "%s problem, <i>y</i><sub>0</sub>" EQUALS "%s", model->name,
                      typeset(model->y0).text);
}

const char *method_title(struct figure *figure, const struct method *method)
{
    const char *name = scheme_title(figure, method->scheme, false);
    return method->sweeps < 0 ? name : figure_text(figure, "%s, <i>K</i>" EQUALS "%d", name, method->sweeps);
}

const char *rates_title(struct figure *figure, const struct method *method, const struct rates *rates)
{
    static const enum parameter order[] = {PARAM_D, PARAM_R, PARAM_A};
    g_autoptr(GString) text = g_string_new(NULL);
    for (const struct rate_table *table = rates->table; table < rates->table + rates->tables; table++)
        if (table->spectrum)
            append_phrase(text, "%s eigenvalues for %s", typeset_count(table->count).text,
                          parameter_symbols[rate_of(table->part)]);
        else
            append_phrase(text, "%s listed points", typeset_count(table->count).text);
    append_model(
        text, method->model, &rates->lo,
        (const bool[PARAMETERS]){[PARAM_STATE] = rates->states, [PARAM_DX] = rates_vary(rates, PARAM_DX)},
        method->scheme->godunov);
    for (int k = 0; k < COUNT(order); k++) {
        const enum parameter re = order[k], im = re + 1;
        if (!model_has(method->model, re))
            continue;
        const bool is_complex = rates_vary(rates, im) || rates->lo.of[im] != 0;
        if (!rates_vary(rates, re) && !rates_vary(rates, im) && !rates_list(rates, re) &&
            !rates_list(rates, im)) {
            append_rate(text, &rates->lo, re);
            continue;
        }
        for (enum parameter p = re; p <= (is_complex ? im : re); p++) {
            const char *symbol =
                figure_text(figure, "%s%s", p == re && is_complex ? "Re " : "", parameter_symbols[p]);
            if (rates_vary(rates, p))
                append_phrase(text, "%s ≤ %s ≤ %s", typeset(rates->lo.of[p]).text, symbol,
                              typeset(rates->hi.of[p]).text);
            else if (!rates_list(rates, p))
                append_phrase(text, "%s" EQUALS "%s", symbol, typeset(rates->lo.of[p]).text);
        }
    }
    return figure_text(figure, "%s", text->str);
}

struct plot_axis decades_axis(double lo, double hi, const char *title)
{
    return (struct plot_axis){.range = axis_of_decades(lo, hi), .title = title};
}

void draw_level(struct figure *figure, struct panel *panel, double y)
{
    GArray *line = curves_new(figure->pool);
    curves_add(line, panel->x.range.lo, y);
    curves_add(line, panel->x.range.hi, y);
    figure_trace(figure, panel, line, GUIDE_PEN, NULL);
}

GArray *box_outline(struct figure *figure, const struct point *lo, const struct point *hi, enum parameter x,
                    enum parameter y)
{
    GArray *outline = curves_new(figure->pool);
    for (int k = 0; k <= 4; k++)
        curves_add(outline, (k % 4 < 2 ? lo : hi)->of[x], (k % 4 == 1 || k == 2 ? hi : lo)->of[y]);
    return outline;
}
