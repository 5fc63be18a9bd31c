/* The exponential of a matrix and its relatives phi_k(X) = sum over i of X^i / (i + k)!. */
#pragma once

#include "numerics/dense/matrix.h"

/* Sets tail[k] = phi_k(h X) - I / k! for k = 0..top, so that tail[0] is e^(h X) - I. Leaving the first term
 * out keeps the digits of X's small eigenvalues. X may be singular or defective, and should be balanced. */
void phi_tails(const struct matrix *x, double h, int top, struct matrix *tail);

struct matrix matrix_exponential(const struct matrix *x);
