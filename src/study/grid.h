/* The places at which a box of rates is sampled. docs/method.md gives the reasons. */
#pragma once

#include "study/rates.h"

enum {
    MAX_LINES = 256
};

/* A tensor grid over the parameters that vary. Its cells are numbered with the first side running fastest. */
struct grid {
    const struct rates *rates;
    int sides, size;
    bool neutral;
    struct side {
        enum parameter parameter;
        bool is_sum; /* its lines are values of a + d + r, which this parameter makes up as far as it can */
        int count;
        double line[MAX_LINES];
    } side[PARAMETERS];
};

/* The corners alone. */
void grid_of_corners(struct grid *grid, const struct rates *rates);

/* Lines that are evenly spaced and that halve towards zero, as finely as time steps up to `reach` can tell
 * apart, and thinned to about `budget` cells. With `neutral`, they hug a + d + r = 0 instead; that gives no
 * cells if the box does not reach it. With `outer`, only the cells of grid_is_outer count. */
void grid_lay(struct grid *grid, const struct rates *rates, double reach, int budget, bool neutral,
              bool outer);

/* A cell's line on one side. */
int grid_index(const struct grid *grid, int cell, int side);

void grid_coordinates(const struct grid *grid, int cell, double at[PARAMETERS]);

/* The rates at those coordinates, for a row from rates_row. */
struct point grid_point(const struct grid *grid, struct point row, const double at[PARAMETERS]);

/* Whether no larger multiple of these rates is in the box. Otherwise they are a slower copy of some that are.
 * A complex rate must also be on the edge of its rectangle, since log rho and the log of the amplification
 * are subharmonic in it.
 */
bool grid_is_outer(const struct grid *grid, const struct point *point);

/* Whether the cell's value is a local maximum. Of equal neighbours, only the first counts. */
bool grid_is_peak(const struct grid *grid, const double *values, int cell);
