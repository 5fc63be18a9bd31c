/* A figure as a PNG, PDF or SVG file. */
#pragma once

#include "io/output.h"
#include "plot/figure.h"

struct page {
    double width, height; /* in points; a height of 0 follows from the figure */
    double dpi;
};

/* `command` remakes the image, and goes into its metadata. A failed write is left in the output. */
stabmap_status image_write(struct output *output, enum format format, const struct figure *figure,
                           struct page page, const char *command);
