/* The front problem with frozen coefficients: its rates, and the prediction that follows from them. */
#pragma once

#include "engine/model/model.h"
#include "engine/problem/pde.h"

/* The corners of the box that holds the rates: d in [-4 eps / dx^2, 0], and r between -r/4 and r/2. */
void pde_spectrum_box(const struct pde *pde, struct point *lo, struct point *hi);

/* The largest rho over the modes xi in [0, pi], each with d = -4 eps sin^2(xi / 2) / dx^2 and the imaginary
 * advection a sin(xi) / dx, and over the reaction rates. `intervals` need not be whole. */
double pde_predicted_rho(const struct pde *pde, double intervals, const struct method *method);
