/* Which cells of a table are the eigenvalues. What is ambiguous is refused. */
#pragma once

#include "io/read/table/table.h"

/* Whether its numbers are a matrix, or a stack of them, rather than eigenvalues. */
bool holds_matrices(const struct table *table);

/* Appends to arrays of double complex and of int. */
stabmap_status eigenvalues_from_table(struct table *table, GArray *values, GArray *lines);

/* For an oblong table of real numbers, in any format. */
void warn_that_all_columns_are_read(const char *name, int columns);
