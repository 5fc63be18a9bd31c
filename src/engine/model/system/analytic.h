/* The analytic quantities of a system at one state. */
#pragma once

#include "engine/model/model.h"
#include "numerics/system/wavenumber.h"

/* At the point's wavenumber, or the worst one, which it gives too. Only within scratch_run. */
struct sample system_quantity(const struct method *method, const struct request *request,
                              const struct point *point);

/* How far the powers of e^(A + D + R) rise, at least 1: what a step's own hump is measured against. */
double exact_hump(const struct method *method, const struct parts *parts, double theta);
