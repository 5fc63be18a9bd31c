/* The observed path takes the user's numbers for itself, so that a slip in taking them shows as a
 * disagreement with the analytic path. */
#pragma once

#include "numerics/system/parts.h"

/* Like parts_at, and with the tails. */
void own_parts_at(const struct system *system, const stabmap_scheme *scheme, const struct point *point,
                  struct parts *parts);
