/* Polylines, as a GArray of vertices in which a NaN vertex ends each line. */
#pragma once

#include <math.h>
#include <stdbool.h>

#include "base/pool.h"
#include "base/vertex.h"

static inline GArray *curves_new(Pool *pool)
{
    return pool_array(pool, sizeof(struct vertex));
}

static inline void curves_add(GArray *curves, double x, double y)
{
    const struct vertex vertex = {x, y};
    g_array_append_val(curves, vertex);
}

static inline void curves_break(GArray *curves)
{
    curves_add(curves, NAN, NAN);
}

static inline struct vertex curves_at(const GArray *curves, unsigned i)
{
    return g_array_index(curves, struct vertex, i);
}
