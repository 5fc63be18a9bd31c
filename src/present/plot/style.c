#include "present/plot/style.h"

#include "present/plot/markup.h"
#include "present/plot/tex.h"

stabmap_status style_markup(Pool *pool, const struct style *style, const char *text, const char **markup)
{
    if (!style->tex) {
        *markup = pool_keep(pool, markup_escape(text), g_free);
        return STABMAP_OK;
    }
    GString *made = pool_string(pool, NULL);
    TRY(tex_to_markup(text, made));
    *markup = made->str;
    return STABMAP_OK;
}

struct pen style_pen(const struct style *style, int i, struct pen usual)
{
    if (style->colour_count)
        usual.colour = style->colours[i % style->colour_count];
    if (style->dash_count)
        usual.dash = style->dashes[i % style->dash_count];
    usual.points = style->line_width;
    return usual;
}
