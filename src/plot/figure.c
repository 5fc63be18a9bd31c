#include "plot/figure.h"

#include <string.h>

static void trace_clear(void *data)
{
    g_array_unref(((struct trace *)data)->curves);
}

static void panel_free(void *data)
{
    struct panel *panel = data;
    g_free(panel->cells);
    g_array_unref(panel->traces);
    g_array_unref(panel->labels);
    g_free(panel);
}

struct figure *figure_new(void)
{
    struct figure *figure = g_new0(struct figure, 1);
    figure->notes = g_string_new(NULL);
    figure->panels = g_ptr_array_new_with_free_func(panel_free);
    figure->aspect = 1;
    figure->keys = g_array_new(false, false, sizeof(struct key));
    figure->strings = g_string_chunk_new(1024);
    return figure;
}

void figure_free(struct figure *figure)
{
    if (!figure)
        return;
    g_string_free(figure->notes, true);
    g_ptr_array_unref(figure->panels);
    g_array_unref(figure->keys);
    g_string_chunk_free(figure->strings);
    g_free(figure);
}

static const char *keep(struct figure *figure, const char *text)
{
    return text ? g_string_chunk_insert(figure->strings, text) : NULL;
}

const char *figure_text(struct figure *figure, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return keep(figure, text);
}

void figure_note(struct figure *figure, const char *format, ...)
{
    if (figure->notes->len)
        g_string_append_c(figure->notes, ' ');
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(figure->notes, format, arguments);
    va_end(arguments);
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
    struct panel *panel = g_new(struct panel, 1);
    *panel = (struct panel){.x = x,
                            .y = y,
                            .title = keep(figure, title),
                            .traces = g_array_new(false, false, sizeof(struct trace)),
                            .labels = g_array_new(false, false, sizeof(struct label))};
    g_array_set_clear_func(panel->traces, trace_clear);
    g_ptr_array_add(figure->panels, panel);
    return panel;
}

void figure_trace(struct figure *figure, struct panel *panel, GArray *curves, struct pen pen, const char *key)
{
    if (!panel) {
        g_array_unref(curves);
        return;
    }
    const struct trace trace = {curves, pen};
    g_array_append_val(panel->traces, trace);
    if (key && curves->len)
        figure_key(figure, key, pen);
}

void figure_label(struct figure *figure, struct panel *panel, struct vertex at, const char *text)
{
    const struct label label = {at, keep(figure, text)};
    g_array_append_val(panel->labels, label);
}
