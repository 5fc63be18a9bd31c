/* The order of an additive Runge-Kutta method. */
#pragma once

#include "numerics/scheme/scheme.h"

/* The highest order whose conditions all hold, those that couple the parts included; ORDER_UNKNOWN if there
 * are too many to try. Fails only for lack of memory. */
stabmap_status tableau_order(const struct tableau *tableau, int *order);
