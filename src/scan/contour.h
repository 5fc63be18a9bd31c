/* Level curves of a function, by root finding on the function itself. docs/method.md describes the search. */
#pragma once

#include "base/curves.h"
#include "scan/function.h"

/* The curves on which the function equals `level`, with lower values to their left. Values that are not
 * finite count as above it, but no curve is drawn along their edge, or where a pole changes sign. `features`
 * holds x's and y's, or is NULL. The search grid has about `resolution` lines each way; the window's own
 * cells play no part. */
GArray *contour(Pool *pool, const struct function *function, const struct window *window,
                const struct features *features, double level, int resolution);
