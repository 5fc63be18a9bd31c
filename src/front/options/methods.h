/* The schemes that a command's options name. */
#pragma once

#include "engine/model/model.h"
#include "front/options/paired.h"
#include "front/options/values.h"

/* Each scheme named, with each of its nodes and variants, and with the budget asked for. */
struct methods {
    int count;
    struct method at[MAX_CASES];
};

stabmap_status read_methods(struct options *options, struct methods *methods);

/* The first that does not iterate, or NULL. */
const struct method *first_rival(const struct methods *methods);

/* Refuses such a method where the option asks about the sweeps within a step. */
stabmap_status require_iteration(const struct options *options, enum option option,
                                 const struct methods *methods);

/* Refuses such a method beside one that iterates, unless --sweeps is given. */
stabmap_status require_sweeps_beside_rivals(const struct options *options, const struct methods *methods);

/* The counts of --sweeps that method i takes: its order in the place of SWEEPS_BY_ORDER, and just
 * STABMAP_FIXED_POINT if it takes no sweeps. */
stabmap_status sweeps_for(const struct options *options, const struct methods *methods, int i,
                          const struct integers *given, struct integers *own);

/* Replaces each method by one for each of its counts. */
stabmap_status spread_sweeps(const struct options *options, const struct integers *given,
                             struct methods *methods);
