/* Lines and markers. `scale` is the text size over its usual 10 points. */
#pragma once

#include <cairo.h>

#include "present/plot/figure.h"

void set_colour(cairo_t *cr, rgb colour);

/* Adds a line to the path, less the vertices that would not move it visibly. */
void add_polyline(cairo_t *cr, const struct vertex *at, size_t count);

/* Strokes the current path. */
void stroke_with(cairo_t *cr, struct pen pen, double scale);

void draw_marker(cairo_t *cr, struct pen pen, double scale, double x, double y);

/* For frames and ticks. */
#define RULE_PEN ((struct pen){.width = 0.6})
