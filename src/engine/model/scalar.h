/* The model y' = (a + d + r) y, with three complex rates. */
#pragma once

#include "engine/model/model.h"

extern const struct model scalar_model;

/* The scalar model, the default budget, the fixed point, and the kernels of kernels_choose. */
stabmap_status method_start(struct method *method, const stabmap_scheme *scheme, struct call *call);
