#pragma once

#include <complex.h>

enum {
    MAX_PHI = 10
};

/* phi[k] = sum over i of x^i / (i + k)!, for k = 0..top, with 1 <= top <= MAX_PHI.
 * Good to a few units in the last place for every real x; infinite past x = 709.78. */
void phi_functions(double x, int top, double phi[MAX_PHI + 1]);

/* The same for any complex x, with errors of that size against the largest terms. */
void complex_phi_functions(double complex x, int top, double complex phi[MAX_PHI + 1]);
