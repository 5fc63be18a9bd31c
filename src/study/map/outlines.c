#include "study/map/outlines.h"

#include "study/map/solves.h"

enum {
    GUIDE_RESOLUTION = 100 /* for poles and the neutral line, which have no fine structure */
};

static void append_to_level(void *levels, int k, struct polylines curves)
{
    g_array_append_vals(((GArray **)levels)[k], curves.at, (unsigned)curves.count);
}

static struct receiver keeper(Pool *pool, int count, const GArray **curves)
{
    GArray **levels = POOL_NEW(pool, GArray *, count);
    for (int k = 0; k < count; k++)
        curves[k] = levels[k] = curves_new(pool);
    return (struct receiver){append_to_level, levels};
}

void function_contours(Pool *pool, struct tracing tracing, const GArray **curves)
{
    tracing.receiver = keeper(pool, tracing.count, curves);
    if (!trace_contours(tracing))
        g_error("no memory to trace curves in");
}

void plane_contours(Pool *pool, const struct plane *plane, const struct window *window,
                    enum quantity quantity, const double *levels, int count, const GArray **curves)
{
    if (!plane_trace(plane, window, quantity, levels, count, keeper(pool, count, curves)))
        g_error("no memory to trace curves in");
}

static const GArray *guide_line(Pool *pool, const struct function *function, const struct window *window,
                                double level)
{
    const GArray *curves = NULL;
    function_contours(pool,
                      (struct tracing){.function = function,
                                       .window = window,
                                       .resolution = GUIDE_RESOLUTION,
                                       .levels = &level,
                                       .count = 1},
                      &curves);
    return curves;
}

const GArray *plane_contour(Pool *pool, const struct plane *plane, const struct window *window,
                            enum quantity quantity, double level)
{
    const GArray *curves = NULL;
    plane_contours(pool, plane, window, quantity, &level, 1, &curves);
    return curves;
}

struct pole_function {
    const struct plane *plane;
    struct solve solve;
};

static void solved_part_at(const struct function *self, const double *x, const double *y, int y_stride,
                           int count, double *out)
{
    const struct pole_function *pole = self->context;
    const struct cells cells = plane_cells(pole->plane, x, y, y_stride, count);
    for (int i = 0; i < count; i++) {
        const struct point point = cell_point(&cells, i);
        out[i] = solved_part(pole->solve, &point, false);
    }
}

GArray *plane_poles(Pool *pool, const struct plane *plane, const struct window *window)
{
    const struct solves solves = solves_of(plane);
    struct point unit_step = plane->fixed;
    unit_step.of[PARAM_DT] = 1;
    GArray *all = curves_new(pool);
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++) {
        if (depends_on(*solve, plane->x, true) || depends_on(*solve, plane->y, true) ||
            solved_part(*solve, &unit_step, true) != 0)
            continue;
        g_autoptr(Pool) scratch = pool_new();
        const struct function function = {.at = solved_part_at,
                                          .context = &(struct pole_function){plane, *solve}};
        const GArray *curves = guide_line(scratch, &function, window, 1);
        g_array_append_vals(all, curves->data, curves->len);
    }
    return all;
}

GArray *plane_pole_points(Pool *pool, const struct plane *plane, const struct window *window)
{
    const struct solves solves = solves_of(plane);
    GArray *points = curves_new(pool);
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++) {
        /* One axis must make the imaginary part 0, and the other the real part 1. */
        const bool x_is_imaginary = depends_on(*solve, plane->x, true);
        const enum parameter imaginary = x_is_imaginary ? plane->x : plane->y,
                             real = x_is_imaginary ? plane->y : plane->x;
        if (!depends_on(*solve, imaginary, true) || !depends_on(*solve, real, false))
            continue;
        const double re = solve_for(plane, *solve, real, false, 1),
                     im = solve_for(plane, *solve, imaginary, true, 0);
        const struct vertex pole = x_is_imaginary ? (struct vertex){im, re} : (struct vertex){re, im};
        if (window_holds(window, pole.x, pole.y))
            curves_add(points, pole.x, pole.y);
    }
    return points;
}

static void growth_rate_at(const struct function *self, const double *x, const double *y, int y_stride,
                           int count, double *out)
{
    const struct cells cells = plane_cells(self->context, x, y, y_stride, count);
    for (int i = 0; i < count; i++) {
        const struct point point = cell_point(&cells, i);
        out[i] = growth_rate(&point);
    }
}

const GArray *plane_neutral_line(Pool *pool, const struct plane *plane, const struct window *window)
{
    const struct function function = {.at = growth_rate_at, .context = plane};
    return guide_line(pool, &function, window, 0);
}
