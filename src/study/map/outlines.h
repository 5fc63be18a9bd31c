/* The curves that go on a map, kept in a pool. */
#pragma once

#include "base/curves.h"
#include "study/map/levels.h"

/* As trace_contours, but for its receiver: `curves` receives those of each level. */
void function_contours(Pool *pool, struct tracing tracing, const GArray **curves);

/* Where `quantity` equals `level`. */
const GArray *plane_contour(Pool *pool, const struct plane *plane, const struct window *window,
                            enum quantity quantity, double level);

/* The same for several levels, which share most of the work. */
void plane_contours(Pool *pool, const struct plane *plane, const struct window *window,
                    enum quantity quantity, const double *levels, int count, const GArray **curves);

/* Where an implicit solve is singular; the printed set's poles, if the method uses it. */
GArray *plane_poles(Pool *pool, const struct plane *plane, const struct window *window);

/* The same where an implicit rate's imaginary part is an axis, so that they are points. */
GArray *plane_pole_points(Pool *pool, const struct plane *plane, const struct window *window);

/* Where a + d + r = 0. */
const GArray *plane_neutral_line(Pool *pool, const struct plane *plane, const struct window *window);
