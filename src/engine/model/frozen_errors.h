/* The errors of runs on a scalar ODE, for the table of engine/model/frozen.c. See struct model_type. */
#pragma once

#include "engine/model/model.h"

bool frozen_solve_exactly(const struct method *method, const struct point *point, double t_end,
                          struct solution *exact);
struct run_error frozen_run(const struct method *method, const struct point *rates, double t_end, int steps,
                            const struct solution *exact);
