/* The matrices of a ring of cells, for numerics/empirical/linear.c. */
#pragma once

#include "numerics/empirical/linear_matrices.h"

/* Sets the rows, the matrices and the waves. */
void ring_assemble(struct linear_matrices *ring, const stabmap_scheme *scheme, const struct parts *parts,
                   double theta);
