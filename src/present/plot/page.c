#include "present/plot/page.h"

#include "present/plot/legend.h"
#include "present/plot/marks.h"
#include "present/plot/panel.h"

enum side {
    BOTTOM,
    LEFT,
    RIGHT
};

static struct vertex on_side(struct box frame, enum side side, double position, double out)
{
    if (side == BOTTOM)
        return (struct vertex){frame.x + position * frame.width, frame.y + frame.height + out};
    return (struct vertex){side == LEFT ? frame.x - out : frame.x + frame.width + out,
                           frame.y + (1 - position) * frame.height};
}

static void draw_ticks(cairo_t *cr, const struct ticks *ticks, struct box frame, enum side side, double em)
{
    for (int i = 0; i < ticks->count + ticks->minor_count; i++) {
        const bool major = i < ticks->count;
        const double position = major ? ticks->position[i] : ticks->minor[i - ticks->count];
        const struct vertex from = on_side(frame, side, position, 0),
                            to = on_side(frame, side, position, (major ? 1 : 0.5) * TICK_LENGTH * em);
        cairo_move_to(cr, from.x, from.y);
        cairo_line_to(cr, to.x, to.y);
    }
    stroke_with(cr, RULE_PEN, em / 12);
}

/* `label_width` is the room kept for the tick labels of a vertical axis. */
static void label_axis(cairo_t *cr, const struct ticks *ticks, const char *title, struct box frame,
                       enum side side, struct type type, double label_width)
{
    const double em = type.size;
    for (int i = 0; i < ticks->count; i++) {
        const struct vertex at =
            on_side(frame, side, ticks->position[i], (side == BOTTOM ? TICK_ROOM + 0.5 : TICK_ROOM) * em);
        text_draw_line(cr, type_scaled(type, SMALL_SIZE), ticks->label[i].text, at.x, at.y,
                       side == BOTTOM ? 0.5 : side == LEFT);
    }
    const struct vertex at = on_side(
        frame, side, 0.5, side == BOTTOM ? (TICK_ROOM + 1.85) * em : label_width + (TICK_ROOM + 0.95) * em);
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    /* A single symbol reads better upright. */
    if (side != BOTTOM && text_extent(type, title, 0).width > 1.2 * em)
        cairo_rotate(cr, -M_PI / 2);
    text_draw_line(cr, type, title, 0, 0, 0.5);
    cairo_restore(cr);
}

static void draw_panel(cairo_t *cr, const struct figure *figure, const struct layout *layout, int i)
{
    const struct panel *panel = g_ptr_array_index(figure->panels, i);
    const struct placed_panel *placed = &layout->panels[i];
    const struct box frame = placed->frame;
    const double em = layout->type.size;
    panel_draw(cr, panel, figure->palette, frame, layout->type);
    cairo_rectangle(cr, frame.x, frame.y, frame.width, frame.height);
    stroke_with(cr, RULE_PEN, em / 10);
    draw_ticks(cr, &placed->x, frame, BOTTOM, em);
    draw_ticks(cr, &placed->y, frame, LEFT, em);
    if (placed->x_labelled)
        label_axis(cr, &placed->x, panel->x.title, frame, BOTTOM, layout->type, 0);
    if (placed->y_labelled)
        label_axis(cr, &placed->y, panel->y.title, frame, LEFT, layout->type, layout->y_label_width);
    text_draw(cr, type_scaled(layout->type, SMALL_SIZE), placed->title, frame.width,
              frame.x + frame.width / 2, frame.y - 0.3 * em, 0.5, 1);
}

/* The pointed ends say that values beyond the bar take its end colours. */
static void draw_bar(cairo_t *cr, const struct figure *figure, const struct layout *layout)
{
    const struct box bar = layout->bar;
    uint8_t cells[RAMP];
    for (int i = 0; i < RAMP; i++)
        cells[i] = (uint8_t)i;
    for (int end = 0; end < 2; end++) {
        const double y = end ? bar.y : bar.y + bar.height, vector = end ? -bar.width : bar.width;
        cairo_move_to(cr, bar.x, y - 0.1 * vector);
        cairo_line_to(cr, bar.x, y);
        cairo_line_to(cr, bar.x + bar.width / 2, y + vector);
        cairo_line_to(cr, bar.x + bar.width, y);
        cairo_line_to(cr, bar.x + bar.width, y - 0.1 * vector);
        set_colour(cr, figure->palette[end ? RAMP - 1 : 0]);
        cairo_fill(cr);
    }
    cells_draw(cr, cells, 1, RAMP, figure->palette, bar);
    const double outline[6][2] = {{0, 0}, {0.5, -1}, {1, 0}, {1, 0}, {0.5, 1}, {0, 0}};
    for (int k = 0; k < 6; k++)
        cairo_line_to(cr, bar.x + outline[k][0] * bar.width,
                      bar.y + (k < 3 ? 0 : bar.height) + outline[k][1] * bar.width);
    cairo_close_path(cr);
    stroke_with(cr, RULE_PEN, layout->type.size / 10);
    draw_ticks(cr, &layout->bar_ticks, bar, RIGHT, layout->type.size);
    label_axis(cr, &layout->bar_ticks, figure->bar.title, bar, RIGHT, layout->type, layout->bar_ticks.widest);
}

static void draw_legend(cairo_t *cr, const struct figure *figure, const struct layout *layout)
{
    const struct box box = layout->legend;
    const double padding = LEGEND_PADDING * layout->type.size;
    if (figure->style->legend >= LEGEND_TOP_LEFT && figure->keys->len) {
        cairo_rectangle(cr, box.x - padding, box.y - padding / 2, box.width + 2 * padding,
                        box.height + padding);
        set_colour(cr, 0xFFFFFF);
        cairo_fill_preserve(cr);
        stroke_with(cr, (struct pen){.colour = 0x999999, .width = 0.4}, layout->type.size / 10);
    }
    legend_draw(cr, figure->keys, type_scaled(layout->type, SMALL_SIZE),
                figure->style->legend == LEGEND_BELOW, box.x, box.y, layout->legend_room);
}

void page_draw(cairo_t *cr, const struct figure *figure, const struct layout *layout)
{
    const double inner = layout->width - 2 * layout->margin, middle = layout->width / 2;
    set_colour(cr, 0xFFFFFF);
    cairo_paint(cr);
    set_colour(cr, 0);
    text_draw(cr, type_scaled(layout->type, TITLE_SIZE), figure->title, inner, middle, layout->title_y, 0.5,
              0);
    text_draw(cr, layout->type, figure->subtitle, inner, middle, layout->subtitle_y, 0.5, 0);
    for (int i = 0; i < layout->count; i++)
        draw_panel(cr, figure, layout, i);
    if (figure->bar.title)
        draw_bar(cr, figure, layout);
    draw_legend(cr, figure, layout);
    set_colour(cr, 0x333333);
    text_draw(cr, type_scaled(layout->type, NOTE_SIZE), layout->notes, inner, middle, layout->notes_y, 0.5,
              0);
}
