/* The matrices of a ring of cells, for numerics/empirical/linear.c. */
#pragma once

#include "numerics/empirical/linear.h"

/* Sets the rows, the matrices and the waves. */
void ring_assemble(struct linear *linear, const struct parts *parts, double theta);
