/* --paired, by which lists go together entry by entry. Entry i of each makes method i. */
#pragma once

#include "front/options/values.h"

/* Sets options->pairs. The lists must be of one length, but for those of one entry, which serves all. */
stabmap_status read_pairing(struct options *options);

/* The entries of a list of `count` that method i takes: all of them, unless the lists are paired. */
struct entries {
    int first, count;
};

static inline struct entries entries_for(const struct options *options, int i, int count)
{
    return options->pairs && count > 1 ? (struct entries){i, 1} : (struct entries){0, count};
}

static inline struct integers integers_for(const struct options *options, int i, struct integers list)
{
    return options->pairs && list.count > 1 ? (struct integers){1, {list.at[i]}} : list;
}
