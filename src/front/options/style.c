#include "front/options/style.h"

#include <pango/pango.h>

#include "io/read/text.h"

#define JOURNAL_FONT_SIZE 8

static stabmap_status check_text(const struct options *options, enum option option, const char *text)
{
    if (text_check_encoding(text))
        return REFUSE(options, option, "it is not UTF-8; type it in a UTF-8 terminal");
    if (g_utf8_strlen(text, -1) > MAX_TITLE)
        return REFUSE(options, option, "it is too long; keep it to %d characters", MAX_TITLE);
    return STABMAP_OK;
}

static stabmap_status as_markup(const struct options *options, enum option option, const char *text,
                                const char **markup)
{
    TRY(check_text(options, option, text));
    return style_markup(options->pool, options->style, text, markup) ? option_blame(options, option)
                                                                     : STABMAP_OK;
}

/* The semicolon that ends the first label, or the end of the text. One within mathematics is part of it. */
static const char *end_of_label(const char *text, bool tex)
{
    bool in_mathematics = false;
    for (; *text && (*text != ';' || in_mathematics); text++)
        if (tex && *text == '\\' && text[1] == '$')
            text++;
        else if (tex && *text == '$')
            in_mathematics = !in_mathematics;
    return text;
}

static stabmap_status read_labels(struct options *options, struct style *style)
{
    for (const char *text = option_text(options, OPT_LABELS); text;) {
        const char *end = end_of_label(text, style->tex);
        g_autofree char *label = g_strstrip(g_strndup(text, (size_t)(end - text)));
        if (style->label_count == MAX_CASES)
            return REFUSE(options, OPT_LABELS, "there are too many; give at most %d", MAX_CASES);
        TRY(as_markup(options, OPT_LABELS, label, &style->labels[style->label_count++]));
        text = *end ? end + 1 : NULL;
    }
    return STABMAP_OK;
}

static stabmap_status read_words(struct options *options, struct style *style)
{
    const struct {
        enum option option;
        const char **markup;
    } texts[] = {{OPT_TITLE, &style->title},
                 {OPT_SUBTITLE, &style->subtitle},
                 {OPT_X_LABEL, &style->x_label},
                 {OPT_Y_LABEL, &style->y_label},
                 {OPT_COLOUR_LABEL, &style->colour_label}};
    TRY(option_flag(options, OPT_TEX, &style->tex));
    for (int k = 0; k < COUNT(texts); k++)
        if (option_given(options, texts[k].option))
            TRY(as_markup(options, texts[k].option, option_text(options, texts[k].option), texts[k].markup));
    if (option_given(options, OPT_CAPTION) &&
        style_markup(options->pool, style, option_text(options, OPT_CAPTION), &style->caption))
        return option_blame(options, OPT_CAPTION);
    return read_labels(options, style);
}

static stabmap_status read_colours(struct options *options, struct style *style)
{
    const char *text = option_text(options, OPT_COLOURS);
    if (!text)
        return STABMAP_OK;
    g_auto(GStrv) names = split_list(text, false);
    if (!*names || g_strv_length(names) > MAX_CASES)
        return REFUSE(options, OPT_COLOURS, "give from 1 to %d colours, such as black,red,#0072b2",
                      MAX_CASES);
    for (char **name = names; *name; name++) {
        PangoColor colour;
        g_autofree char *as_digits = g_strconcat("#", *name, NULL);
        if (!pango_color_parse(&colour, *name) &&
            !(strlen(*name) == 6 && pango_color_parse(&colour, as_digits)))
            return REFUSE(
                options, OPT_COLOURS,
                "unknown colour '%.40s'; give a CSS name such as navy, or digits such as #0072b2, with "
                "commas between them",
                *name);
        style->colours[style->colour_count++] =
            (rgb)(colour.red >> 8 << 16 | colour.green >> 8 << 8 | colour.blue >> 8);
    }
    return STABMAP_OK;
}

static stabmap_status read_pens(struct options *options, struct style *style)
{
    struct integers dashes = {0};
    TRY(read_colours(options, style));
    TRY(option_words(options, OPT_DASHES, &dashes));
    for (; style->dash_count < dashes.count; style->dash_count++)
        style->dashes[style->dash_count] = dashes.at[style->dash_count];
    return option_number(options, OPT_LINE_WIDTH, 0.05, 20, &style->line_width);
}

/* Matplotlib's users say "upper left". */
static stabmap_status read_legend(struct options *options, struct style *style)
{
    static const char *const corners[] = {"upper-left", "upper-right", "lower-left", "lower-right", NULL};
    const char *text = option_text(options, OPT_LEGEND);
    int place = LEGEND_BELOW;
    if (text && find_word(text, corners) >= 0)
        place = LEGEND_TOP_LEFT + find_word(text, corners);
    else
        TRY(option_word(options, OPT_LEGEND, &place));
    style->legend = place;
    return STABMAP_OK;
}

stabmap_status read_style(struct options *options)
{
    struct style *style = options->style = POOL_NEW(options->pool, struct style, 1);
    int is_journal = false, has_no_fill = false;
    TRY(option_word(options, OPT_STYLE, &is_journal));
    if (is_journal)
        *style = (struct style){.title = "",
                                .subtitle = "",
                                .font_size = JOURNAL_FONT_SIZE,
                                .hide_notes = true,
                                .hide_shares = true};
    TRY(read_words(options, style));
    TRY(read_pens(options, style));
    style->font = option_text(options, OPT_FONT);
    if (style->font)
        TRY(*style->font
                ? check_text(options, OPT_FONT, style->font)
                : REFUSE(options, OPT_FONT, "it is empty; name a family, such as 'Liberation Sans'"));
    TRY(option_number(options, OPT_FONT_SIZE, 1, 200, &style->font_size));
    TRY(read_legend(options, style));
    TRY(option_word(options, OPT_FILL, &has_no_fill));
    style->hide_fill = has_no_fill;
    TRY(option_flag(options, OPT_NO_NOTES, &style->hide_notes));
    TRY(option_flag(options, OPT_NO_SHARES, &style->hide_shares));
    TRY(option_flag(options, OPT_TRANSPOSE, &style->transpose));
    return option_integer(options, OPT_COLUMNS, 1, MAX_CASES, &style->columns);
}

stabmap_status check_labels(const struct options *options)
{
    const int count = options->style->label_count;
    if (count && count != options->cases)
        return REFUSE(options, OPT_LABELS,
                      "there %s %d label%s for %d case%s; give one for each, with semicolons between them",
                      count == 1 ? "is" : "are", count, count == 1 ? "" : "s", options->cases,
                      options->cases == 1 ? "" : "s");
    return STABMAP_OK;
}
