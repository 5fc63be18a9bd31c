#include "io/write/png.h"

#include <glib.h>
#include <math.h>
#include <png.h>
#include <stdint.h>

static void on_write(png_structp png, png_bytep bytes, size_t size)
{
    output_write(png_get_io_ptr(png), bytes, size);
}

static void on_flush(png_structp png)
{
    (void)png;
}

static void on_error(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static void describe(png_structp png, png_infop info, double dpi, const struct metadata *metadata)
{
    char keys[4][12] = {"Title", "Comment", "Software", "Description"}, software[] = SOFTWARE;
    char *values[] = {metadata->title, metadata->command, software, metadata->notes};
    for (int i = 0; i < COUNT(values); i++) {
        const png_text text = {.compression = g_str_is_ascii(values[i]) ? PNG_TEXT_COMPRESSION_NONE
                                                                        : PNG_ITXT_COMPRESSION_NONE,
                               .key = keys[i],
                               .text = values[i]};
        png_set_text(png, info, &text, 1);
    }
    const png_uint_32 per_metre = (png_uint_32)lround(dpi / 0.0254);
    png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
}

static void write_pixels(png_structp png, png_infop info, cairo_surface_t *image, png_bytep row)
{
    const int width = cairo_image_surface_get_width(image), height = cairo_image_surface_get_height(image);
    png_set_IHDR(png, info, width, height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* Maps are runs of equal pixels, for which filters and deep searches cost much and gain little. */
    png_set_compression_level(png, 1);
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_write_info(png, info);
    cairo_surface_flush(image);
    for (int j = 0; j < height; j++) {
        const uint32_t *pixels = (const uint32_t *)(cairo_image_surface_get_data(image) +
                                                    (size_t)j * cairo_image_surface_get_stride(image));
        for (size_t i = 0; i < (size_t)width; i++) {
            row[3 * i] = (png_byte)(pixels[i] >> 16);
            row[3 * i + 1] = (png_byte)(pixels[i] >> 8);
            row[3 * i + 2] = (png_byte)pixels[i];
        }
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
}

static bool encode(png_structp png, png_infop info, cairo_surface_t *image, png_bytep row, double dpi,
                   const struct metadata *metadata)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    describe(png, info, dpi, metadata);
    write_pixels(png, info, image, row);
    return true;
}

stabmap_status png_save(struct output *output, cairo_surface_t *image, double dpi,
                        const struct metadata *metadata)
{
    g_autofree png_bytep row = g_malloc_n(cairo_image_surface_get_width(image), 3);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, NULL);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (info)
        png_set_write_fn(png, output, on_write, on_flush);
    const bool written = info && encode(png, info, image, row, dpi, metadata);
    png_destroy_write_struct(&png, &info);
    return written ? STABMAP_OK : OUT_OF_MEMORY();
}
