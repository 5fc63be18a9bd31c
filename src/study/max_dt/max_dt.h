/* The largest time step of several schemes on one set of rates, each confirmed, ranked and costed. */
#pragma once

#include "study/max_dt/request.h"

stabmap_status max_dt_run(Pool *pool, const struct max_dt_request *request, struct max_dt_result *result);
