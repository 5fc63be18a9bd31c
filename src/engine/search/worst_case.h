/* How badly a criterion is met at one time step, at the worst of a set of rates. Each function fails only for
 * lack of memory, or if it is interrupted. */
#pragma once

#include "engine/search/grid.h"
#include "engine/search/local_search.h"

/* How hard to look. Each level includes the one before. */
enum effort {
    /* A grid over the ranges. Of long tables only the representatives get one, if those have been chosen, and
     * every row is then tried at the worst places that they show. For an expensive model this is only a
     * sketch. */
    REPRESENTATIVE_ROWS,
    EVERY_ROW,    /* gets a grid */
    RANDOM_STARTS /* as well, which a wide box of many ranges needs */
};

enum {
    MAXIMA_OF_A_GRID = 12
};

struct maxima {
    int count;
    struct candidate at[2 * MAXIMA_OF_A_GRID];
    bool overflowed; /* some sample did */
};

/* Local searches from the highest peaks of a grid and, for growth, of a second grid beside a + d + r = 0.
 * Those that cannot reach their grid's highest sample are left unfinished. */
stabmap_status local_maxima(const struct criterion *criterion, const struct rates *rates, double dt,
                            enum effort effort, struct maxima *maxima);

struct worst {
    /* On the scale of criterion_level. Infinite if the rates hold a pole, or overflow. */
    double value;
    struct point at;
    int64_t row;
};

/* `hint`, unless NULL, is a point that was bad at another step, and gets a local search of its own. */
stabmap_status worst_at(const struct criterion *criterion, const struct rates *rates, double dt,
                        enum effort effort, const struct candidate *hint, struct worst *worst);

/* The same over every time step up to dt_hi, starting from the highest point that is known. */
stabmap_status worst_ever(const struct criterion *criterion, const struct rates *rates, double dt_hi,
                          struct candidate start, struct worst *worst);
