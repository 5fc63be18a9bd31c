/* What the sizes of a matrix's entries say about the variables in which to work. Every function here takes
 * `sizes`, n x n numbers that are not negative, stored by rows. A change of variables is a power of two for
 * each, which is exact: entry (i, j) is multiplied by 2^(exponent[j] - exponent[i]). */
#pragma once

#include "numerics/dense/matrix.h"

/* Adds the sizes of the matrix's entries, times `weight`. */
void add_sizes(double *sizes, double weight, const struct matrix *m);

/* Osborne's balancing, which gives each variable's row and column the same norm. The diagonal counts, so a
 * triangular matrix is left alone unless a coupling is much larger than its diagonal. It changes `sizes` too.
 */
void balance(double *sizes, int n, int *exponent);

void change_variables(struct matrix *m, const int *exponent);

/* `balance` stops within a factor of a few, at a place that depends on the units that the variables came in.
 * Within a strongly connected component there is just one exact balance, and this finds it, as a unit for
 * each variable: entry (i, j) is to be multiplied by units[j] / units[i]. But a component keeps units of 1 if
 * its exact ones are far apart. That happens for advection along a line, where the exact balance would hide
 * growth that is real. `component` numbers the variables' components. It changes `sizes` too. */
void finish_balancing(double *sizes, const int *component, int n, double *units);
