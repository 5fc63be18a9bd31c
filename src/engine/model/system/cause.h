/* What makes a system's step fail at a point. See struct model_type. */
#pragma once

#include "engine/model/model.h"

bool system_share_mode(const struct method *method, const struct request *request, const struct point *point,
                       double *shares);
double system_advection_alone(const struct method *method, const struct request *request,
                              const struct point *point);
