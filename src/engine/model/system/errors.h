/* The errors of runs on a system. See struct model_type. */
#pragma once

#include "engine/model/model.h"

bool system_solve_exactly(const struct method *method, const struct point *point, double t_end,
                          struct solution *exact);

/* The worst over the states that the point leaves open, and over some waves of a grid. */
struct run_error system_run(const struct method *method, const struct point *point, double t_end, int steps,
                            const struct solution *exact);
