/* A function on a window of the plane: all that scans and contours know of what they examine. */
#pragma once

#include "base/axis.h"

struct function {
    /* Safe to call from several threads. With a y_stride of 0, all points share y[0]. */
    void (*at)(const struct function *self, const double *x, const double *y, int y_stride, int count,
               double *out);
    const void *context;
    int which; /* of the context's quantities */
};

struct window {
    struct axis x, y;
    int nx, ny; /* cells, sampled at their centres */
};
