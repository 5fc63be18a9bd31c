/* The parallel scan of a window, a row at a time. Its memory does not grow with the number of rows. */
#pragma once

#include "scan/function.h"
#include "study/agreement.h"

struct row {
    int j;
    const double *x;
    double y;
    const double *analytic, *observed; /* NULL without that function */
    const uint8_t *outcome;            /* NULL unless there are both */
};

struct survey {
    struct window window;
    struct function analytic, observed; /* either may be left empty */
    enum comparison comparison;
    double band;
    /* Receives each row: from several threads at once, or one after another if `ordered`. False stops the
     * scan. */
    bool (*take)(void *context, const struct row *row);
    void *context;
    bool ordered;
};

struct findings {
    struct tally tally;    /* filled if there are both functions */
    int64_t analytic_good; /* cells whose analytic value is below 1, or neutral if it is a step's factor */
};

struct findings survey_run(const struct survey *survey);
