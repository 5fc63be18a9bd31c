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

/* How to find the eigenvalues of any function of matrices that have those entries. */
struct structure {
    int n, components;
    /* The strongly connected component of each variable. The matrices are block triangular, with a diagonal
     * block for each. Taking the blocks apart keeps rounding errors from coupling them, which would scatter
     * a defective eigenvalue. */
    int *component;
    /* The change of variables that makes opposite entries equal in size, where that helps. It makes advection
     * and diffusion on a line symmetric, which balancing does not. */
    int *exponent;
};

struct structure structure_of(const double *sizes, int n);

/* One component's diagonal block, in those variables. The matrix may consist of several n x n blocks each
 * way, such as one for each node. */
struct matrix component_block(const struct matrix *m, const struct structure *structure, int component);
