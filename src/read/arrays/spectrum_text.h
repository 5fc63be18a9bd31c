/* Which cells of a printout are the eigenvalues. What is ambiguous is refused. */
#pragma once

#include "base/pool.h"

/* Appends to arrays of double complex and of int. Overwrites the text. */
stabmap_status eigenvalues_from_text(const char *name, char *text, GArray *values, GArray *lines);
