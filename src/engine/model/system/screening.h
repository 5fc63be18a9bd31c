/* Screening: showing by a few squarings that a matrix's spectral radius is below a bound, which is much
 * quicker than finding its eigenvalues. This says where that pays, and how far it is taken. */
#pragma once

#include "numerics/dense/powers.h"

/* Whether a matrix is large enough for its powers to be cheaper than its eigenvalues. */
bool is_worth_screening(const struct matrix *m);

/* Whether single precision will do to square the matrix, if its radius only has to be told from that bound.
 */
bool may_screen_in_single_precision(const struct matrix *m, double bound);

/* The most squarings to spend on showing that a radius is below `floor`, where a criterion has that bound. */
int screening_squarings(double floor, double bound);

/* Whether the powers show that a step's own hump is too low for its transient growth to pass `most`. */
bool hump_is_cleared(struct powers *powers, double most);
