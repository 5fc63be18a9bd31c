#include "plot/panel.h"

#include <png.h>

#include "plot/marks.h"

/* cairo would compress three bytes for each cell, slowly. It takes a ready PNG instead, which here has one.
 */
static void attach_png(cairo_surface_t *image, const uint8_t *cells, int nx, int ny, const rgb *palette)
{
    png_image description = {.version = PNG_IMAGE_VERSION,
                             .width = nx,
                             .height = ny,
                             .format = PNG_FORMAT_RGB_COLORMAP,
                             .flags = PNG_IMAGE_FLAG_FAST};
    png_byte colours[3 * 256];
    for (size_t k = 0; k < (size_t)nx * ny; k++)
        description.colormap_entries = MAX(description.colormap_entries, cells[k] + 1U);
    for (unsigned k = 0; k < 3 * description.colormap_entries; k++)
        colours[k] = (png_byte)(palette[k / 3] >> (16 - 8 * (k % 3)));
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(description);
    g_autofree unsigned char *room = g_try_malloc(size);
    if (room && png_image_write_to_memory(&description, room, &size, 0, cells, -nx, colours)) {
        unsigned char *bytes = g_memdup2(room, size);
        cairo_surface_set_mime_data(image, CAIRO_MIME_TYPE_PNG, bytes, size, g_free, bytes);
    }
}

void cells_draw(cairo_t *cr, const uint8_t *cells, int nx, int ny, const rgb *palette, struct box box)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, nx, ny);
    rgb *pixels = (rgb *)cairo_image_surface_get_data(image);
    const size_t stride = (size_t)cairo_image_surface_get_stride(image) / sizeof *pixels;
    /* Without pixels the surface is in error, which passes to the context. */
    if (pixels) {
        for (int j = 0; j < ny; j++)
            for (int i = 0; i < nx; i++)
                pixels[(size_t)(ny - 1 - j) * stride + i] = palette[cells[(size_t)j * nx + i]];
        cairo_surface_mark_dirty(image);
        if (cairo_surface_get_type(cairo_get_target(cr)) == CAIRO_SURFACE_TYPE_SVG)
            attach_png(image, cells, nx, ny, palette);
    }
    cairo_save(cr);
    cairo_translate(cr, box.x, box.y);
    cairo_scale(cr, box.width / nx, box.height / ny);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

/* On the page. Values far outside are drawn in towards the frame, since cairo's coordinates are limited. */
static struct vertex place(const struct panel *panel, struct box frame, struct vertex at)
{
    const double x = axis_position(&panel->x.range, at.x), y = axis_position(&panel->y.range, at.y);
    if (isnan(x + y))
        return (struct vertex){NAN, NAN};
    return (struct vertex){frame.x + CLAMP(x, -20, 20) * frame.width,
                           frame.y + (1 - CLAMP(y, -20, 20)) * frame.height};
}

static bool is_inside(struct box box, struct vertex at)
{
    return at.x >= box.x - 1e-6 && at.x <= box.x + box.width + 1e-6 && at.y >= box.y - 1e-6 &&
           at.y <= box.y + box.height + 1e-6;
}

static bool is_dark(rgb colour)
{
    return 0.3 * (colour >> 16) + 0.59 * (colour >> 8 & 255) + 0.11 * (colour & 255) < 105;
}

/* Whether a good part of a dark line lies on dark cells. */
static bool is_lost(const struct panel *panel, const rgb *palette, const struct trace *trace)
{
    unsigned hidden = 0;
    for (unsigned i = 0; panel->cells && is_dark(trace->pen.colour) && i < trace->curves->len; i++) {
        const double x = axis_position(&panel->x.range, curves_at(trace->curves, i).x),
                     y = axis_position(&panel->y.range, curves_at(trace->curves, i).y);
        if (x >= 0 && x < 1 && y >= 0 && y < 1)
            hidden +=
                is_dark(palette[panel->cells[(size_t)(y * panel->ny) * panel->nx + (size_t)(x * panel->nx)]]);
    }
    return hidden > trace->curves->len / 20;
}

