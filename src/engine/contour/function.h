/* A function on a window of the plane: all that scans and contours know of what they examine. */
#pragma once

#include <stdbool.h>

#include "base/axis.h"
#include "numerics/scheme/poles.h"

struct observation;

/* It has `at`, or else `observe_row`, which really iterates along a row. Both are safe to call from several
 * threads. */
struct function {
    /* With a y_stride of 0, all points share y[0]. */
    void (*at)(const struct function *self, const double *x, const double *y, int y_stride, int count,
               double *out);
    const void *context;
    int quantity; /* among those that the context has */
    void (*observe_row)(const struct function *self, const double *x, double y, int count,
                        struct observation *out);
};

struct window {
    struct axis x, y;
    int nx, ny; /* cells, sampled at their centres */
};

static inline bool window_holds(const struct window *window, double x, double y)
{
    return fabs(axis_position(&window->x, x) - 0.5) < 0.5 + 1e-9 &&
           fabs(axis_position(&window->y, y) - 0.5) < 0.5 + 1e-9;
}

enum {
    MAX_FEATURES = MAX_POLES + 1
};

/* Values along an axis beside which the function may turn arbitrarily fast: poles, and zero. */
struct features {
    double at[MAX_FEATURES];
    int count;
    bool crowded; /* strips run side by side towards each pole, and need more lines to part them */
};
