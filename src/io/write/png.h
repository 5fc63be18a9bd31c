#pragma once

#include <cairo.h>

#include "io/write/output.h"

#define SOFTWARE "stabmap " STABMAP_VERSION

/* Plain UTF-8. */
struct metadata {
    char *title, *command, *notes;
};

/* The bytes depend only on the arguments. A failed write is left in the output. */
stabmap_status png_save(struct output *output, cairo_surface_t *image, double dpi,
                        const struct metadata *metadata);
