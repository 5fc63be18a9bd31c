/* The parallel scan of a window, a row at a time. Unless it is drawn, its memory does not grow with the rows.
 */
#pragma once

#include "scan/function.h"
#include "study/paint.h"

/* Receives each row: from several threads at once, or one after another if `ordered`. False stops the scan.
 */
struct sink {
    bool (*take)(const void *context, int place, const struct row *row);
    const void *context;
    bool ordered;
};

struct survey {
    struct window window;
    struct function analytic, observed; /* either may be left empty */
    bool observed_is_value;
    enum comparison comparison;
    double band;
    double bound; /* analytic values below this are good; 0 for the comparison's own */
    struct brush brush;
    uint8_t *cells;          /* to paint, or NULL */
    const struct sink *sink; /* or NULL */
    int place;               /* among the sink's layers */
};

struct findings {
    struct tally tally; /* filled if there are both functions */
    int64_t cells;
    int64_t analytic_good; /* cells whose analytic value is below 1, or neutral if it is a step's factor */
    int64_t converging, leapt; /* as seen by `watch` */
    int64_t inks[INKS];        /* cells painted; for PAINT_TEST, even if none is kept */
};

struct findings survey_run(const struct survey *survey);
void findings_merge(struct findings *into, const struct findings *from);
