/* SUNDIALS CVODE, as code that we did not write, to check both of our integrators of the reaction. */
#pragma once

#include "engine/problem/radau.h"

/* As radau_integrate. */
enum fault cvode_integrate(const struct sites *sites, const struct substep *substep, int site, double *u);
