/* A figure as a PNG, PDF or SVG file. */
#pragma once

#include "io/write/output.h"
#include "present/plot/layout.h"

struct page {
    double width, height; /* in points; a height of 0 follows from the figure */
    double dpi;
};

/* Places the figure's parts on its page, once for all its images. */
stabmap_status image_lay_out(const struct figure *figure, struct page page, const struct layout **layout);

/* `command` remakes the image, and goes into its metadata. A failed write is left in the output. */
stabmap_status image_write(struct output *output, enum format format, const struct figure *figure,
                           const struct layout *layout, double dpi, const char *command);
