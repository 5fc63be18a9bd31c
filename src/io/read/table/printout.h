/* Numbers as people and programs write them, taken apart into rows of cells. table.c says what those are. */
#pragma once

#include "io/read/table/header.h"

enum cell_kind {
    CELL_WHOLE, /* written without a point or an exponent */
    CELL_REAL,
    CELL_COMPLEX,
    CELL_TEXT /* or empty */
};

struct cell {
    const char *text;
    enum cell_kind kind;
};

struct printed_row {
    int line, first, count; /* among the cells */
};

/* A title, a comment or a header, above the first row. */
struct heading {
    const char *text;
    int line;
};

struct printout {
    GArray *cells, *rows, *headings;
    struct header header;
    char delimiter;             /* of the last row of several real numbers */
    bool is_list;               /* one list that runs on from line to line, as in one pair of brackets */
    bool may_be_square;         /* but it has as many lines as numbers on each, as a matrix would */
    bool is_array;              /* it says that it has rows and columns, by its brackets or its title */
    bool is_matrix;             /* semicolons in brackets separate its rows */
    bool is_stack;              /* its brackets go three deep */
    int matrices;               /* the brackets of the second level, if so */
    bool is_series;             /* pandas has printed it, so an index stands before each value */
    bool commas_may_be_decimal; /* every row is like 12,5 */
    double scale;               /* MATLAB's common factor */
};

/* Overwrites the text, and keeps pointers into it. There is at least one row, and each has a cell. */
stabmap_status printout_parse(Pool *pool, const char *name, char *text, struct table_use use,
                              struct printout *printout);
