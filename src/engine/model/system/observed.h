/* The observed quantities of a system at one state, at the point's wavenumber or the worst one. Only within
 * scratch_run. */
#pragma once

#include "engine/model/model.h"

/* The amplification, the contraction, or the hump of a step's powers. NaN if it cannot be observed. */
double system_observed_quantity(const struct method *method, const struct request *request,
                                const struct point *point);

struct observation system_observation(const struct method *method, enum detail detail,
                                      const struct point *point);
