/* A table in text as one array: its rows as they stand, or triplets as a sparse matrix. */
#pragma once

#include "io/read/arrays/array.h"
#include "io/read/table/table.h"

stabmap_status array_from_table(Pool *pool, struct table *table, struct array *array);

/* Whether its header is like i,j,value. */
bool has_triplet_names(const struct table *table);

/* Whether it has three columns, of which the first two could be places in a matrix. */
bool could_be_triplets(const struct table *table);

#define UNNAMED_TRIPLETS                                                                                     \
    "these seem to be triplets of a sparse matrix, each a row, a column and a value; if so, put the header " \
    "i,j,value above them, with their own separator"

/* Whether its rows and columns are named after the same variables. */
bool names_a_matrix(const struct table *table);
