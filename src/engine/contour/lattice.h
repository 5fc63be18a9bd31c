/* The grid on which engine/contour/contour.c looks for a level: regular, with more lines where features are
 * small. All its memory is scratch memory, so it exists only within scratch_run. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/peak.h"
#include "engine/contour/function.h"
#include "numerics/dense/scratch.h"

/* What is known of a node's value. Every state but the first has the bit of WANTED. */
enum node {
    INTERPOLATED = 0, /* by interpolation, far from the level */
    WANTED = 1,
    SAMPLED = 3,
    MISSED = 5 /* evaluated, and far from its interpolated value */
};

struct lattice {
    struct function function;
    double level;
    double *line[2]; /* the rising values of x, and of y */
    int count[2];
    double *value;                /* of the function, by rows; +infinity where that is not finite */
    uint8_t *node;                /* the state of each value */
    const struct lattice *coarse; /* some of the same lines, with every value sampled */
};

/* Samples the function coarsely, for any number of levels. `features` holds x's and y's, or is NULL. There
 * are about `resolution` lines each way; the window's own cells play no part. */
const struct lattice *lattice_new(const struct function *function, const struct window *window,
                                  const struct features *features, int resolution);

/* The lattice with all its values: sampled wherever the level may be near, and interpolated elsewhere. */
struct lattice lattice_for_level(const struct lattice *plain, double level);

/* Gives values to a lattice that has all the lines of `before`, and more. */
void lattice_sample_new_lines(struct lattice *lattice, const struct lattice *before);

/* The height above the level at any points, in parallel. */
void lattice_probe(const struct lattice *lattice, const double *x, const double *y, int count,
                   double *height);

static inline double lattice_height(const struct lattice *lattice, int i, int j)
{
    return lattice->value[(size_t)j * lattice->count[0] + i] - lattice->level;
}

/* Between samples, a function is taken to stray by at most this many times its second difference. */
#define TOUCH_ALLOWANCE 8

/* Whether `middle` is nearer the level than its two neighbours on the same side of it, and by enough that the
 * function may reach the level in between. */
static inline bool may_touch(double before, double middle, double after)
{
    const double up = middle < 0 ? 1 : -1;
    return peak_may_reach(up * before, up * middle, up * after, middle == 0 ? DBL_TRUE_MIN : 0,
                          TOUCH_ALLOWANCE);
}
