/* Butcher tables in a [scheme] section. */
#pragma once

#include "io/read/region.h"
#include "numerics/scheme/scheme.h"

/* A, b and c for each part, in the order of enum part, and then for all parts. */
enum {
    TABLEAU_KEYS = 3 * (PARTS + 1)
};
#define TABLEAU_KEY_NAMES "A_a", "b_a", "c_a", "A_d", "b_d", "c_d", "A_r", "b_r", "c_r", "A", "b", "c"

/* `entries` are NULL for keys that are missing. The tables live in the pool. A failure sets the line to
 * blame.
 * `*remark` is what the user should know of the order, to follow the scheme's name; or NULL. */
stabmap_status tableau_read(Pool *pool, const struct entry *const entries[TABLEAU_KEYS], int *line,
                            stabmap_scheme *scheme, const char **remark);
