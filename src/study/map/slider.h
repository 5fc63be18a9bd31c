/* The time steps of a page's slider, and the verdict on each listed point or eigenvalue at each of them. The
 * verdict is that of `max-dt`: rho < 1, or no spurious growth. It is worked out at the mark itself, and never
 * read from the map's cells. */
#pragma once

#include "engine/search/max_dt.h"
#include "study/map/map.h"

struct slider {
    GArray
        *steps; /* of double, rising. If dt is an axis or follows from the grid, there is one, which is NaN */
    int own;    /* the index of the first case's step */
    int opening; /* of the one that the page shows first */
    bool has_limit;
    struct limit limit; /* of all the marks together */
    /* For each step, a bit for each mark that fails, from the lowest bit up. Each step starts a new byte. */
    uint8_t *failing;
    size_t size;
};

/* Whether the field of one time step serves them all. */
bool cases_scale_with_dt(const struct cases *cases);

/* For the cases from `first` on that differ only in dt. The slider's step replaces any that a list gives. */
stabmap_status slider_make(Pool *pool, const struct map_request *request, const struct map_case *first,
                           struct slider *slider);
