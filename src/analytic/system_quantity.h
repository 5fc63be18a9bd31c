/* The analytic quantities of a system at one state. */
#pragma once

#include "model/model.h"
#include "system/wavenumber.h"

/* At the point's wavenumber, or the worst one, which it gives too. Only within scratch_run. */
struct sample system_quantity(const struct method *method, enum quantity quantity, const struct point *point);

/* How far the powers of e^(A + D + R) rise, at least 1: what a step's own hump is measured against. */
double exact_hump(const struct method *method, const struct parts *parts, double theta);

/* |P^steps - e^(steps (A + D + R))| over the block that takes y to y, from the usual first guess; and the
 * norm of that exponential. The point names one state and one wavenumber. */
double system_global_error(const struct method *method, const struct point *point, int steps, double *size);
