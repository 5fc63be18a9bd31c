/* What the public functions ask of their arguments. */
#pragma once

#include "base/status.h"
#include "scan/cells.h"

stabmap_status check_parameter(enum parameter parameter, double value);
stabmap_status check_target(double target_rho);

/* STABMAP_FIXED_POINT passes too. */
stabmap_status check_sweeps(int sweeps, int least, int most);

/* A caller's arrays, with a column for every parameter. */
struct columns {
    stabmap_column of[PARAMETERS];
    bool given[PARAMETERS];
};

/* Checks each of the values too. */
stabmap_status columns_take(struct columns *columns, const stabmap_column *given, int given_count,
                            size_t count);

static inline struct point columns_point(const struct columns *columns, size_t i)
{
    struct point point;
    for (int p = 0; p < PARAMETERS; p++)
        point.of[p] = columns->of[p].values[(ptrdiff_t)i * columns->of[p].stride];
    return point;
}

/* Gives the caller a copy to own. */
stabmap_status hand_over(const stabmap_scheme *scheme, stabmap_scheme **copy);
