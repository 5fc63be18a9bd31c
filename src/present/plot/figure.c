#include "present/plot/figure.h"

#include <string.h>

#include "present/plot/markup.h"

struct figure *figure_new(Pool *pool, const char *own_title)
{
    struct figure *figure = POOL_NEW(pool, struct figure, 1);
    figure->pool = pool;
    figure->own_title = own_title;
    figure->notes = pool_list(pool);
    figure->details = pool_string(pool, NULL);
    figure->panels = pool_list(pool);
    figure->aspect = 1;
    figure->keys = pool_array(pool, sizeof(struct key));
    return figure;
}

void figure_take_own_title(struct figure *figure)
{
    if (figure->own_title)
        figure->title = pool_keep(figure->pool, markup_escape(figure->own_title), g_free);
}

static const char *keep(struct figure *figure, const char *text)
{
    return text ? figure_text(figure, "%s", text) : NULL;
}

void figure_note(struct figure *figure, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(figure->notes, pool_keep(figure->pool, g_strdup_vprintf(format, arguments), g_free));
    va_end(arguments);
}

void figure_detail(struct figure *figure, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(g_string_append_c(figure->details, ' '), format, arguments);
    va_end(arguments);
}

const char *figure_caption(const struct figure *figure)
{
    GString *caption = pool_string(figure->pool, NULL);
    for (unsigned i = 0; i < figure->notes->len; i++)
        g_string_append_printf(caption, "%s%s", i ? " " : "",
                               (const char *)g_ptr_array_index(figure->notes, i));
    return g_string_append(caption, figure->details->str)->str;
}

void figure_key(struct figure *figure, const char *text, struct pen pen)
{
    for (unsigned i = 0; i < figure->keys->len; i++)
        if (strcmp(g_array_index(figure->keys, struct key, i).text, text) == 0)
            return;
    const struct key key = {keep(figure, text), pen};
    g_array_append_val(figure->keys, key);
}

struct panel *figure_panel(struct figure *figure, struct plot_axis x, struct plot_axis y, const char *title)
{
    struct panel *panel = POOL_NEW(figure->pool, struct panel, 1);
    *panel = (struct panel){.x = x,
                            .y = y,
                            .title = keep(figure, title),
                            .traces = pool_array(figure->pool, sizeof(struct trace)),
                            .labels = pool_array(figure->pool, sizeof(struct label))};
    g_ptr_array_add(figure->panels, panel);
    return panel;
}

void figure_trace(struct figure *figure, struct panel *panel, const GArray *curves, struct pen pen,
                  const char *key)
{
    const struct trace trace = {.curves = curves, .pen = pen};
    g_array_append_val(panel->traces, trace);
    if (key && curves->len)
        figure_key(figure, key, pen);
}

void figure_label_trace(struct figure *figure, struct panel *panel, const char *text)
{
    g_array_index(panel->traces, struct trace, panel->traces->len - 1).label = keep(figure, text);
}

void figure_label(struct figure *figure, struct panel *panel, struct vertex at, const char *text)
{
    const struct label label = {at, keep(figure, text)};
    g_array_append_val(panel->labels, label);
}
