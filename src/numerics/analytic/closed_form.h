/* The analytic factors that have a formula, all for a = 0. D and R are d dt and r dt. */
#pragma once

#include "numerics/scheme/poles.h"

/* The entries of the two-substep matrix G = (gamma, delta; alpha, beta). */
enum coefficient {
    ALPHA,
    BETA,
    GAMMA,
    DELTA,
    COEFFICIENTS
};

/* Writes the scheme's closed form and returns its length: 1 (alpha, where G's one non-zero eigenvalue is
 * -alpha) for classical and constant, 4 for lobatto3 and radau2, and 0 for a scheme that has none. */
int closed_form(const stabmap_scheme *scheme, double d, double r, double factor[COEFFICIENTS]);

/* The scheme `linear` has the eigenvalues that solve x^2 - trace x + product = 0. False for any other. */
bool linear_closed_form(const stabmap_scheme *scheme, double d, double r, double *trace, double *product);

/* The set that Pazner's write-up prints for "Lobatto", misprint included. */
void printed_form(double d, double r, double factor[COEFFICIENTS]);

/* Where the printed set has its poles, in D and in R alike. */
extern const struct solves printed_solves;

/* The spectral radius of (gamma, delta; alpha, beta). */
double coefficient_radius(const double factor[COEFFICIENTS]);
