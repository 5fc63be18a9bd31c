/* The names of variables, and how those of one place are found in another. See docs/files.md. */
#pragma once

#include <stdbool.h>

#include "base/pool.h"

struct names {
    const char *const *at; /* UTF-8 */
    int count;             /* 0 if there are none */
    bool are_sure;         /* otherwise they may be a title's words, or mere numbers, as V1, V2, V3 are */
    bool are_numbered;
};

/* Copies them. There are none if one is empty, or if they are too many for a system's. */
struct names names_new(Pool *pool, const char *const *texts, int count, bool are_sure);

/* How many of either have a partner among the others. */
int names_in_common(const struct names *a, const struct names *b);

/* A list of names, and what a message calls it: "the rows", or a file. */
struct named {
    struct names names;
    const char *place;
};

/* Sets (*order)[i] to where `wanted`'s name i is among `given`'s, and refuses a name without a partner. It
 * sets *order to NULL if one of the two turns out to name nothing. */
stabmap_status names_match(Pool *pool, struct named wanted, struct named given, const int **order);
