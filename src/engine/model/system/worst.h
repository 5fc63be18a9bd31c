/* A system's quantities at the worst of the states, velocities and waves that a point leaves open. See struct
 * model_type. */
#pragma once

#include "engine/model/model.h"

void system_evaluate(const struct method *method, const struct request *request, const struct cells *cells,
                     double *out);
void system_observe(const struct method *method, enum detail detail, const struct cells *cells,
                    struct observation *out);
double system_cost(const struct method *method, const struct point *point);
void system_locate(const struct method *method, const struct request *request, struct point *point);
