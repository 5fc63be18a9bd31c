/* How the limits depend on the state, and on the grid's spacing. */
#pragma once

#include "study/max_dt/request.h"

/* Sets the answer's `limits` for every state, once it has its own. It reports PROGRESS_OF_A_SEARCH. */
stabmap_status find_limits_by_state(Pool *pool, const struct rates *rates, struct max_dt_answer *answer);

/* Sets them for several dx of the range. Narrows the rates to the dx whose largest step is least, and
 * `practical_rates` to the dx whose practical limit is. */
stabmap_status find_limits_by_dx(Pool *pool, struct rates *rates, struct rates *practical_rates,
                                 struct max_dt_answer *answer);

/* Sets the answer's paired_dt, and its paired_limits if there are several states. */
stabmap_status find_paired_limits(Pool *pool, const struct rates *rates, struct max_dt_answer *answer);
