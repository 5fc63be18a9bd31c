/* What the sizes of a matrix's entries say about how to find its eigenvalues. `sizes` and changes of
 * variables are as in numerics/dense/balance.h. */
#pragma once

#include "numerics/dense/balance.h"

/* How to find the eigenvalues of any function of matrices that have those entries. */
struct structure {
    int n, components;
    /* The strongly connected component of each variable. The matrices are block triangular, with a diagonal
     * block for each. Taking the blocks apart keeps rounding errors from coupling them, which would scatter
     * a defective eigenvalue. */
    int *component;
    int *size; /* of each component */
    /* The change of variables that makes opposite entries equal in size, where that helps. It makes advection
     * and diffusion on a line symmetric, which balancing does not. */
    int *exponent;
};

struct structure structure_of(const double *sizes, int n);

/* One component's diagonal block, in those variables. The matrix may consist of several n x n blocks each
 * way, such as one for each node. */
struct matrix component_block(const struct matrix *m, const struct structure *structure, int component);

/* That of a matrix which is to be taken as it is, whatever its size. */
#define ONE_COMPONENT                                                                                        \
    ((struct structure){                                                                                     \
        .n = 1, .components = 1, .component = (int[]){0}, .size = (int[]){1}, .exponent = (int[]){0}})
