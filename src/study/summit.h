/* The highest cells of a grid, and the local maxima of a criterion's excess that lie above them. */
#pragma once

#include "study/criterion.h"
#include "study/grid.h"

enum {
    MAX_SUMMITS = 12
};

struct summit {
    double excess;
    int64_t row;
    int cell;
    struct point point; /* with dt */
};

/* Highest first. */
struct summits {
    int count;
    struct summit at[MAX_SUMMITS];
};

/* Takes in the peaks among one row's cells. `dt` holds each cell's time step, with that stride. */
void summits_add(struct summits *summits, const struct grid *grid, int64_t row, const double *excess,
                 const double *dt, int dt_stride);

/* Moves each uphill, in parallel, by a compass search (Kolda, Lewis and Torczon, SIAM Review 45, 2003). The
 * time step moves too, up to `reach`, unless that is 0. One that cannot rise to `level` is given up. */
void summits_climb(struct summits *summits, const struct criterion *criterion, const struct grid *grid,
                   double reach, double level);
