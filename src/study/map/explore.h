/* Every cell of a map by both paths, kept whole for a page to show. */
#pragma once

#include "study/map/map.h"

/* Arrays run along x, from the bottom row up. A logarithm keeps a value's side of 1 in single precision, and
 * its size however large. */
struct explored_case {
    float *logs;       /* of rho, or of the amplification */
    uint8_t *digits;   /* of that value, which rounding has left */
    uint8_t *verdicts; /* for steps, CONVERGES and DIVERGES say whether a real one grows */
    float *
        shown; /* the quantity that the map shows, if that is another; or NULL. On a log bar, its logarithm */
};

/* One for each case. Its cells are filled in once map_run has been given the recorder. */
const struct explored_case *map_explore(Pool *pool, const struct map_request *request,
                                        struct recorder *recorder);
