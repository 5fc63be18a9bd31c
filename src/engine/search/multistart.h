/* Local searches from many random starting points. docs/method.md says where those lie, and why. */
#pragma once

#include "engine/search/local_search.h"

enum {
    STARTS_IN_A_BLOCK = 64
};

/* How many blocks of starts a search deserves: more for more ranges, and 0 if the rates have none. */
int multistart_blocks(const struct domain *domain);

/* Runs that block's local searches in parallel, and gives where each ended. `level` is as in local_search.
 * The same block always has the same starts. */
void multistart_block(const struct domain *domain, int block, double level,
                      struct candidate found[STARTS_IN_A_BLOCK]);
