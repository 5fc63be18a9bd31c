/* The parameters of the test problem, at one point or at many. */
#pragma once

#include <stddef.h>

/* In the order in which they claim the x axis. */
enum parameter {
    PARAM_D,
    PARAM_A,
    PARAM_A_IM,
    PARAM_DT,
    PARAM_R,
    PARAMETERS
};

struct point {
    double of[PARAMETERS];
};

/* A view of `count` points. A stride of 0 holds a parameter fixed. */
struct cells {
    const double *of[PARAMETERS];
    int stride[PARAMETERS];
    int count;
};

static inline double cell_value(const struct cells *cells, enum parameter parameter, int i)
{
    return cells->of[parameter][(ptrdiff_t)i * cells->stride[parameter]];
}

static inline struct cells cells_of_points(const struct point *points, int count)
{
    struct cells cells = {.count = count};
    for (int p = 0; p < PARAMETERS; p++) {
        cells.of[p] = &points->of[p];
        cells.stride[p] = PARAMETERS;
    }
    return cells;
}

/* One point, repeated `count` times. */
static inline struct cells cells_around(const struct point *point, int count)
{
    struct cells cells = {.count = count};
    for (int p = 0; p < PARAMETERS; p++)
        cells.of[p] = &point->of[p];
    return cells;
}

static inline void cells_vary(struct cells *cells, enum parameter parameter, const double *values)
{
    cells->of[parameter] = values;
    cells->stride[parameter] = 1;
}
