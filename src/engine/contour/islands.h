/* Closed curves so small that they lie between a lattice's nodes. */
#pragma once

#include "engine/contour/lattice.h"

/* The same lattice, with more lines through each island. */
struct lattice with_islands(const struct lattice *lattice);
