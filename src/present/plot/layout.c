#include "present/plot/layout.h"

#include "present/plot/legend.h"

static const struct panel *panel_at(const struct figure *figure, int i)
{
    return g_ptr_array_index(figure->panels, i);
}

static bool same_axis(const struct plot_axis *a, const struct plot_axis *b)
{
    const double ua = a->unit > 0 ? a->unit : 1, ub = b->unit > 0 ? b->unit : 1;
    const double slack = 1e-12 * ua * (a->range.hi - a->range.lo);
    return fabs(a->range.lo * ua - b->range.lo * ub) <= slack &&
           fabs(a->range.hi * ua - b->range.hi * ub) <= slack && a->range.scale == b->range.scale &&
           g_strcmp0(a->title, b->title) == 0;
}

struct grid {
    int columns, rows;
    bool shared_x, shared_y;
};

static struct grid grid_of(const struct figure *figure)
{
    const int count = (int)figure->panels->len;
    const int natural = count == 4 || count > 12 ? (int)ceil(sqrt(count)) : MIN(count, 3);
    struct grid grid = {.columns = MIN(figure->columns ? figure->columns : natural, count),
                        .rows = 0,
                        .shared_x = true,
                        .shared_y = true};
    grid.rows = (count + grid.columns - 1) / grid.columns;
    for (int i = 1; i < count; i++) {
        grid.shared_x &= same_axis(&panel_at(figure, 0)->x, &panel_at(figure, i)->x);
        grid.shared_y &= same_axis(&panel_at(figure, 0)->y, &panel_at(figure, i)->y);
    }
    return grid;
}

/* The room that the panels' labels need, at a given panel size. */
struct needs {
    double title, y_labels, overhang[2];
};

static struct needs label_panels(struct layout *layout, const struct figure *figure, struct grid grid,
                                 struct extent size)
{
    const struct type small = type_scaled(layout->type, SMALL_SIZE);
    struct needs needs = {0};
    for (int i = 0; i < layout->count; i++) {
        struct placed_panel *placed = &layout->panels[i];
        if (i > 0 && grid.shared_x)
            placed->x = layout->panels[0].x;
        else
            ticks_choose(&placed->x, &panel_at(figure, i)->x, small, size.width, true);
        if (i > 0 && grid.shared_y)
            placed->y = layout->panels[0].y;
        else
            ticks_choose(&placed->y, &panel_at(figure, i)->y, small, size.height, false);
        placed->x_labelled = !grid.shared_x || i + grid.columns >= layout->count;
        placed->y_labelled = !grid.shared_y || i % grid.columns == 0;
        needs.title = fmax(needs.title, text_extent(small, placed->title, size.width).height);
        needs.y_labels = fmax(needs.y_labels, placed->y.widest);
        for (int end = 0; end < 2; end++)
            needs.overhang[end] = fmax(needs.overhang[end], placed->x.overhang[end]);
    }
    return needs;
}

/* Returns what is taken off. */
static struct extent shrink_to(struct extent *size, double aspect)
{
    const struct extent before = *size;
    size->width = fmin(before.width, before.height / aspect);
    size->height = size->width * aspect;
    return (struct extent){before.width - size->width, before.height - size->height};
}

/* Fills the band from `top` down to `bottom` above the page's foot. Tick labels and the panels' size depend
 * on each other, so the margins only ever grow until they are enough. Returns the size of one panel. */
