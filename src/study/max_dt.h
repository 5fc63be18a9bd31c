/* The largest time step such that it and every smaller one meet a criterion, over a box or a list of rates.
 * docs/method.md describes the search. The result does not depend on the number of threads. */
#pragma once

#include "study/ray.h"

struct limit {
    double dt;          /* infinite if none was found */
    double searched_to; /* the largest step that would have been tried */
    struct point at;    /* the limiting rates, with dt */
    int index;          /* of those in a list */
};

enum {
    MAX_BOX_LINES = 96
};

/* The values of one rate at which a box is sampled: evenly spaced, and halving towards zero. */
int box_lines(double lo, double hi, double lines[MAX_BOX_LINES]);

/* `lo` and `hi` differ at most in d and r. */
struct limit max_dt_of_box(const struct criterion *criterion, const struct point *lo, const struct point *hi);

struct limit max_dt_of_list(const struct criterion *criterion, const struct point *points, int count);
