/* A scheme on a problem, over two of its parameters. */
#pragma once

#include "engine/contour/contour.h"
#include "engine/model/model.h"

struct plane {
    struct method method;
    struct point fixed; /* the parameters that are not axes */
    enum parameter x, y;
};

static inline bool plane_has_axis(const struct plane *plane, enum parameter parameter)
{
    return plane->x == parameter || plane->y == parameter;
}

/* Whether the model has the parameter, and it is no axis. */
static inline bool plane_fixes(const struct plane *plane, enum parameter parameter)
{
    return model_has(plane->method.model, parameter) && !plane_has_axis(plane, parameter);
}

/* Whether the parameter is anything but 0. */
static inline bool plane_uses(const struct plane *plane, enum parameter parameter)
{
    return plane_has_axis(plane, parameter) || plane->fixed.of[parameter] != 0;
}

/* The first rate that is no axis and is not 0, which gives each time step a plane of its own; or PARAMETERS.
 */
static inline enum parameter plane_fixed_rate(const struct plane *plane)
{
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (p != PARAM_DT && !plane_has_axis(plane, p) && plane->fixed.of[p] != 0)
            return p;
    return PARAMETERS;
}

static inline bool plane_is_complex(const struct plane *plane)
{
    return plane_uses(plane, PARAM_A_IM) || plane_uses(plane, PARAM_D_IM) || plane_uses(plane, PARAM_R_IM);
}

/* Whether it is the complex plane of one rate, either way round. */
static inline bool plane_is_of_one_rate(const struct plane *plane)
{
    return (is_real_part(plane->x) && plane->y == plane->x + 1) ||
           (is_real_part(plane->y) && plane->x == plane->y + 1);
}

/* That many cells each way, or fewer where a cell is expensive. */
int affordable_cells(const struct plane *plane, int wanted);

/* So many points of it. With a y_stride of 0, all share y[0]. */
struct cells plane_cells(const struct plane *plane, const double *x, const double *y, int y_stride,
                         int count);

/* Coefficients lose their signs. */
struct function plane_function(const struct plane *plane, enum quantity quantity);

/* For an analytic quantity whose sign matters. */
struct function plane_signed_function(const struct plane *plane, enum quantity quantity);

/* How far rounding can have moved an analytic quantity. */
struct function plane_error_function(const struct plane *plane, enum quantity quantity);
