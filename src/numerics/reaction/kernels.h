#pragma once

#include "base/simd.h"
#include "numerics/reaction/taylor.h"

/* See struct kernels in engine/kernels/isa.h. */
void KERNEL(taylor_integrate)(struct reaction_batch *batch);
uint64_t KERNEL(solve_nearby)(const struct reaction_solves *solves, double *u);
