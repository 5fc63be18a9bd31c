#include "present/plot/panel.h"

#include <png.h>

#include "present/plot/frame.h"
#include "present/plot/labels.h"
#include "present/plot/marks.h"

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

/* Of 255. On cells below this brightness, a dark line is lost. */
enum {
    DARK = 112
};

#define EDGE_COLOUR 0xF4F4F4

static double brightness(rgb colour)
{
    return 0.3 * (colour >> 16) + 0.59 * (colour >> 8 & 255) + 0.11 * (colour & 255);
}

/* The share of a trace that lies on dark cells. */
static double share_on_dark(const struct panel *panel, const rgb *palette, const struct trace *trace)
{
    unsigned dark = 0, all = 0;
    for (unsigned i = 0; panel->cells && i < trace->curves->len; i++) {
        const double x = axis_position(&panel->x.range, curves_at(trace->curves, i).x),
                     y = axis_position(&panel->y.range, curves_at(trace->curves, i).y);
        if (x >= 0 && x < 1 && y >= 0 && y < 1) {
            dark +=
                brightness(
                    palette[panel->cells[(size_t)(y * panel->ny) * panel->nx + (size_t)(x * panel->nx)]]) <
                DARK;
            all++;
        }
    }
    return all ? (double)dark / all : 0;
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

/* A line that would be lost on dark cells gets a light edge, and its labels a light ground. */
static void draw_trace(cairo_t *cr, const struct panel *panel, const rgb *palette, const struct trace *trace,
                       struct box frame, struct type type, double scale, GArray *taken)
{
    struct box gaps[LABELS_ON_A_TRACE];
    const int count = trace->label ? place_on_curves(panel, trace, frame, type, taken, gaps) : 0;
    const bool has_edge = brightness(trace->pen.colour) < DARK && share_on_dark(panel, palette, trace) > 0.25;
    for (const struct box *gap = gaps; gap < gaps + count; gap++) {
        if (has_edge) {
            cairo_rectangle(cr, gap->x, gap->y, gap->width, gap->height);
            set_colour(cr, EDGE_COLOUR);
            cairo_fill(cr);
        }
        set_colour(cr, trace->pen.colour);
        text_draw_line(cr, type, trace->label, gap->x + gap->width / 2, gap->y + gap->height / 2, 0.5);
    }
    cairo_save(cr);
    cairo_rectangle(cr, frame.x, frame.y, frame.width, frame.height);
    for (const struct box *gap = gaps; gap < gaps + count; gap++)
        cairo_rectangle(cr, gap->x, gap->y, gap->width, gap->height);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_clip(cr);
    const struct trace edge = {
        .curves = trace->curves,
        .pen = {.colour = EDGE_COLOUR,
                .dash = trace->pen.dash == DASH_NO_LINE ? DASH_NO_LINE : DASH_SOLID,
                .points = fmax(trace->pen.points, trace->pen.width * scale) + 1.3 * scale}};
    if (has_edge)
        draw_lines(cr, panel, &edge, frame, scale);
    draw_lines(cr, panel, trace, frame, scale);
    cairo_restore(cr);
}

void panel_draw(cairo_t *cr, const struct panel *panel, const rgb *palette, struct box frame,
                struct type type)
{
    /* Small panels get finer lines, so that thin regions still show. */
    const double scale = fmin(type.size / 10, 0.55 + frame.width / 800);
    const struct type small = type_scaled(type, 0.8);
    g_autoptr(GArray) taken = g_array_new(false, false, sizeof(struct box));
    if (panel->cells)
        cells_draw(cr, panel->cells, panel->nx, panel->ny, palette, frame);
    for (unsigned i = 0; i < panel->traces->len; i++)
        draw_trace(cr, panel, palette, &g_array_index(panel->traces, struct trace, i), frame, small, scale,
                   taken);
    for (unsigned i = 0; i < panel->traces->len; i++)
        draw_markers(cr, panel, &g_array_index(panel->traces, struct trace, i), frame, scale);
    draw_labels(cr, panel, frame, small, taken);
}
