/* The parallel scan of a window, a row at a time. Unless it is drawn, its memory does not grow with the rows.
 */
#pragma once

#include "engine/contour/function.h"
#include "study/map/classify.h"

/* Receives each row: from several threads at once, or one after another if `ordered`. False stops the scan.
 */
struct sink {
    bool (*take)(const void *context, int place, const struct row *row);
    const void *context;
    bool ordered;
};

struct raster;

/* Also receives each row, but never in order, so it may take long. */
struct recorder {
    void (*record)(const void *context, const struct raster *raster, const struct row *row);
    const void *context;
};

struct raster {
    struct window window;
    struct function analytic, observed; /* either may be left empty */
    /* If the analytic function is infinite at ordinary cells too, one that is so only where it is undefined.
     */
    struct function undefined_where;
    struct function
        analytic_error; /* for COMPARE_VALUE, if rounding can cost the analytic value its digits */
    bool observed_is_value;
    enum comparison comparison;
    double band;
    double bound; /* analytic values below this are good; 0 for the comparison's own */
    struct classifier classifier;
    uint8_t *cells;           /* to receive each cell's class, or NULL */
    const struct sink *sink;  /* or NULL */
    struct recorder recorder; /* may be left empty */
    int place;                /* among the sink's layers */
};

struct counts {
    struct tally tally; /* filled if there are both functions */
    int64_t cells;
    int64_t analytic_good; /* cells whose analytic value is below 1, or neutral if it is a step's factor */
    int64_t undefined;     /* cells on a pole or past overflow, which count as neither good nor converging */
    int64_t converging, squared; /* as seen by `observe_row` */
    int64_t classes[CLASSES];    /* cells of each class; for CLASSIFY_TEST, even if none is kept */
};

/* False if memory ran out. */
bool raster_scan(const struct raster *raster, struct counts *counts);
void counts_merge(struct counts *into, const struct counts *from);
