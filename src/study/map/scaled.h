/* Where one axis is a rate and the other is dt, the poles are hyperbolas, and a lattice cannot crowd its
 * lines beside them. In the plane of rate times dt and dt they are straight, so curves are traced there and
 * brought back. */
#pragma once

#include "engine/contour/contour.h"

struct scaled_plane {
    const struct function *plain;
    const struct window *window; /* the plain one */
    bool rate_is_x;
};

/* The least window of the scaled plane that covers the plain one. `crowding` receives how many times as many
 * lines it needs to be as fine. */
struct window scaled_window(const struct scaled_plane *plane, double *crowding);

/* It refers to the plane. */
struct function scaled_function(const struct scaled_plane *plane);

/* Those parts of the curves that lie in the plain window, in its coordinates. Only within scratch_run. */
struct polylines unscaled_curves(const struct scaled_plane *plane, struct polylines curves);
