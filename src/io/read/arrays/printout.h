/* Numbers as programs print them, taken apart into rows of cells. What they mean is left to
 * io/read/spectrum_text.c and to printout_array. */
#pragma once

#include <complex.h>
#include <stdbool.h>

#include "io/read/arrays/array.h"

struct cell {
    double complex value;
    enum {
        CELL_WHOLE, /* written without a point or an exponent */
        CELL_REAL,
        CELL_COMPLEX,
        CELL_TEXT
    } kind;
};

struct printed_row {
    int line, first, count; /* among the cells */
};

struct printout {
    GArray *cells, *rows;
    GPtrArray *headings;        /* the titles and comments above the first row */
    char delimiter;             /* of the last row of several real numbers */
    bool is_list;               /* one list that runs on from line to line, as in one pair of brackets */
    bool is_matrix;             /* semicolons in brackets separate its rows */
    bool is_stack;              /* its brackets go three deep */
    int matrices;               /* the brackets of the second level, if so */
    bool is_series;             /* pandas has printed it, so an index stands before each value */
    bool commas_may_be_decimal; /* every row is like 12,5 */
    double scale;               /* MATLAB's common factor */
};

/* Overwrites the text, and keeps pointers into it. */
stabmap_status printout_parse(Pool *pool, const char *name, char *text, struct printout *printout);

/* All its numbers as one array, without the row and column of labels that pandas and spreadsheets add. */
stabmap_status printout_array(Pool *pool, const char *name, const struct printout *printout,
                              struct array *array);
