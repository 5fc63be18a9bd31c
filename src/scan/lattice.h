/* The grid on which scan/contour.c looks for a level: regular, with more lines where features are small. */
#pragma once

#include <math.h>
#include <stdbool.h>

#include "base/pool.h"
#include "scan/function.h"

struct lattice {
    struct function function;
    double level;
    double *line[2]; /* the rising values of x, and of y */
    int count[2];
    double *value; /* of the function, by rows; +infinity where that is not finite */
};

/* Samples the function, for any number of levels. `features` holds x's and y's, or is NULL. There are about
 * `resolution` lines each way; the window's own cells play no part. */
const struct lattice *lattice_new(Pool *pool, const struct function *function, const struct window *window,
                                  const struct features *features, int resolution);

/* The same lattice, with lines through the islands that it would miss at this level. */
struct lattice lattice_for_level(Pool *pool, const struct lattice *plain, double level);

/* The height above the level at any points, in parallel. */
void lattice_probe(const struct lattice *lattice, const double *x, const double *y, int count,
                   double *height);

static inline double lattice_height(const struct lattice *lattice, int i, int j)
{
    return lattice->value[(size_t)j * lattice->count[0] + i] - lattice->level;
}

/* Whether `middle` is nearer the level than its two neighbours on the same side of it, and by enough that the
 * function may reach the level in between. */
static inline bool may_touch(double before, double middle, double after)
{
    if (middle < 0)
        return before < middle && after <= middle && 8 * (2 * middle - before - after) > -middle;
    return before > middle && after >= middle && 8 * (before + after - 2 * middle) > middle;
}
