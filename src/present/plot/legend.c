#include "present/plot/legend.h"

#include "present/plot/marks.h"

/* In text sizes. */
#define SAMPLE 2.3
#define GAP 1.3
#define ROW 1.45

static double sample_width(struct pen pen, struct type type)
{
    return (pen.width == 0 || pen.dash == DASH_NO_LINE ? 1.3 : SAMPLE) * type.size;
}

static void draw_sample(cairo_t *cr, struct pen pen, struct type type, double x, double y, double room)
{
    const double width = sample_width(pen, type);
    x += (room - width) / 2;
    if (pen.width == 0) {
        cairo_rectangle(cr, x, y - 0.42 * type.size, width, 0.84 * type.size);
        set_colour(cr, pen.colour);
        cairo_fill_preserve(cr);
        stroke_with(cr, (struct pen){.colour = 0x444444, .width = 0.4}, type.size / 10);
        return;
    }
    cairo_move_to(cr, x, y);
    cairo_line_to(cr, x + width, y);
    stroke_with(cr, pen, type.size / 9);
    draw_marker(cr, pen, type.size / 9, x + width / 2, y);
}

struct column {
    double sample, text;
};

/* Keys run down the columns. Returns the whole width. */
static double measure(const GArray *keys, const double *widths, struct type type, int rows,
                      struct column *columns)
{
    double total = -GAP * type.size;
    for (int i = 0; i < (int)keys->len; i++) {
        struct column *column = &columns[i / rows];
        if (i % rows == 0)
            *column = (struct column){0, 0};
        column->sample = fmax(column->sample, sample_width(g_array_index(keys, struct key, i).pen, type));
        column->text = fmax(column->text, widths[i]);
        if (i % rows == rows - 1 || i == (int)keys->len - 1)
            total += column->sample + column->text + (GAP + 0.45) * type.size;
    }
    return total;
}

double legend_draw(cairo_t *cr, const GArray *keys, struct type type, double x, double y, double width)
{
    const int count = (int)keys->len;
    if (count == 0)
        return 0;
    g_autofree double *widths = g_new(double, count);
    g_autofree struct column *columns = g_new0(struct column, count);
    for (int i = 0; i < count; i++)
        widths[i] = text_extent(type, g_array_index(keys, struct key, i).text, 0).width;
    int rows = 1;
    while (rows < count && measure(keys, widths, type, rows, columns) > width)
        rows++;
    const double whole = measure(keys, widths, type, rows, columns);
    if (whole > width)
        return legend_draw(cr, keys, type_scaled(type, 0.99 * width / whole), x, y, width);
    x += (width - whole) / 2;
    for (int i = 0; cr && i < count; i++) {
        const struct key *key = &g_array_index(keys, struct key, i);
        const struct column *column = &columns[i / rows];
        const double middle = y + (i % rows + 0.5) * ROW * type.size;
        draw_sample(cr, key->pen, type, x, middle, column->sample);
        set_colour(cr, 0);
        text_draw_line(cr, type, key->text, x + column->sample + 0.45 * type.size, middle, 0);
        if (i % rows == rows - 1)
            x += column->sample + column->text + (GAP + 0.45) * type.size;
    }
    return rows * ROW * type.size;
}
