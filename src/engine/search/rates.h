/* A set of rates: every row of some tables, each with every point of a box. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/status.h"
#include "numerics/point/cells.h"

enum {
    MAX_TABLES = 4, /* a point list, and a spectrum for each part */
    MAX_REPRESENTATIVES = 256
};

struct rate_table {
    const struct point *rows;
    int count;
    bool gives[PARAMETERS]; /* no two tables give the same parameter */
    const int *lines;       /* in the user's file; or NULL */
    char *const *labels;    /* or NULL */
    const char *spectrum;   /* the name of its file; NULL for a point list */
    enum part part;         /* of a spectrum */
    bool of_matrix;
};

/* The time step plays no part. */
struct rates {
    struct point lo, hi; /* 0 for a parameter that a table gives */
    int states; /* of a system, from that of `lo` on, each with every row; 0 if there is just that one */
    int tables;
    struct rate_table table[MAX_TABLES];
    int representatives; /* 0 until they have been chosen */
    int64_t representative[MAX_REPRESENTATIVES];
};

/* The combinations of the tables' rows and the states; 1 if there are none. */
int64_t rates_rows(const struct rates *rates);

/* That combination, at the box's corner `lo`. */
struct point rates_row(const struct rates *rates, int64_t row);

/* Which row of one table the combination takes. */
int rates_entry(const struct rates *rates, int64_t row, int table);

static inline bool rates_vary(const struct rates *rates, enum parameter parameter)
{
    return rates->lo.of[parameter] < rates->hi.of[parameter];
}

/* Gives the rates a row for each of so many states. */
static inline void rates_take_states(struct rates *rates, int first, int count)
{
    rates->lo.of[PARAM_STATE] = rates->hi.of[PARAM_STATE] = first;
    rates->states = count > 1 ? count : 0;
    rates->representatives = 0;
}

/* Whether that part's rate is ever anything but 0. */
bool rates_use(const struct rates *rates, enum part part);

/* How many rates vary. */
int rates_ranges(const struct rates *rates);

/* Whether a table gives it. */
bool rates_list(const struct rates *rates, enum parameter parameter);

/* The least box that holds them all. */
void rates_bounds(const struct rates *rates, struct point *lo, struct point *hi);

/* Chooses rows that lie far apart on a logarithmic scale, unless that has been done. Any first few of them
 * are well spread too. This is Gonzalez's farthest-point clustering (Theoretical Computer Science 38, 1985).
 * Fails only for lack of memory. */
stabmap_status rates_choose_representatives(struct rates *rates);
