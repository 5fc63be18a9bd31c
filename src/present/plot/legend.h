/* The legend, in as few rows of aligned columns as fit. */
#pragma once

#include "present/plot/figure.h"
#include "present/plot/text.h"

/* Draws it centred in `width`, from (x, y) down, and returns its height. With `cr` NULL it only measures. */
double legend_draw(cairo_t *cr, const GArray *keys, struct type type, double x, double y, double width);
