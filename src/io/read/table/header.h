/* The line above a table that names its columns, and so says how its rows are to be split. */
#pragma once

#include <stdbool.h>

#include "base/pool.h"

/* What a table is read for. That decides which names mean something, and whether two columns are a pair. */
struct table_use {
    enum {
        FOR_ARRAY,
        FOR_EIGENVALUES,
        FOR_POINTS
    } kind;
    unsigned grid_columns; /* of points; see column_of */
};

struct header {
    GPtrArray *names; /* NULL if there is no header */
    int line;
    char delimiter; /* of the rows; NumPy writes a comment as it is given, whatever that is */
    bool is_comment;
    bool names_rates;
    bool ends_with_label; /* which a row may leave out, and which may hold blanks */
};

/* Takes a line from above the rows as the header, if it is one; a later one may replace an earlier. `rest` is
 * the text below it. */
bool header_find(Pool *pool, struct table_use use, const char *line, const char *rest, struct header *header);

/* Splits in place. Between blanks, a unit goes with the name before it. */
bool split_names(char *line, char delimiter, GPtrArray *names);

/* Splits a line below the header in place, into at most a field for each name. There are none if it is empty,
 * or repeats the header. A label that is joined from several words is kept in `texts`. */
stabmap_status header_split_row(const struct header *header, char *line, GPtrArray *fields,
                                GStringChunk *texts);
