/* A linear system as the operators of the general stepper, for several vectors at once. */
#pragma once

#include "numerics/empirical/linear_matrices.h"
#include "numerics/scheme/poles.h"
#include "numerics/stepper/stepper.h"
#include "numerics/system/parts.h"

/* A solution is a matrix with a column for each vector: all its real parts, and then any imaginary ones. It
 * lives in scratch memory, and keeps its factorisations there, so none may be released while it is in use. */
struct linear {
    struct operators operators;
    const stabmap_scheme *scheme;
    int vectors;
    bool is_complex;
    struct linear_matrices matrices;
    struct solves solves;
    struct matrix inverse[MAX_POLES];
    struct matrix spare;
    bool singular;
};

/* On a grid this is a short ring of cells, with the stencils' weights. What leaves one end comes in at the
 * other, shifted in phase as it would be on a long periodic grid that held the wave `theta`. */
void linear_start(struct linear *linear, const stabmap_scheme *scheme, const struct parts *parts,
                  double theta, int vectors);

/* Sets a solution to the waves with these amplitudes, of n rows; and finds a solution's amplitudes. */
void linear_put(const struct linear *linear, const struct matrix *amplitudes, double *y);
struct matrix linear_get(const struct linear *linear, const double *y);
