/* Additive Runge-Kutta methods as schemes. See docs/rivals.md. */
#pragma once

#include "numerics/scheme/scheme.h"

/* Refuses a row of one part's table that has no meaning. Row `stages` is b. */
stabmap_status check_tableau_row(const double *row, int stages, enum part part, int i);

/* Checks the tables, and finds their order. The scheme has no name yet. */
stabmap_status scheme_from_tableau(stabmap_scheme *scheme, const struct tableau *tableau);

/* The stages that so many sweeps make, counting y_0. */
int stages_of_sweeps(const stabmap_scheme *scheme, int sweeps);

/* Refuses sweeps that are no Runge-Kutta method, or one of more than MAX_STAGES stages. */
stabmap_status check_sweeps_are_tableau(const stabmap_scheme *scheme, int sweeps);

/* The tables of so many sweeps. `room` holds PARTS (stages + 1) stages zeros. */
struct tableau tableau_of_sweeps(const stabmap_scheme *scheme, int sweeps, double *room);
