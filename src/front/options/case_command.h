/* The command line that takes one case of a map further. */
#pragma once

#include "front/options/options.h"
#include "study/map/plane.h"

/* The `point` or `map` command for one case, less its axes and its time step. */
const char *case_command(const struct options *options, const struct plane *plane, enum command command);
