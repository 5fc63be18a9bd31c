/* What the names in a table's header mean. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "numerics/point/cells.h"

enum {
    LABEL = PARAMETERS,
    COLUMNS
};

/* Indexed by enum parameter, then "label". */
extern const char *const column_names[];

/* A parameter, LABEL, or -1. Takes words such as "diffusion rate", and a unit after the name. A parameter of
 * a grid counts only if it has its bit in `grid_columns`. */
int column_of(const char *name, unsigned grid_columns);

/* In a header split at blanks, drops the fields that only go on with the name before them, as a unit does. */
void drop_units(GPtrArray *fields);

/* Whether the first field of a header stands over row numbers, as pandas and R write them. */
bool is_index_name(const char *name);

/* Whether one of the line's words is among those. */
bool has_word(const char *line, const char *const *wanted);

enum {
    NAMES_REAL = 1,
    NAMES_IMAGINARY = 2,
    NAMES_BOTH = 3
};

/* Which parts of a complex number the line names; and whether the imaginary one comes first. */
unsigned parts_named(const char *line, bool *imaginary_first);
