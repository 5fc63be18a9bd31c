#include "present/plot/text.h"

#include "base/words.h"

#define USUAL_FONTS "Liberation Serif,Times New Roman,DejaVu Serif,serif"

/* Pango rounds some metrics to its pixels, so text is set this much larger and scaled down. */
#define ENLARGED 8.0
#define UNITS (PANGO_SCALE * ENLARGED)

static GThread *loader;
static PangoContext *loaded; /* kept until the process ends */
static gunichar missing;

static PangoContext *context_new(void)
{
    g_autoptr(PangoFontMap) fonts = pango_cairo_font_map_new();
    PangoContext *context = pango_font_map_create_context(fonts);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, false);
    pango_context_set_language(context, pango_language_from_string("en")); /* not the user's locale */
    return context;
}

static void *load_fonts(void *unused)
{
    (void)unused;
    PangoContext *context = context_new();
    text_extent((struct type){.context = context, .size = 10}, "Δ<i>t</i>", 0);
    return context;
}

static bool has_room(size_t mebibytes)
{
    g_autofree void *probe = g_try_malloc(mebibytes << 20);
    return probe != NULL;
}

bool type_has_room(void)
{
    return has_room(96); /* Pango starts threads, each with its stack */
}

void type_load_early(void)
{
    if (!loaded && !loader && has_room(512))
        loader = g_thread_try_new("fonts", load_fonts, NULL, NULL);
}

void type_wait(void)
{
    if (loader)
        loaded = g_thread_join(g_steal_pointer(&loader));
}

PangoContext *type_context(void)
{
    type_wait();
    if (!loaded)
        loaded = context_new();
    return loaded;
}

bool type_has_fonts(void)
{
    g_autofree PangoFontFamily **families = NULL;
    int count = 0;
    pango_context_list_families(type_context(), &families, &count);
    for (int i = 0; i < count; i++) { /* "Sans" and the like are listed even if no font stands for them */
        static const char *const aliases[] = {"Sans", "Serif", "Monospace", "System-ui", NULL};
        if (!g_strv_contains(aliases, pango_font_family_get_name(families[i])))
            return true;
    }
    return false;
}

static PangoFontDescription *describe_font(const char *family)
{
    PangoFontDescription *font = pango_font_description_new();
    g_autofree char *families = g_strconcat(family ? family : "", family ? "," : "", USUAL_FONTS, NULL);
    pango_font_description_set_family(font, families);
    return font;
}

char *type_substitute(const char *font)
{
    static const char *const generic[] = {"serif", "sans", "sans-serif", "monospace", NULL};
    g_autoptr(PangoFontDescription) wanted = describe_font(font);
    pango_font_description_set_size(wanted, 10 * PANGO_SCALE);
    g_autoptr(PangoFont) found = pango_context_load_font(type_context(), wanted);
    if (!found || find_word(font, generic) >= 0)
        return NULL;
    g_autoptr(PangoFontDescription) described = pango_font_describe(found);
    const char *family = pango_font_description_get_family(described);
    return family && !same_word(family, font) ? g_strdup(family) : NULL;
}

gunichar type_take_missing(void)
{
    const gunichar first = missing;
    missing = 0;
    return first;
}

static void note_missing(PangoLayout *layout)
{
    if (missing || pango_layout_get_unknown_glyphs_count(layout) == 0)
        return;
    for (const GSList *line = pango_layout_get_lines_readonly(layout); line; line = line->next)
        for (const GSList *run = ((const PangoLayoutLine *)line->data)->runs; run; run = run->next) {
            const PangoGlyphString *glyphs = ((const PangoGlyphItem *)run->data)->glyphs;
            for (int i = 0; i < glyphs->num_glyphs && !missing; i++)
                if (glyphs->glyphs[i].glyph & PANGO_GLYPH_UNKNOWN_FLAG)
                    missing = glyphs->glyphs[i].glyph & ~PANGO_GLYPH_UNKNOWN_FLAG;
        }
}

static PangoLayout *set(struct type type, const char *markup, double wrap)
{
    PangoLayout *layout = pango_layout_new(type.context);
    PangoFontDescription *font = describe_font(type.font);
    pango_font_description_set_absolute_size(font, type.size * UNITS);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    if (wrap > 0) {
        pango_layout_set_width(layout, (int)(wrap * UNITS));
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_alignment(layout, type.flush_left ? PANGO_ALIGN_LEFT : PANGO_ALIGN_CENTER);
    }
    pango_layout_set_markup(layout, markup, -1);
    return layout;
}

static struct box bounds(PangoLayout *layout)
{
    PangoRectangle logical;
    pango_layout_get_extents(layout, NULL, &logical);
    return (struct box){.x = logical.x / UNITS,
                        .y = logical.y / UNITS,
                        .width = logical.width / UNITS,
                        .height = logical.height / UNITS};
}

static void show(cairo_t *cr, PangoLayout *layout, double x, double y)
{
    note_missing(layout);
    cairo_save(cr);
    cairo_translate(cr, x, y);
    cairo_scale(cr, 1 / ENLARGED, 1 / ENLARGED);
    cairo_move_to(cr, 0, 0);
    pango_cairo_show_layout(cr, layout);
    cairo_restore(cr);
    cairo_new_path(cr);
}

struct extent text_extent(struct type type, const char *markup, double wrap)
{
    if (!markup || !*markup)
        return (struct extent){0, 0};
    g_autoptr(PangoLayout) layout = set(type, markup, wrap);
    const struct box box = bounds(layout);
    return (struct extent){box.width, box.height};
}

void text_draw(cairo_t *cr, struct type type, const char *markup, double wrap, double x, double y, double ax,
               double ay)
{
    if (!markup || !*markup)
        return;
    g_autoptr(PangoLayout) layout = set(type, markup, wrap);
    const struct box box = bounds(layout);
    show(cr, layout, x - box.x - ax * box.width, y - box.y - ay * box.height);
}

void text_draw_line(cairo_t *cr, struct type type, const char *markup, double x, double y, double ax)
{
    g_autoptr(PangoLayout) layout = set(type, markup, 0);
    show(cr, layout, x - ax * bounds(layout).width,
         y + 0.33 * type.size - pango_layout_get_baseline(layout) / UNITS);
}
