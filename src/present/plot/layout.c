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

/* The room for an axis title, in text sizes, if any panel has one. */
static double title_room(const struct figure *figure, bool horizontal)
{
    for (int i = 0; i < (int)figure->panels->len; i++) {
        const char *title = (horizontal ? panel_at(figure, i)->x : panel_at(figure, i)->y).title;
        if (title && *title)
            return 1.4;
    }
    return 0;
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
    const double em = layout->type.size, x_room = (TICK_ROOM + 1.2 + title_room(figure, true)) * em,
                 beside = figure->style->legend == LEGEND_RIGHT && layout->legend.width > 0
                              ? layout->legend.width + 0.8 * em
                              : 0;
    struct extent size = {0};
    struct needs most = {.y_labels = em};
    double bar_labels = em;
    for (bool grown = true; grown;) {
        const double y_room = most.y_labels + (TICK_ROOM + 0.2 + title_room(figure, false)) * em,
                     above = most.title > 0 ? most.title + 0.3 * em : 0.4 * em;
        const double bar_room =
            figure->bar.title
                ? (1.3 + BAR_WIDTH + TICK_ROOM + (*figure->bar.title ? 1.7 : 0)) * em + bar_labels
                : 0;
        double left = layout->margin + fmax(y_room, most.overhang[0]),
               right = layout->margin + beside + fmax(bar_room, most.overhang[1]);
        const double across = fmax(grid.shared_y ? 1.2 * em : y_room + 0.8 * em,
                                   most.overhang[0] + most.overhang[1] + 1.6 * em);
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
    for (unsigned i = 0; i < figure->notes->len && !figure->style->hide_notes; i++) {
        const char *more = figure_text(figure, "%s%s%s", notes, *notes ? " " : "",
                                       (const char *)g_ptr_array_index(figure->notes, i));
        if (text_extent(type, more, width).height < 2.8 * line) /* two lines, with their subscripts */
            notes = more;
    }
    return notes;
}

static struct extent measure_legend(const struct layout *layout, const struct figure *figure)
{
    return legend_draw(NULL, figure->keys, type_scaled(layout->type, SMALL_SIZE),
                       figure->style->legend == LEGEND_BELOW, 0, 0, layout->legend_room);
}

/* The panel that is nearest to the legend's corner of the page. */
static struct box corner_frame(const struct layout *layout, const struct figure *figure)
{
    const struct grid grid = grid_of(figure);
    const enum legend_place place = figure->style->legend;
    const int row = place >= LEGEND_BOTTOM_LEFT ? grid.rows - 1 : 0,
              column = place == LEGEND_TOP_RIGHT || place == LEGEND_BOTTOM_RIGHT ? grid.columns - 1 : 0;
    return layout->panels[MIN(row * grid.columns + column, layout->count - 1)].frame;
}

/* Once the panels have their places. Returns whether the legend has room in its own. */
static bool place_legend(struct layout *layout, const struct figure *figure, double below)
{
    const enum legend_place place = figure->style->legend;
    const double inset = (LEGEND_PADDING + 0.4) * layout->type.size;
    const struct box frame = corner_frame(layout, figure), last = layout->panels[layout->count - 1].frame;
    if (place >= LEGEND_TOP_LEFT)
        layout->legend_room = frame.width - 2 * inset;
    const struct extent size = measure_legend(layout, figure);
    struct box *box = &layout->legend;
    *box = (struct box){
        .x = (layout->width - size.width) / 2, .y = below, .width = size.width, .height = size.height};
    if (place == LEGEND_RIGHT) {
        box->x = layout->width - layout->margin - size.width;
        box->y = (frame.y + last.y + last.height - size.height) / 2;
        return box->y >= frame.y - layout->type.size;
    }
    if (place < LEGEND_TOP_LEFT)
        return true;
    const bool is_left = place == LEGEND_TOP_LEFT || place == LEGEND_BOTTOM_LEFT;
    box->x = is_left ? frame.x + inset : frame.x + frame.width - inset - size.width;
    box->y = place < LEGEND_BOTTOM_LEFT ? frame.y + inset : frame.y + frame.height - inset - size.height;
    return size.height <= frame.height - 2 * inset;
}

/* A title may reach past its panel, but not past the page or into the next title. */
static const char *find_misfit(const struct layout *layout, const struct figure *figure, struct extent size)
{
    const struct grid grid = grid_of(figure);
    const double em = layout->type.size;
    for (int i = 0; i < layout->count; i++) {
        const struct placed_panel *placed = &layout->panels[i];
        const struct vertex middle = {placed->frame.x + size.width / 2, placed->frame.y + size.height / 2};
        const double across =
                         grid.columns > 1 ? size.width + em : 2 * fmin(middle.x, layout->width - middle.x),
                     down = grid.rows > 1 ? size.height + em : 2 * fmin(middle.y, layout->height - middle.y);
        if (placed->x.count < 2 || placed->y.count < 2)
            return "the tick labels";
        if (text_extent(layout->type, panel_at(figure, i)->x.title, 0).width > across ||
            text_extent(layout->type, panel_at(figure, i)->y.title, 0).width > down)
            return "an axis label";
    }
    const double middle = layout->bar.y + layout->bar.height / 2;
    if (text_extent(layout->type, figure->bar.title, 0).width > 2 * fmin(middle, layout->height - middle))
        return "the colour bar's label";
    return NULL;
}

/* Lays the page out at the layout's text size. Returns whether the panels get enough room: if the size is the
 * author's, enough to be drawn at all. */
static bool arrange(struct layout *layout, const struct figure *figure, bool free_height)
{
    const struct type type = layout->type;
    const double em = type.size;
    layout->margin = (type.holds_size ? 0.3 : 0.7) * em;
    const double inner = layout->width - 2 * layout->margin;
    layout->title_y = layout->margin;
    const double title = text_extent(type_scaled(type, TITLE_SIZE), figure->title, inner).height,
                 subtitle = text_extent(type, figure->subtitle, inner).height;
    layout->subtitle_y = layout->title_y + title + 0.1 * em;
    const double top = layout->subtitle_y + subtitle + (title + subtitle > 0 ? 0.4 * em : 0);
    layout->legend_room = figure->style->legend == LEGEND_RIGHT ? 0.4 * inner : inner;
    const struct extent legend = measure_legend(layout, figure);
    layout->legend.width = legend.width;
    layout->notes = notes_that_fit(figure, type_scaled(type, NOTE_SIZE), inner);
    const double notes = text_extent(type_scaled(type, NOTE_SIZE), layout->notes, inner).height;
    const double bottom = 0.3 * em + (figure->style->legend == LEGEND_BELOW ? legend.height : 0) +
                          (notes > 0 ? notes + 0.3 * em : 0) + layout->margin;
    const struct extent size = place_panels(layout, figure, top, bottom, free_height);
    if (size.width < 2 * em || size.height < 2 * em)
        return false;
    const bool legend_fits = place_legend(layout, figure, layout->height - bottom + 0.3 * em);
    layout->notes_y = layout->height - layout->margin - notes;
    if (type.holds_size) {
        layout->misfit = legend_fits ? find_misfit(layout, figure, size) : "the legend";
        return true;
    }
    const double longest = fmax(text_extent(type, panel_at(figure, 0)->y.title, 0).width,
                                text_extent(type, figure->bar.title, 0).width);
    return legend_fits &&
           size.width > fmax(9 * em, text_extent(type, panel_at(figure, 0)->x.title, 0).width) &&
           size.height > fmax(8 * em, 0.85 * longest);
}

void layout_init(Pool *pool, struct layout *layout, const struct figure *figure, double width, double height)
{
    const int count = (int)figure->panels->len;
    const struct style *style = figure->style;
    /* 10 points on a page 7 inches wide, and 7 in a journal's single column or less. */
    const double usual = fmax(7, 10 * sqrt((height > 0 ? fmin(width, 2 * height) : width) / (7 * 72)));
    *layout = (struct layout){.type = {.context = type_context(),
                                       .size = style->font_size > 0 ? style->font_size : usual,
                                       .font = style->font,
                                       .holds_size = style->font_size > 0},
                              .width = width,
                              .height = height,
                              .count = count,
                              .panels = POOL_NEW(pool, struct placed_panel, count)};
    for (int i = 0; i < count; i++) {
        const char *title = panel_at(figure, i)->title;
        layout->panels[i].title =
            count > 1 ? pool_text(pool, "(%s) %s", panel_letter(i).text, title ? title : "") : title;
    }
    while (!arrange(layout, figure, height <= 0) && layout->type.size > 0.2)
        layout->type.size *= 0.92;
}
