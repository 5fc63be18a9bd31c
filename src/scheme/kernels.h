#pragma once

#include "base/simd.h"
#include "scheme/batch.h"

/* See struct kernels in scan/isa.h. */
void KERNEL(weigh)(struct batch *batch);
