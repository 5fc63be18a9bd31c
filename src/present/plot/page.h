/* Draws a laid-out figure, in points. */
#pragma once

#include "present/plot/layout.h"

void page_draw(cairo_t *cr, const struct figure *figure, const struct layout *layout);
