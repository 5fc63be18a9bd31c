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

/* Whether a column of that name tells where an eigenvalue belongs, and is no part of it. */
bool names_a_place(const char *name);

bool names_size_or_phase(const char *name);

/* Either of those two, or a part of a complex number. */
bool means_something_in_a_spectrum(const char *name);

enum {
    NAMES_REAL = 1,
    NAMES_IMAGINARY = 2,
    NAMES_BOTH = 3
};

/* Which parts of a complex number the line names; and whether the imaginary one comes first. */
unsigned parts_named(const char *line, bool *imaginary_first);
