#pragma once

#include "base/simd.h"
#include "numerics/scheme/batch.h"

/* See struct kernels in engine/kernels/isa.h. */
void KERNEL(weigh)(struct batch *batch);
