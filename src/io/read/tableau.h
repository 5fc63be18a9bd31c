/* Butcher tables in a [scheme] section. */
#pragma once

#include "io/read/number.h"
#include "io/read/region.h"
#include "numerics/scheme/scheme.h"

/* A_a, b_a, A_d, b_d, A_r and b_r. */
enum {
    TABLEAU_KEYS = 2 * PARTS
};

/* `entries` are NULL for keys that are missing. The tables live in the pool. A failure sets the line to
 * blame. */
stabmap_status tableau_read(Pool *pool, const struct entry *const entries[TABLEAU_KEYS], int *line,
                            stabmap_scheme *scheme);

/* Splits a matrix, whose rows are separated by | or ; and may stand in brackets. Free with g_strfreev. */
char **split_rows(const char *text);

/* One of those rows. */
stabmap_status parse_row(const char *text, struct numbers *numbers);
