/* Matrix Market files: dense or sparse, real or complex, and with any symmetry. */
#pragma once

#include <stdbool.h>

#include "io/read/arrays/array.h"

bool market_starts(const char *text);

/* Takes a square matrix, or a single row or column. Overwrites the text. */
stabmap_status market_parse(Pool *pool, const char *name, char *text, struct array *array);
