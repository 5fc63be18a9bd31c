/* The curves behind a largest time step. */
#pragma once

#include "study/max_dt/answer.h"

/* Sets the span, and each answer's curves against dt. */
stabmap_status trace_curves(Pool *pool, const struct max_dt_request *request, struct max_dt_result *result);

/* The limit at each state, once the answer has its own. */
stabmap_status trace_states(Pool *pool, const struct rates *rates, struct max_dt_answer *answer);

/* The limit at each dx of its range. Narrows the rates to the dx whose limit is least. */
stabmap_status trace_spacings(Pool *pool, struct rates *rates, struct max_dt_answer *answer);

/* Sets the answer's paired_dt, and its paired_limits if there are several states. */
stabmap_status find_paired_limits(Pool *pool, const struct rates *rates, struct max_dt_answer *answer);
