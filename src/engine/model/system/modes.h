/* A system's quantity at many waves or steps at once, with a value for each of its modes. A search that saw
 * only the largest eigenvalue would see a plateau wherever a variable is conserved, and no sign of a mode
 * that rises beneath it. Only within scratch_run. */
#pragma once

#include "engine/model/model.h"
#include "numerics/system/parts.h"

/* One wave at one step, and where its values go. */
struct mode_cell {
    const struct parts *parts; /* with their tails, unless is_scalar_problem */
    double theta;
    double exponent; /* of the exact amplification; only for QUANTITY_GROWTH, unless is_scalar_problem */
    double *values;
};

/* Whether the system is n scalar problems, which the vector kernels take faster, and with more digits. */
bool is_scalar_problem(const struct method *method, const struct request *request);

/* See struct model_type. */
int count_modes(const struct method *method, const struct request *request);

/* The cells are of one state. `units` are those of parts_units, if the request bounds transient growth. */
void find_modes(const struct method *method, const struct request *request, const double *units,
                const struct mode_cell *cells, int count);

/* So many steps at each of so many waves. */
struct tile {
    int steps, waves;
};

/* The part of `all` that is best given to find_modes at once. It fills the lanes, but leaves work for the
 * other threads. */
struct tile tile_for_a_thread(const struct method *method, const struct request *request, struct tile all);

/* Fills in the waves' exponents and discriminants. */
void find_exact_waves(const struct method *method, const struct parts *parts, struct wave *waves, int count);
