/* The matrices that real steps of a linear system apply: its own, or those of a ring of cells. */
#pragma once

#include "numerics/system/parts.h"

struct linear_matrices {
    int rows;
    struct matrix of[PARTS];
    struct matrix tail[MAX_FORCING_SUBSTEPS + 1][MAX_FORCING_SUBSTEPS + 2]; /* see struct parts */
    struct matrix flux, face;                                               /* of Godunov's advection */
    /* Column i is the wave in variable i alone, of length 1; and `measure` takes a solution to its content of
     * each. Without a grid both are the identity. */
    struct matrix wave, measure;
};
