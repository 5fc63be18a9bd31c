/* A stiff, damped reaction forgets where it started, so only the end of its substep needs integrating. */
#pragma once

#include "numerics/reaction/taylor.h"

/* A lane has reached u at time s. Returns a later time from which it may go on, and still end
 * within rounding of the true solution; or s, if none is certain. With a later time, u may be moved to a
 * better start. */
double reaction_shortcut(const struct reaction_batch *batch, int lane, double s, double *u);
