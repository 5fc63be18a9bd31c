#include "present/plot/image.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

#include "base/progress.h"
#include "io/write/png.h"
#include "present/plot/page.h"

struct drawing {
    const struct figure *figure;
    const struct layout *layout;
    struct metadata metadata;
};

/* Draws and finishes a page. Only a lack of memory is a failure here. */
static stabmap_status draw_on(cairo_surface_t *surface, const struct drawing *drawing, double scale)
{
    if (!type_has_room())
        return OUT_OF_MEMORY();
    cairo_t *cr = cairo_create(surface);
    cairo_scale(cr, scale, scale);
    page_draw(cr, drawing->figure, drawing->layout);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    if (cairo_surface_get_type(surface) != CAIRO_SURFACE_TYPE_IMAGE)
        cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    if (status == CAIRO_STATUS_SUCCESS || status == CAIRO_STATUS_WRITE_ERROR)
        return STABMAP_OK;
    return status == CAIRO_STATUS_NO_MEMORY
               ? OUT_OF_MEMORY()
               : SYSTEM_ERROR("cannot draw the figure: %s", cairo_status_to_string(status));
}

static stabmap_status write_png(struct output *output, const struct drawing *drawing, double dpi)
{
    const double width = round(drawing->layout->width * dpi / 72),
                 height = round(drawing->layout->height * dpi / 72);
    if (height > MAX_IMAGE_SIDE)
        return BAD_INPUT(
            "%s: it would be %.0f pixels tall, and the limit is %d; lower --dpi, or use more --columns",
            output->path, height, MAX_IMAGE_SIDE);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    stabmap_status status = draw_on(surface, drawing, dpi / 72);
    if (!status)
        status = png_save(output, surface, dpi, &drawing->metadata);
    cairo_surface_destroy(surface);
    return status;
}

static cairo_status_t to_output(void *output, const unsigned char *bytes, unsigned size)
{
    return output_write(output, bytes, size) ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

static stabmap_status write_pdf(struct output *output, const struct drawing *drawing)
{
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(to_output, output, drawing->layout->width,
                                                                   drawing->layout->height);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, drawing->metadata.title);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_SUBJECT, drawing->metadata.command);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_KEYWORDS, drawing->metadata.notes);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, SOFTWARE);
    const stabmap_status status = draw_on(surface, drawing, 1);
    cairo_surface_destroy(surface);
    return status;
}

static cairo_status_t to_string(void *string, const unsigned char *bytes, unsigned size)
{
    g_string_append_len(string, (const char *)bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

/* cairo has no way to write metadata or to keep cells sharp in SVG, so both are spliced into its root
 * element. */
static stabmap_status write_svg(struct output *output, const struct drawing *drawing)
{
    g_autoptr(GString) svg = g_string_new(NULL);
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(to_string, svg, drawing->layout->width, drawing->layout->height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
    const stabmap_status status = draw_on(surface, drawing, 1);
    cairo_surface_destroy(surface);
    TRY(status);
    const char *root = strstr(svg->str, "<svg"), *end = root ? strchr(root, '>') : NULL;
    if (!end)
        return SYSTEM_ERROR("%s: cairo wrote no SVG", output->path);
    g_autofree char *title = markup_escape(drawing->metadata.title),
                    *command = markup_escape(drawing->metadata.command),
                    *notes = markup_escape(drawing->metadata.notes);
    g_autofree char *extra = g_strdup_printf(
        " image-rendering=\"optimizeSpeed\" "
        "style=\"image-rendering:pixelated\">\n<title>%s</title>\n<desc>%s</desc>\n<metadata>%s</metadata",
        title, command, notes);
    g_string_insert(svg, end - svg->str, extra);
    output_write(output, svg->str, svg->len);
    return STABMAP_OK;
}

static void warn_of_style(const struct style *style, const struct layout *layout)
{
    g_autofree char *substitute = style->font ? type_substitute(style->font) : NULL;
    if (substitute)
        warn("the font '%s' is not installed, so %s stands in for it", plain_word(style->font).text,
             substitute);
    if (layout->type.size < style->font_size)
        warn("text of %g pt does not fit and leaves the panels no room, so it is set at %.2g pt; enlarge "
             "--size, or lower "
             "--font-size",
             style->font_size, layout->type.size);
    else if (layout->misfit)
        warn("text of %g pt does not fit: there is no room for %s; shorten the text, enlarge --size, or "
             "lower --font-size",
             style->font_size, layout->misfit);
}

stabmap_status image_lay_out(const struct figure *figure, struct page page, const struct layout **layout)
{
    if (!type_has_room())
        return OUT_OF_MEMORY();
    if (!type_has_fonts())
        return SYSTEM_ERROR(
            "no font was found, so no figure can be drawn; install one, such as fonts-liberation");
    struct layout *placed = POOL_NEW(figure->pool, struct layout, 1);
    layout_init(figure->pool, placed, figure, page.width, page.height);
    if (placed->height > 72 * MAX_PAGE_INCHES)
        layout_init(figure->pool, placed, figure, page.width, 72 * MAX_PAGE_INCHES);
    warn_of_style(figure->style, placed);
    *layout = placed;
    return STABMAP_OK;
}

stabmap_status image_write(struct output *output, enum format format, const struct figure *figure,
                           const struct layout *layout, double dpi, const char *command)
{
    g_autofree char *title = markup_strip(figure->title), *printable = markup_printable(command),
                    *notes = markup_strip(figure_caption(figure));
    const struct drawing drawing = {.figure = figure,
                                    .layout = layout,
                                    .metadata = {.title = title, .command = printable, .notes = notes}};
    stabmap_status status = STABMAP_OK;
    if (format == FORMAT_PNG)
        status = write_png(output, &drawing, dpi);
    else
        status = format == FORMAT_PDF ? write_pdf(output, &drawing) : write_svg(output, &drawing);
    const gunichar missing = type_take_missing();
    if (missing && !status)
        warn("no installed font has the character U+%04X, so it is drawn as a box; install one that has, or "
             "reword the text",
             missing);
    return status;
}
