#include "present/plot/marks.h"

void set_colour(cairo_t *cr, rgb colour)
{
    cairo_set_source_rgb(cr, (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0);
}

/* In points: a sixth of a pixel at 1200 dpi. */
#define UNSEEN 0.01

/* Whether the vertices from `at` to `end` lie along the chord between those two. */
static bool is_straight(const struct vertex *at, const struct vertex *end)
{
    const double dx = end->x - at->x, dy = end->y - at->y, length = sqrt(dx * dx + dy * dy);
    for (const struct vertex *v = at + 1; v < end; v++) {
        const double along = (v->x - at->x) * dx + (v->y - at->y) * dy,
                     across = (v->x - at->x) * dy - (v->y - at->y) * dx;
        if (!(fabs(across) < UNSEEN * length && along >= 0 && along <= length * length))
            return false;
    }
    return true;
}

void add_polyline(cairo_t *cr, const struct vertex *at, size_t count)
{
    cairo_move_to(cr, at->x, at->y);
    for (const struct vertex *last = at + count - 1; at < last;) {
        ptrdiff_t reach = 1;
        while (reach < last - at && is_straight(at, at + MIN(2 * reach, last - at)))
            reach = MIN(2 * reach, last - at);
        at += reach;
        cairo_line_to(cr, at->x, at->y);
    }
}

void stroke_with(cairo_t *cr, struct pen pen, double scale)
{
    static const double patterns[DASH_NO_LINE][6] = {{0},        {4, 2},   {6, 1.8, 1.2, 1.8},
                                                     {1.2, 1.7}, {9, 2.5}, {5, 1.6, 1.2, 1.6, 1.2, 1.6}};
    if (pen.dash == DASH_NO_LINE) {
        cairo_new_path(cr);
        return;
    }
    const double width = pen.points > 0 ? pen.points : pen.width * scale;
    double dashes[6] = {0};
    int count = 0;
    for (; count < 6 && patterns[pen.dash][count] > 0; count++)
        dashes[count] = patterns[pen.dash][count] * fmax(scale, pen.points / 1.4);
    set_colour(cr, pen.colour);
    cairo_set_dash(cr, dashes, count, 0);
    cairo_set_line_width(cr, width);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

/* On white, so that it shows on any colour. */
static void draw_cross(cairo_t *cr, rgb colour, double scale, double x, double y)
{
    for (int pass = 0; pass < 2; pass++) {
        const double arm = (pass ? 2.4 : 2.8) * scale;
        for (int vector = -1; vector <= 1; vector += 2) {
            cairo_move_to(cr, x - arm, y - vector * arm);
            cairo_line_to(cr, x + arm, y + vector * arm);
        }
        stroke_with(cr, (struct pen){.colour = pass ? colour : 0xFFFFFF, .width = pass ? 1 : 2.2}, scale);
    }
}

void draw_marker(cairo_t *cr, struct pen pen, double scale, double x, double y)
{
    /* A regular polygon, or a circle if it has no corners. */
    static const struct {
        int corners;
        double radius, turn;
    } shapes[] = {[MARKER_CIRCLE] = {.corners = 0, .radius = 2.1, .turn = 0},
                  [MARKER_SQUARE] = {.corners = 4, .radius = 2.6, .turn = 0.125},
                  [MARKER_TRIANGLE] = {.corners = 3, .radius = 2.9, .turn = 0.75},
                  [MARKER_DIAMOND] = {.corners = 4, .radius = 2.7, .turn = 0},
                  [MARKER_WEDGE] = {.corners = 3, .radius = 2.9, .turn = 0.25},
                  [MARKER_HOLLOW] = {.corners = 0, .radius = 2.6, .turn = 0},
                  [MARKER_RING] = {.corners = 0, .radius = 4, .turn = 0},
                  [MARKER_DOT] = {.corners = 0, .radius = 0.7, .turn = 0}};
    if (pen.marker == MARKER_NONE)
        return;
    if (pen.marker == MARKER_CROSS) {
        draw_cross(cr, pen.colour, scale, x, y);
        return;
    }
    const int corners = shapes[pen.marker].corners;
    const double radius = shapes[pen.marker].radius * scale;
    cairo_new_path(cr);
    if (corners == 0)
        cairo_arc(cr, x, y, radius, 0, 2 * M_PI);
    for (int k = 0; k < corners; k++) {
        const double angle = 2 * M_PI * (shapes[pen.marker].turn + (double)k / corners);
        cairo_line_to(cr, x + radius * cos(angle), y + radius * sin(angle));
    }
    cairo_close_path(cr);
    set_colour(cr, pen.marker == MARKER_HOLLOW ? 0xFFFFFF : pen.colour);
    if (pen.marker != MARKER_RING)
        cairo_fill_preserve(cr);
    const bool outlined = pen.marker == MARKER_HOLLOW || pen.marker == MARKER_RING;
    stroke_with(cr,
                (struct pen){.colour = pen.colour,
                             .width = 0.9,
                             .dash = outlined ? DASH_SOLID : DASH_NO_LINE,
                             .marker = MARKER_NONE},
                scale);
}
