/* The level curves of a quantity over a plane. */
#pragma once

#include "study/map/plane.h"

enum {
    MAX_LEVELS = MAX_CONTOURS + 1
};

/* Each level's curves may reach the receiver in several parts. The size of a quantity that has a sign is
 * traced. False if memory ran out. */
bool plane_trace(const struct plane *plane, const struct window *window, enum quantity asked,
                 const double *levels, int count, struct receiver receiver);
