/* A system's matrices and diffusivities, with their variables matched by name. See docs/files.md. */
#pragma once

#include "front/options/flow.h"

/* Reads what the options give beside the flow, which may be empty. A grid's stencils are set by then. */
stabmap_status read_operators(struct options *options, const struct flow *flow, struct system *system);
