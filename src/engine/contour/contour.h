/* Level curves of a function, by root finding on the function itself. docs/method.md describes the search. */
#pragma once

#include "base/curves.h"
#include "engine/contour/lattice.h"

/* The curves on which the function equals `level`, with lower values to their left. Values that are not
 * finite count as above it, but no curve is drawn along their edge, or where a pole changes sign. */
GArray *contour(Pool *pool, const struct lattice *lattice, double level);
