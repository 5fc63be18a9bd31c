/* A table in text, for every use: its cells, and which of them are names or an index. See docs/files.md. */
#pragma once

#include <complex.h>

#include "io/read/decimals.h"
#include "io/read/table/printout.h"

struct table {
    const char *name; /* of the file */
    struct printout printout;
    const struct printed_row *rows; /* below any header */
    int count, width;               /* the rows, and the cells of the first */
    int full_rows;                  /* those before the first of another width */
    const char *const *names;       /* one for each column, which may be empty; or NULL */
    int names_line;
    char names_delimiter;
    bool names_are_sure; /* they cannot be the words of a title or a comment */
    int first_column;    /* 1 if column 0 holds an index or the rows' names, and otherwise 0 */
    bool has_row_names;
    /* What column 0 holds, whether or not anything marks it as an index. */
    enum {
        NOT_NUMBERED,
        SHUFFLED, /* either of the next two, in another order */
        FROM_0,
        FROM_1
    } numbering;
    struct marks marks;
};

enum {
    MIN_INDEX_ROWS = 3 /* so many numbered rows may be taken for an index, without a header to say so */
};

/* Overwrites the text, and keeps pointers into it. */
stabmap_status table_parse(Pool *pool, const char *name, char *text, struct table_use use,
                           struct table *table);

static inline struct cell table_cell(const struct table *table, int row, int column)
{
    return g_array_index(table->printout.cells, struct cell, table->rows[row].first + column);
}

/* A cell's number, times any common factor. A failure leaves the cause as the message. After the last one,
 * call check_marks. */
stabmap_status table_number(struct table *table, int row, int column, double complex *value);

/* Puts the file and that row's line before the message. */
stabmap_status table_blame(const struct table *table, int row);

/* Refuses a table whose rows differ in width. */
stabmap_status table_check_full(const struct table *table);

/* Leaves out the first row, which turned out to hold no data. */
void table_drop_row(struct table *table);

/* Whether any cell is of that kind, from that row and column on. */
bool table_has(const struct table *table, enum cell_kind kind, int row, int column);

/* Whether a line above the table names both Re and Im, and if so, whether Im comes first. Gives its line, or
 * 0. */
int table_names_both_parts(const struct table *table, bool *imaginary_first);
