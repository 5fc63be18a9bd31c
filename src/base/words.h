/* Looking a user's word up among the known ones. Lists of words, and tables, end with NULL. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/status.h"

/* Ignores ASCII case, and the difference between '-', '_' and ' '. */
bool same_word(const char *a, const char *b);

/* A list of words, or the names in a table. */
struct words {
    const char *const *first;
    size_t stride;
};

#define WORDS(list)                                                                                          \
    {                                                                                                        \
        list, sizeof(const char *)                                                                           \
    }
#define NAMES(table)                                                                                         \
    {                                                                                                        \
        &(table)[0].name, sizeof((table)[0])                                                                 \
    }

static inline const char *word_at(struct words words, int i)
{
    return *(const char *const *)((const char *)words.first + i * words.stride);
}

/* The index of `word`, or -1. */
int find_name(const char *word, struct words known);
#define find_word(word, list) find_name(word, (struct words)WORDS(list))

/* The known word that is fewest edits away. */
const char *nearest_word(const char *word, struct words known);

/* Like find_name, but fails with "unknown WHAT 'word'; did you mean ...?". */
stabmap_status choose_name(const char *what, const char *word, struct words known, int *index);
#define choose_word(what, word, list, index) choose_name(what, word, (struct words)WORDS(list), index)
