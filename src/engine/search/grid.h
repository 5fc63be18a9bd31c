/* The places at which a box of rates is sampled at one time step. docs/method.md gives the reasons. */
#pragma once

#include "engine/search/criterion.h"
#include "engine/search/rates.h"

enum {
    MAX_LINES = 256
};

/* A tensor grid over the parameters that vary. Its cells are numbered with the first side running fastest. */
struct grid {
    const struct rates *rates;
    int sides, size;
    bool moves_to_neutral; /* each cell is to be taken through move_to_neutral, from this part on */
    enum part neutral_part;
    struct side {
        enum parameter parameter;
        bool is_sum; /* its lines are values of a + d + r, which this parameter makes up as far as it can */
        int count;
        double line[MAX_LINES];
    } side[RATE_PARAMETERS];
};

/* The ends of each range alone, and 0 where an imaginary part passes through it. */
void grid_of_vertices(struct grid *grid, const struct rates *rates);

/* Lines that are evenly spaced and lines that halve towards zero, as finely as matters at this time step,
 * thinned to about `budget` cells. With `neutral` they lie close to a + d + r = 0 instead, and there are no
 * cells if the box does not reach that plane. */
void grid_lay(struct grid *grid, const struct rates *rates, double dt, int budget, bool neutral);

/* The rates of a cell, with that row of the tables. */
struct point grid_point(const struct grid *grid, int64_t row, int cell);

/* Whether the cell's value is a local maximum. Of equal neighbours, only the first counts. */
bool grid_is_peak(const struct grid *grid, const struct evaluation *found, int cell);