static void draw_lines(cairo_t *cr, const struct panel *panel, const struct trace *trace, struct box frame,
                       double scale)
{
    g_autoptr(GArray) line = g_array_new(false, false, sizeof(struct vertex));
    for (unsigned i = 0; trace->pen.dash != DASH_NO_LINE && i < trace->curves->len; i++) {
        const struct vertex at = place(panel, frame, curves_at(trace->curves, i));
        if (!isnan(at.x))
            curves_add(line, at.x, at.y);
        if (line->len && (isnan(at.x) || i + 1 == trace->curves->len)) {
            add_polyline(cr, (const struct vertex *)line->data, line->len);
            g_array_set_size(line, 0);
        }
    }
    stroke_with(cr, trace->pen, scale);
}

static void draw_markers(cairo_t *cr, const struct panel *panel, const struct trace *trace, struct box frame,
                         double scale)
{
    enum {
        SPOTS = 400
    }; /* along each side; of dots on one spot, only the first is drawn */
    g_autofree bool *taken =
        trace->pen.marker == MARKER_DOT ? g_new0(bool, (size_t)(SPOTS + 1) * (SPOTS + 1)) : NULL;
    for (unsigned i = 0; trace->pen.marker != MARKER_NONE && i < trace->curves->len; i++) {
        const struct vertex at = place(panel, frame, curves_at(trace->curves, i));
        if (!is_inside(frame, at))
            continue;
        const long spot = lround((at.y - frame.y) / frame.height * SPOTS) * (SPOTS + 1) +
                          lround((at.x - frame.x) / frame.width * SPOTS);
        if (!taken || !taken[spot])
            draw_marker(cr, trace->pen, scale, at.x, at.y);
        if (taken)
            taken[spot] = true;
    }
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

/* The vertices of lines that a box would hide. */
static int vertices_in(const struct panel *panel, struct box frame, struct box box)
{
    int count = 0;
    for (unsigned t = 0; t < panel->traces->len; t++) {
        const struct trace *trace = &g_array_index(panel->traces, struct trace, t);
        for (unsigned i = 0; trace->pen.dash != DASH_NO_LINE && i < trace->curves->len; i++)
            count += is_inside((struct box){box.x - 1, box.y - 1, box.width + 2, box.height + 2},
                               place(panel, frame, curves_at(trace->curves, i)));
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
        const struct box box = {at.x + vectors[k][0] * (gap + width / 2) - width / 2,
                                at.y + vectors[k][1] * (gap + height / 2) - height / 2, width, height};
        const int hidden = is_free(box, frame, taken) ? vertices_in(panel, frame, box) : INT_MAX;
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

static void draw_labels(cairo_t *cr, const struct panel *panel, struct box frame, struct type type)
{
    g_autoptr(GArray) taken = g_array_new(false, false, sizeof(struct box));
    for (int pass = 0; pass < 2; pass++)
        for (unsigned i = 0; i < panel->labels->len; i++) {
            const struct label *label = &g_array_index(panel->labels, struct label, i);
            const struct vertex at = place(panel, frame, label->at);
            const struct box spot = {at.x - 0.4 * type.size, at.y - 0.4 * type.size, 0.8 * type.size,
                                     0.8 * type.size};
            if (pass == 0 && is_inside(frame, at))
                g_array_append_val(taken, spot);
            else if (is_inside(frame, at))
                draw_label(cr, panel, label->text, at, frame, type, taken);
        }
}

void panel_draw(cairo_t *cr, const struct panel *panel, const rgb *palette, struct box frame,
                struct type type)
{
    /* Small panels get finer lines, so that thin regions still show. */
    const double scale = fmin(type.size / 10, 0.55 + frame.width / 800);
    if (panel->cells)
        cells_draw(cr, panel->cells, panel->nx, panel->ny, palette, frame);
    cairo_save(cr);
    cairo_rectangle(cr, frame.x, frame.y, frame.width, frame.height);
    cairo_clip(cr);
    for (unsigned i = 0; i < panel->traces->len; i++) {
        const struct trace *trace = &g_array_index(panel->traces, struct trace, i);
        const struct trace casing = {trace->curves,
                                     {0xF4F4F4, trace->pen.width + 1.1, trace->pen.dash, MARKER_NONE}};
        if (is_lost(panel, palette, trace))
            draw_lines(cr, panel, &casing, frame, scale);
        draw_lines(cr, panel, trace, frame, scale);
    }
    cairo_restore(cr);
    for (unsigned i = 0; i < panel->traces->len; i++)
        draw_markers(cr, panel, &g_array_index(panel->traces, struct trace, i), frame, scale);
    draw_labels(cr, panel, frame, type_scaled(type, 0.8));
}
