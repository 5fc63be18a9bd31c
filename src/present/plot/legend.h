/* The legend: each key's sample, and its text. */
#pragma once

#include "present/plot/figure.h"
#include "present/plot/text.h"

/* Draws it from (x, y) down, no wider than `width`, and returns its size. With `in_rows` it has as few rows
 * of aligned columns as fit, and otherwise one column. Text that is too long is wrapped. With `cr` NULL it
 * only measures. */
struct extent legend_draw(cairo_t *cr, const GArray *keys, struct type type, bool in_rows, double x, double y,
                          double width);
