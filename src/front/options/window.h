/* The options that lay out a map: its axes, its grid and its contours. */
#pragma once

#include "front/options/values.h"
#include "io/write/output.h"
#include "study/map/layers.h"

static inline bool wants_image(const struct options *options)
{
    return options->formats & IMAGE_FORMATS;
}

/* Completes an axis from its range. `option` is OPT_X_SCALE or OPT_Y_SCALE; axis->scale holds the default. */
stabmap_status read_axis(struct options *options, enum option option, double lo, double hi,
                         struct axis *axis);

/* --grid, or `usual` cells each way. */
stabmap_status read_grid(struct options *options, int usual, struct window *window);

stabmap_status read_contours(struct options *options, struct levels *levels);
