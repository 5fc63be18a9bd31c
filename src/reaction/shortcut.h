/* A stiff, damped reaction forgets where it started, so only the end of its substep needs integrating. */
#pragma once

#include "reaction/taylor.h"

/* A lane has reached u at time s. Returns a later time from which it may go on with the same u, and still end
 * within rounding of the true solution; or s, if none is certain. */
double reaction_shortcut(const struct reaction_batch *batch, int lane, double s, double u);
