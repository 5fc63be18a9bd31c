/* A system as a model. Its quantities are the worst over the states, velocities and waves that a point leaves
 * open.
 */
#pragma once

#include "engine/model/model.h"
#include "numerics/system/system.h"

/* The system must be finished, and outlive the model, whose `data` it is. */
struct model system_model(const struct system *system);
