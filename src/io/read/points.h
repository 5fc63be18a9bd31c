/* Lists of points, as NumPy, Fortran and spreadsheets save them. See docs/files.md. */
#pragma once

#include "base/pool.h"
#include "io/read/columns.h"

struct point_list {
    GArray *points;    /* a parameter without a column is 0, or 1 for dt */
    GArray *lines;     /* of int */
    GPtrArray *labels; /* NULL without that column */
    bool has[PARAMETERS];
    int unnamed;         /* columns without a known name: two are taken as d and r, and one is left in d */
    const char *ignored; /* the names of unknown columns, or NULL */
};

/* For `grid_columns`, see column_of. */
stabmap_status points_read(Pool *pool, const char *path, unsigned grid_columns, struct point_list *list);
stabmap_status points_parse(Pool *pool, const char *name, char *text, unsigned grid_columns,
                            struct point_list *list);
