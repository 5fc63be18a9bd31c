#pragma once

enum {
    MAX_PHI = 10
};

/* phi[k] = sum over i of x^i / (i + k)!, for k = 0..top, with 1 <= top <= MAX_PHI.
 * Good to a few units in the last place for every real x; infinite past x = 709.78. */
void phi_functions(double x, int top, double phi[MAX_PHI + 1]);
