/* --show coefficients: each entry of the 2 x 2 sweep matrix, the test that all are below 1, and the truth. */
#pragma once

#include "figure/atlas.h"

void draw_coefficients(struct figure *figure, const struct atlas *atlas, const struct captions *captions);
