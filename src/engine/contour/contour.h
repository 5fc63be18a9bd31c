/* Level curves of a function, by root finding on the function itself. docs/method.md describes the search. */
#pragma once

#include "base/vertex.h"
#include "engine/contour/lattice.h"

struct polylines {
    struct vertex *at;
    int count;
};

/* Takes the curves of level k, which last only as long as the call. It may take scratch memory. */
struct receiver {
    void (*take)(void *context, int k, struct polylines curves);
    void *context;
};

struct tracing {
    const struct function *function;
    const struct window *window;
    const struct features *features; /* these two as for lattice_new */
    int resolution;
    const double *levels; /* which share most of the work */
    int count;
    struct receiver receiver;
};

/* Finds the curves on which the function equals each level, with lower values to their left. Values that are
 * not finite count as above it, but no curve is drawn along their edge, or where a pole changes sign. False
 * if memory ran out. */
bool trace_contours(struct tracing tracing);
