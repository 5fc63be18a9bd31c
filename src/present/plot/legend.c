#include "present/plot/legend.h"

#include "present/plot/marks.h"

/* In text sizes. */
#define SAMPLE 2.3
#define BESIDE 0.45 /* from a sample to its text */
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
            total += column->sample + column->text + (GAP + BESIDE) * type.size;
    }
    return total;
}

static struct extent draw_wrapped(cairo_t *cr, const GArray *keys, struct type type, double sample, double x,
                                  double y, double width)
{
    const double indent = sample + BESIDE * type.size, room = fmax(width - indent, type.size);
    struct extent size = {0, 0};
    type.flush_left = true;
    for (unsigned i = 0; i < keys->len; i++) {
        const struct key *key = &g_array_index(keys, struct key, i);
        const struct extent text = text_extent(type, key->text, room);
        const double height = fmax(ROW * type.size, text.height + 0.25 * type.size),
                     middle = y + size.height + height / 2;
        if (cr) {
            draw_sample(cr, key->pen, type, x, middle, sample);
            set_colour(cr, 0);
            text_draw(cr, type, key->text, room, x + indent, middle, 0, 0.5);
        }
        size = (struct extent){fmax(size.width, indent + text.width), size.height + height};
    }
    return size;
}

struct extent legend_draw(cairo_t *cr, const GArray *keys, struct type type, bool in_rows, double x, double y,
                          double width)
{
    const int count = (int)keys->len;
    if (count == 0)
        return (struct extent){0, 0};
    g_autofree double *widths = g_new(double, count);
    g_autofree struct column *columns = g_new0(struct column, count);
    for (int i = 0; i < count; i++)
        widths[i] = text_extent(type, g_array_index(keys, struct key, i).text, 0).width;
    int rows = in_rows ? 1 : count;
    while (rows < count && measure(keys, widths, type, rows, columns) > width)
        rows++;
    const double whole = measure(keys, widths, type, rows, columns);
    if (whole > width)
        return draw_wrapped(cr, keys, type, columns->sample, x, y, width);
    for (int i = 0; cr && i < count; i++) {
        const struct key *key = &g_array_index(keys, struct key, i);
        const struct column *column = &columns[i / rows];
        const double middle = y + (i % rows + 0.5) * ROW * type.size;
        draw_sample(cr, key->pen, type, x, middle, column->sample);
        set_colour(cr, 0);
        text_draw_line(cr, type, key->text, x + column->sample + BESIDE * type.size, middle, 0);
        if (i % rows == rows - 1)
            x += column->sample + column->text + (GAP + BESIDE) * type.size;
    }
    return (struct extent){whole, rows * ROW * type.size};
}
