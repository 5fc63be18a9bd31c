/* The text files that Octave's `save` writes. */
#pragma once

#include "io/read/arrays/array.h"

bool octave_starts(const char *text);

/* Blanks out all but the chosen variable; `variable` may be NULL. If that is laid out as plain rows it is
 * left as text, and the array gets no numbers. */
stabmap_status octave_parse(Pool *pool, const char *name, char *text, const char *variable,
                            struct array *array);
