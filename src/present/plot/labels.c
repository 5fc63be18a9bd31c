#include "present/plot/labels.h"

#include "present/plot/frame.h"
#include "present/plot/marks.h"

static struct box widened(struct box box, double by)
{
    return (struct box){
        .x = box.x - by, .y = box.y - by, .width = box.width + 2 * by, .height = box.height + 2 * by};
}

static bool is_free(struct box box, struct box frame, const GArray *taken)
{
    for (unsigned i = 0; i < taken->len; i++) {
        const struct box other = g_array_index(taken, struct box, i);
        if (box.x < other.x + other.width && other.x < box.x + box.width && box.y < other.y + other.height &&
            other.y < box.y + box.height)
            return false;
    }
    return is_inside(frame, (struct vertex){box.x - 1, box.y - 1}) &&
           is_inside(frame, (struct vertex){box.x + box.width + 1, box.y + box.height + 1});
}

/* Whether the segment meets the box: they overlap along both axes, and the box's corners are not all on one
 * side. */
static bool meets(struct vertex a, struct vertex b, struct box box)
{
    const double dx = b.x - a.x, dy = b.y - a.y;
    const double across = (box.x + box.width / 2 - a.x) * dy - (box.y + box.height / 2 - a.y) * dx;
    return fmax(a.x, b.x) >= box.x && fmin(a.x, b.x) <= box.x + box.width && fmax(a.y, b.y) >= box.y &&
           fmin(a.y, b.y) <= box.y + box.height &&
           2 * fabs(across) <= box.width * fabs(dy) + box.height * fabs(dx);
}

/* The segments that a box would hide, of all lines but `own`. */
static int segments_in(const struct panel *panel, const struct trace *own, struct box frame, struct box box)
{
    int count = 0;
    for (unsigned t = 0; t < panel->traces->len; t++) {
        const struct trace *trace = &g_array_index(panel->traces, struct trace, t);
        struct vertex before = {NAN, NAN};
        for (unsigned i = 0; trace != own && trace->pen.dash != DASH_NO_LINE && i < trace->curves->len; i++) {
            const struct vertex at = place(panel, frame, curves_at(trace->curves, i));
            count += meets(before, at, widened(box, 1));
            before = at;
        }
    }
    return count;
}

/* On the first side that is clear of lines; failing that, on the clearest, and with no box to hide them. */
static void draw_label(cairo_t *cr, const struct panel *panel, const char *text, struct vertex at,
                       struct box frame, struct type type, GArray *taken)
{
    static const int vectors[][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    const double width = text_extent(type, text, 0).width + 0.4 * type.size, height = 1.15 * type.size;
    struct box best = {0};
    int fewest = INT_MAX;
    for (int k = 0; k < COUNT(vectors) && fewest > 0; k++) {
        const double gap = (vectors[k][0] && vectors[k][1] ? 0.41 : 0.55) * type.size;
        const struct box box = {.x = at.x + vectors[k][0] * (gap + width / 2) - width / 2,
                                .y = at.y + vectors[k][1] * (gap + height / 2) - height / 2,
                                .width = width,
                                .height = height};
        const int hidden = is_free(box, frame, taken) ? segments_in(panel, NULL, frame, box) : INT_MAX;
        best = hidden < fewest ? box : best;
        fewest = MIN(fewest, hidden);
    }
    if (fewest == INT_MAX)
        return;
    g_array_append_val(taken, best);
    if (fewest == 0) {
        cairo_rectangle(cr, best.x, best.y, best.width, best.height);
        set_colour(cr, 0xFFFFFF);
        cairo_fill(cr);
    }
    set_colour(cr, 0);
    text_draw_line(cr, type, text, best.x + width / 2, best.y + height / 2, 0.5);
}

void draw_labels(cairo_t *cr, const struct panel *panel, struct box frame, struct type type, GArray *taken)
{
    for (int pass = 0; pass < 2; pass++)
        for (unsigned i = 0; i < panel->labels->len; i++) {
            const struct label *label = &g_array_index(panel->labels, struct label, i);
            const struct vertex at = place(panel, frame, label->at);
            const struct box spot = {.x = at.x - 0.4 * type.size,
                                     .y = at.y - 0.4 * type.size,
                                     .width = 0.8 * type.size,
                                     .height = 0.8 * type.size};
            if (pass == 0 && is_inside(frame, at))
                g_array_append_val(taken, spot);
            else if (is_inside(frame, at))
                draw_label(cr, panel, label->text, at, frame, type, taken);
        }
}

/* Whether the curve runs on from that vertex, in that direction, until it is well clear of the box. */
static bool runs_on(const struct panel *panel, const struct trace *trace, struct box frame, int vertex,
                    int direction, struct box box)
{
    for (int i = vertex; i >= 0 && i < (int)trace->curves->len; i += direction) {
        const struct vertex at = place(panel, frame, curves_at(trace->curves, (unsigned)i));
        if (!is_inside(widened(box, 1.5 * box.height), at))
            return !isnan(at.x);
    }
    return false;
}

int place_on_curves(const struct panel *panel, const struct trace *trace, struct box frame, struct type type,
                    GArray *taken, struct box boxes[LABELS_ON_A_TRACE])
{
    enum {
        TRIES = 60
    };
    const double width = text_extent(type, trace->label, 0).width + 0.4 * type.size, height = 1.1 * type.size;
    int count = 0;
    for (int k = 0; k < TRIES && count < LABELS_ON_A_TRACE && trace->curves->len; k++) {
        /* Steps of the golden ratio spread evenly along the curves. */
        const int vertex = (int)(fmod(0.3 + k * 0.618034, 1) * trace->curves->len);
        const struct vertex at = place(panel, frame, curves_at(trace->curves, (unsigned)vertex));
        const struct box box = {
            .x = at.x - width / 2, .y = at.y - height / 2, .width = width, .height = height};
        if (isnan(at.x) || (count && hypot(box.x - boxes->x, box.y - boxes->y) < 0.45 * frame.width) ||
            !is_free(widened(box, 0.3 * height), frame, taken) ||
            !runs_on(panel, trace, frame, vertex, 1, box) || !runs_on(panel, trace, frame, vertex, -1, box) ||
            segments_in(panel, trace, frame, box) > 0)
            continue;
        g_array_append_val(taken, box);
        boxes[count++] = box;
    }
    return count;
}
