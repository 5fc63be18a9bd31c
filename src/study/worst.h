/* How badly a criterion is met at one time step, at the worst of a box or a list: the curve behind a limit.
 * The value is rho, or the amplification over the larger of 1 and the exact one. */
#pragma once

#include "study/max_dt.h"

double worst_of_list(const struct criterion *criterion, const struct point *points, int count, double dt);

/* Over the lines of box_lines and those through `limiting`. Infinite if the box holds a pole. */
double worst_of_box(const struct criterion *criterion, const struct point *lo, const struct point *hi,
                    const struct point *limiting, double dt);
