/* The curves against dt that lie behind a largest time step. */
#pragma once

#include "study/max_dt/request.h"

/* Sets the span, and each answer's curves against dt. */
stabmap_status trace_curves(Pool *pool, const struct max_dt_request *request, struct max_dt_result *result);
