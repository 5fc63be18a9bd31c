/* The transport theta-method's factor against its observed growth: at a point, along a line or over a plane.
 */
#pragma once

#include "engine/problem/transport.h"
#include "study/map/layers.h"

struct transport_request {
    int count, thetas;
    struct transport cases[MAX_CASES];
    bool courant_varies, lambda_varies;
    struct window window; /* of those two */
    struct classifier classifier;
    struct levels contours;
    double band;
    bool drawn, outlined;
};

struct layers *transport_map(Pool *pool, const struct transport_request *request, const struct sink *sink);

enum {
    TRANSPORT_SAMPLES = 401
};

struct transport_line {
    int count; /* 1 if nothing varies */
    struct cell_report at[TRANSPORT_SAMPLES];
    struct counts counts;
};

/* One for each case. */
struct transport_line *transport_lines(Pool *pool, const struct transport_request *request);
