/* The option --flow. */
#pragma once

#include "front/options/options.h"
#include "io/read/flow.h"

stabmap_status read_flow(struct options *options, struct flow *flow);

/* Other options may have replaced the flow's parts. Its names and labels must still fit the finished system.
 */
stabmap_status check_naming(const struct options *options, const struct flow *flow,
                            const struct system *system);

/* "from 1.2 to 7.1" */
const char *extent_text(Pool *pool, const double *values, size_t count);

/* Appends entry k of a list of names, of which only the first few are shown. */
void append_listed(GString *text, const char *heading, int k, const char *entry);
