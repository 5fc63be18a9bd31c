/* Looking a user's word up among the known ones. Lists of words end with NULL. */
#pragma once

#include <stdbool.h>

#include "base/status.h"

/* Ignores ASCII case, and the difference between '-', '_' and ' '. */
bool same_word(const char *a, const char *b);

/* The index of `word`, or -1. */
int find_word(const char *word, const char *const *known);

/* The known word that is fewest edits away. */
const char *nearest_word(const char *word, const char *const *known);

/* Like find_word, but fails with "unknown WHAT 'word'; did you mean ...?". */
stabmap_status choose_word(const char *what, const char *word, const char *const *known, int *index);
