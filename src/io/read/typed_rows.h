/* A list or a matrix as it is typed in a [scheme] section. See docs/schemes.md. */
#pragma once

#include <stdbool.h>

#include "base/pool.h"
#include "io/read/expression.h"

struct typed_row {
    const struct inexact *at;
    int count;
    int line; /* counted from the value's first, which is 0 */
};

struct typed_rows {
    int count;
    const struct typed_row *at;
    int entries;
    const struct inexact *all; /* row after row */
};

/* Rows end at |, at ;, with their own brackets, or else with their line. There is at least one, and none is
 * empty. Blanks alone separate entries within square brackets, and if `blanks` outside them too. A failure
 * adds its line within the value to `*line`. */
stabmap_status parse_rows(Pool *pool, const char *text, bool blanks, struct typed_rows *rows, int *line);
