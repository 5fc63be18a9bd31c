/* The analytic path over the waves and the steps of one state of a system. */
#pragma once

#include "engine/model/model.h"

/* The quantity at the point's wavenumber, or at the worst one, which it gives too. Only within scratch_run.
 */
struct sample system_quantity(const struct method *method, const struct request *request,
                              const struct point *point);

/* See struct model_type. */
int system_lay_waves(const struct method *method, const struct request *request, const struct point *point,
                     struct wave waves[MAX_WAVES]);
void system_evaluate_modes(const struct method *method, const struct request *request,
                           const struct point *point, const double *dt, int steps, struct wave *waves,
                           int count, double *values);
