/* The schemes that a command's options name. */
#pragma once

#include "model/model.h"
#include "options/values.h"

/* Each scheme named, with each of its nodes and variants, and with the budget asked for. */
struct methods {
    int count;
    struct method at[MAX_CASES];
};

stabmap_status read_methods(struct options *options, struct methods *methods);
