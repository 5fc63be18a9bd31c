/* Which cells of a printout are the eigenvalues. What is ambiguous is refused. */
#pragma once

#include "io/read/arrays/printout.h"

/* Appends to arrays of double complex and of int; or appends nothing, if the printout is a matrix or a stack.
 */
stabmap_status eigenvalues_from_text(const char *name, const struct printout *printout, GArray *values,
                                     GArray *lines);
