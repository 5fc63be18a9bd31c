/* The figures that papers quote of several schemes, and the regions that a card shows. */
#pragma once

#include "study/describe/properties.h"
#include "study/map/layers.h"

struct describe_request {
    int count;
    struct method methods[MAX_CASES];
    double margin;    /* the relative growth that intervals and angles let pass */
    const char *name; /* for its Butcher tables; or NULL */
};

/* Rounded down to three decimals, since 90 says more than a number near it. */
static inline double quoted_angle(double angle)
{
    return floor(1000 * angle) / 1000;
}

/* One for each method. */
stabmap_status describe_run(const struct describe_request *request, struct description *all);

/* For each method, a layer for the complex plane of each part. If every method treats diffusion and the
 * reaction alike, the reaction has none. */
struct layers *describe_layers(Pool *pool, const struct describe_request *request,
                               const struct description *all);
