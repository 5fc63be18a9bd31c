/* The text files that Octave's `save` writes. */
#pragma once

#include "io/read/arrays/array.h"

bool octave_starts(const char *text);

/* Reads one of the variables that stand outside any struct or cell; `variable` may be NULL. Overwrites the
 * text. */
stabmap_status octave_parse(Pool *pool, const char *name, char *text, const char *variable,
                            struct array *array);
