/* The time scales and the poles of a system, from its parts' norms and eigenvalues. The point names a state.
 * See struct model_type. */
#pragma once

#include "engine/model/model.h"

double system_first_pole(const struct method *method, const struct point *point);
struct time_scales system_time_scales(const struct method *method, const struct point *point);
double system_growth_rate(const struct method *method, const struct point *point);
