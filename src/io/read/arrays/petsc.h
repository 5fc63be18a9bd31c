/* What PETSc's binary and ASCII viewers write. */
#pragma once

#include "io/read/arrays/array.h"

/* One matrix, sparse or dense, with any vectors beside it; or one vector. A failure leaves the cause as the
 * message. */
bool petsc_binary_starts(const GString *bytes);
stabmap_status petsc_binary_parse(Pool *pool, const char *name, const GString *bytes, struct array *array);

/* A sparse matrix, as lines like "row 1: (0, 2.5)  (1, -40.)". Overwrites the text. */
bool petsc_text_starts(const char *text);
stabmap_status petsc_text_parse(Pool *pool, const char *name, char *text, struct array *array);