static struct extent place_panels(struct layout *layout, const struct figure *figure, double top,
                                  double bottom, bool free_height)
{
    const struct grid grid = grid_of(figure);
    const double em = layout->type.size, x_room = (TICK_ROOM + 2.6) * em;
    struct extent size = {0};
    struct needs most = {.y_labels = em};
    double bar_labels = em;
    for (bool grown = true; grown;) {
        const double y_room = most.y_labels + (TICK_ROOM + 1.6) * em,
                     above = most.title > 0 ? most.title + 0.3 * em : 0.4 * em;
        const double bar_room = figure->bar.title ? (1.3 + BAR_WIDTH + TICK_ROOM + 1.7) * em + bar_labels : 0;
        double left = layout->margin + fmax(y_room, most.overhang[0]),
               right = layout->margin + fmax(bar_room, most.overhang[1]);
        const double across = fmax(grid.shared_y ? 1.2 * em : y_room + 0.8 * em,
                                   most.overhang[0] + most.overhang[1] + 0.7 * em);
        const double down = above + (grid.shared_x ? 0.9 * em : x_room + 0.4 * em);
        const double fixed = top + above + (grid.rows - 1) * down + x_room + bottom;
        size.width = (layout->width - left - right - (grid.columns - 1) * across) / grid.columns;
        if (free_height)
            layout->height =
                ceil(fixed + grid.rows * fmin(size.width * figure->aspect,
                                              figure->equal_scales ? 0.8 * layout->width : INFINITY));
        size.height = (layout->height - fixed) / grid.rows;
        const struct extent spare =
            figure->equal_scales ? shrink_to(&size, figure->aspect) : (struct extent){0, 0};
        const double first = top + above + grid.rows * spare.height / 2;
        left += grid.columns * spare.width / 2;
        right += grid.columns * spare.width / 2;
        if (size.width < em || size.height < em)
            break;
        for (int i = 0; i < layout->count; i++) {
            const int column = i % grid.columns, row = i / grid.columns;
            layout->panels[i].frame = (struct box){.x = left + column * (size.width + across),
                                                   .y = first + row * (size.height + down),
                                                   .width = size.width,
                                                   .height = size.height};
        }
        const double tall = grid.rows * (size.height + down) - down,
                     length = fmin(tall - 2 * BAR_WIDTH * em, 32 * em);
        layout->bar = (struct box){.x = layout->width - right + 1.3 * em,
                                   .y = first + (tall - length) / 2,
                                   .width = BAR_WIDTH * em,
                                   .height = length};
        if (figure->bar.title)
            ticks_choose(&layout->bar_ticks, &figure->bar, type_scaled(layout->type, SMALL_SIZE), length,
                         false);
        const struct needs needs = label_panels(layout, figure, grid, size);
        grown = false;
        double *have[] = {&most.title, &most.y_labels, &most.overhang[0], &most.overhang[1], &bar_labels};
        const double want[] = {needs.title, needs.y_labels, needs.overhang[0], needs.overhang[1],
                               layout->bar_ticks.widest};
        for (int k = 0; k < COUNT(have); k++)
            if (want[k] > *have[k]) {
                *have[k] = want[k] + 0.05 * em;
                grown = true;
            }
        layout->y_label_width = needs.y_labels;
    }
    return size;
}

static const char *notes_that_fit(const struct figure *figure, struct type type, double width)
{
    const char *notes = "";
    const double line = text_extent(type, "X", 0).height;
    for (unsigned i = 0; i < figure->notes->len && !figure->hide_notes; i++) {
        const char *more = figure_text(figure, "%s%s%s", notes, *notes ? " " : "",
                                       (const char *)g_ptr_array_index(figure->notes, i));
        if (text_extent(type, more, width).height < 2.8 * line) /* two lines, with their subscripts */
            notes = more;
    }
    return notes;
}

/* Whether the panels get enough room at the layout's text size. */
static bool arrange(struct layout *layout, const struct figure *figure, bool free_height)
{
    const double em = layout->type.size;
    layout->margin = 0.7 * em;
    const double inner = layout->width - 2 * layout->margin;
    layout->title_y = layout->margin;
    layout->subtitle_y = layout->title_y +
                         text_extent(type_scaled(layout->type, TITLE_SIZE), figure->title, inner).height +
                         0.1 * em;
    const double top =
        layout->subtitle_y + text_extent(layout->type, figure->subtitle, inner).height + 0.4 * em;
    const double legend = legend_draw(NULL, figure->keys, type_scaled(layout->type, SMALL_SIZE), 0, 0, inner);
    layout->notes = notes_that_fit(figure, type_scaled(layout->type, NOTE_SIZE), inner);
    const double notes = text_extent(type_scaled(layout->type, NOTE_SIZE), layout->notes, inner).height;
    const double bottom = 0.3 * em + legend + (notes > 0 ? notes + 0.3 * em : 0) + layout->margin;
    const struct extent size = place_panels(layout, figure, top, bottom, free_height);
    layout->legend_y = layout->height - bottom + 0.3 * em;
    layout->notes_y = layout->height - layout->margin - notes;
    const struct type type = layout->type;
    const double longest = fmax(text_extent(type, panel_at(figure, 0)->y.title, 0).width,
                                text_extent(type, figure->bar.title, 0).width);
    return size.width > fmax(9 * em, text_extent(type, panel_at(figure, 0)->x.title, 0).width) &&
           size.height > fmax(8 * em, 0.85 * longest);
}

void layout_init(Pool *pool, struct layout *layout, const struct figure *figure, double width, double height)
{
    const int count = (int)figure->panels->len;
    /* 10 points on a page 7 inches wide, and 7 in a journal's single column. */
    const double size = 10 * sqrt((height > 0 ? fmin(width, 2 * height) : width) / (7 * 72));
    *layout = (struct layout){.type = {type_context(), size},
                              .width = width,
                              .height = height,
                              .count = count,
                              .panels = POOL_NEW(pool, struct placed_panel, count)};
    for (int i = 0; i < count; i++) {
        const char *title = panel_at(figure, i)->title;
        const char letters[] = {(char)('a' + i % 26), (char)(i < 26 ? 0 : 'a' + i % 26), '\0'};
        layout->panels[i].title = count > 1 ? pool_text(pool, "(%s) %s", letters, title ? title : "") : title;
    }
    while (!arrange(layout, figure, height <= 0) && layout->type.size > 0.2)
        layout->type.size *= 0.92;
}
