/* NumPy arrays of float64, whose rows may be written in any order, from several threads. */
#pragma once

#include "io/write/output.h"

/* The shape is (ny, nx), or (layers, ny, nx) if there are several. */
void npy_write_header(struct output *output, int layers, int ny, int nx);

/* `row` counts on through the layers. False once a write has failed. */
bool npy_write_row(struct output *output, long row, const double *values, int nx);
