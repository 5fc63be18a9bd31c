/* Lists of points, as NumPy, Fortran and spreadsheets save them. See docs/point-lists.md. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "base/status.h"
#include "io/columns.h"

struct point_list {
    GArray *points;    /* a parameter without a column is 0, or 1 for dt */
    GArray *lines;     /* of int */
    GPtrArray *labels; /* NULL without that column */
    bool has[PARAMETERS];
    int unnamed;   /* columns without a known name: two are taken as d and r, and one is left in d */
    char *ignored; /* the names of unknown columns, or NULL */
    GStringChunk *strings;
};

/* The list must start zeroed, and be cleared even after a failure. */
stabmap_status points_read(const char *path, struct point_list *list);
stabmap_status points_parse(const char *name, char *text, struct point_list *list);
void points_clear(struct point_list *list);

/* Makes it an empty list. */
void points_init(struct point_list *list);

static inline const char *point_label(const struct point_list *list, int i)
{
    return list->labels ? g_ptr_array_index(list->labels, i) : NULL;
}
