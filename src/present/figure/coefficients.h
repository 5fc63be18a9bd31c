/* --show coefficients: each entry of the 2 x 2 sweep matrix, the test that all are below 1, and the truth. */
#pragma once

#include "present/figure/layers.h"

void draw_coefficients(struct figure *figure, const struct layers *layers, const struct captions *captions);
