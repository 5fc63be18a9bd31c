/* NumPy's archives: of dense arrays, or of one sparse matrix from scipy.sparse.save_npz. */
#pragma once

#include "io/read/arrays/array.h"

bool npz_starts(const GString *bytes);

/* `variable` may be NULL. A failure leaves the cause as the message. */
stabmap_status npz_parse(Pool *pool, const GString *bytes, const char *variable, struct array *array);

/* Appends all its arrays, each as a struct variable. */
stabmap_status npz_parse_all(Pool *pool, const GString *bytes, GArray *variables);
