/* A system, from its matrices and its grid. */
#pragma once

#include "front/options/options.h"
#include "numerics/system/system.h"

/* The first option that asks for a matrix or a grid; OPTIONS if none does. */
enum option system_option(const struct options *options);
stabmap_status read_system(struct options *options, struct system *system);
