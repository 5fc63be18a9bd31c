/* A system as a model. Its quantities are the worst over the states and the waves that a point leaves open.
 */
#pragma once

#include "model/model.h"
#include "system/system.h"

/* The system must be finished, and outlive the model. */
struct model system_model(const struct system *system);

/* What searches along dt need, at a point that names a state. See struct model_type. */
double system_first_pole(const struct method *method, const struct point *point);
struct time_scales system_time_scales(const struct method *method, const struct point *point);

/* The largest real part of an eigenvalue of A + D + R, over dt; on a grid, for the longest wave. */
double system_growth_rate(const struct method *method, const struct point *point);

/* The transient growth that real steps show, at a point that names a state and a wavenumber. */
double observed_transient_growth(const struct method *method, const struct point *point);
