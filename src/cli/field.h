/* Scans a window into a panel's cells and into the job's data files. */
#pragma once

#include "cli/job.h"
#include "cli/style.h"
#include "study/survey.h"

enum painting {
    PAINT_NOTHING,
    PAINT_OUTCOME,
    PAINT_VERDICT,
    PAINT_RAMP,        /* of the field's value, on the figure's bar; and disagreement, if there is any */
    PAINT_BELOW_ONE,   /* where the analytic value is */
    PAINT_TEST,        /* an analytic test against the verdict */
    PAINT_ACCUMULATED, /* where all, some or none of the layers so far are below 1 */
    PAINT_FAILURES     /* over what is there: verdicts from `least_failure` on */
};

struct field {
    struct survey survey;
    bool observed_is_value; /* which of the two goes on the ramp and into NPY */
    struct panel *panel;    /* NULL for no figure */
    enum painting painting;
    stabmap_verdict least_failure;
    bool written; /* to the data files */
    int layer;
    const char *csv_suffix; /* the columns after the numbers, starting with a comma */
};

struct field_result {
    struct findings findings;
    int64_t inks[INKS];    /* cells painted, outside the ramp; for PAINT_TEST, even without a panel */
    int64_t observed_zero; /* cells that converge, if the observed function is the verdict */
};

struct field_result field_scan(struct job *job, const struct field *field);

/* Adds the inks and the tally. */
void field_result_add(struct field_result *sum, const struct field_result *result);

/* Starts the NPY files and the CSV files, whose columns are x, y, analytic and observed value, and the
 * suffix. */
void field_start_files(struct job *job, int layers, const struct window *window, const char *csv_header);
