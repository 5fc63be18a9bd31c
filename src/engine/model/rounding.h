/* How much rounding can have moved an analytic value. docs/method.md describes the estimate. */
#pragma once

#include "engine/model/model.h"

/* `values` are what the request gave for these cells. An error is infinite where its value is. */
void estimate_errors(const struct method *method, const struct request *request, const struct cells *cells,
                     const double *values, double *errors);
