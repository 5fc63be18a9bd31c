#pragma once

#include "numerics/scheme/batch.h"

/* y(dt) from y(0) = 1 at the fixed point of the sweeps, for each lane; NaN where there is none. */
void fixed_point_step(const struct batch *batch, double re[BATCH], double im[BATCH]);
