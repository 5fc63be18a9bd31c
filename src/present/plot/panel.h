/* What lies inside a panel's frame: cells, curves, markers and labels. */
#pragma once

#include "present/plot/figure.h"
#include "present/plot/text.h"

void panel_draw(cairo_t *cr, const struct panel *panel, const rgb *palette, struct box frame,
                struct type type);

/* Fills a box with nx by ny sharp cells, given from the bottom row up. */
void cells_draw(cairo_t *cr, const uint8_t *cells, int nx, int ny, const rgb *palette, struct box box);
