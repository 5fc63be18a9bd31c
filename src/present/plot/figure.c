#include "present/plot/figure.h"

#include <string.h>

#include "present/plot/colour.h"
#include "present/plot/markup.h"

struct figure *figure_new(Pool *pool, const struct style *style)
{
    struct figure *figure = POOL_NEW(pool, struct figure, 1);
    figure->pool = pool;
    figure->style = style;
    figure->notes = pool_list(pool);
    figure->details = pool_string(pool, NULL);
    figure->panels = pool_list(pool);
    figure->aspect = 1;
    figure->keys = pool_array(pool, sizeof(struct key));
    return figure;
}

static void transpose(Pool *pool, struct panel *panel)
{
    const struct panel before = *panel;
    panel->x = before.y;
    panel->y = before.x;
    panel->nx = before.ny;
    panel->ny = before.nx;
    if (before.cells) {
        uint8_t *cells = POOL_NEW(pool, uint8_t, (size_t)before.nx * before.ny);
        for (int j = 0; j < before.ny; j++)
            for (int i = 0; i < before.nx; i++)
                cells[(size_t)i * before.ny + j] = before.cells[(size_t)j * before.nx + i];
        panel->cells = cells;
    }
    for (unsigned t = 0; t < panel->traces->len; t++) {
        struct trace *trace = &g_array_index(panel->traces, struct trace, t);
        GArray *curves = curves_new(pool);
        for (unsigned k = 0; k < trace->curves->len; k++)
            curves_add(curves, curves_at(trace->curves, k).y, curves_at(trace->curves, k).x);
        trace->curves = curves;
    }
    for (unsigned k = 0; k < panel->labels->len; k++) {
        struct vertex *at = &g_array_index(panel->labels, struct label, k).at;
        *at = (struct vertex){at->y, at->x};
    }
}

static void remove_fill(struct figure *figure)
{
    figure->bar.title = NULL;
    for (unsigned i = 0; i < figure->panels->len; i++)
        ((struct panel *)g_ptr_array_index(figure->panels, i))->cells = NULL;
    for (unsigned k = figure->keys->len; k-- > 0;)
        if (g_array_index(figure->keys, struct key, k).pen.width == 0)
            g_array_remove_index(figure->keys, k);
}

/* An axis label replaces the first panel's title, wherever that stands. A panel of another quantity keeps its
 * own. */
static void relabel_axes(struct figure *figure)
{
    const struct style *style = figure->style;
    for (unsigned i = figure->panels->len; i-- > 0;) {
        const struct panel *first = g_ptr_array_index(figure->panels, 0);
        struct panel *panel = g_ptr_array_index(figure->panels, i);
        if (style->x_label && g_strcmp0(panel->x.title, first->x.title) == 0)
            panel->x.title = style->x_label;
        if (style->y_label && g_strcmp0(panel->y.title, first->y.title) == 0)
            panel->y.title = style->y_label;
    }
}

void figure_finish(struct figure *figure)
{
    const struct style *style = figure->style;
    figure->title = style->title ? style->title : figure->title;
    figure->subtitle = style->subtitle ? style->subtitle : figure->subtitle;
    figure->bar.title = style->colour_label && figure->bar.title ? style->colour_label : figure->bar.title;
    figure->columns = style->columns ? style->columns : figure->columns;
    if (style->hide_fill)
        remove_fill(figure);
    if (style->legend == LEGEND_NONE)
        g_array_set_size(figure->keys, 0);
    for (unsigned i = 0; style->transpose && i < figure->panels->len; i++)
        transpose(figure->pool, g_ptr_array_index(figure->panels, i));
    if (style->transpose && figure->equal_scales)
        figure->aspect = 1 / figure->aspect;
    relabel_axes(figure);
}

struct pen case_pen(const struct figure *figure, int i, bool with_markers)
{
    return style_pen(figure->style, i, series_pen(i, with_markers));
}

const char *figure_users_text(struct figure *figure, const char *text)
{
    const char *markup = NULL;
    if (style_markup(figure->pool, figure->style, text, &markup))
        return pool_keep(figure->pool, markup_escape(text), g_free);
    return markup;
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
    if (!*text)
        return;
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
