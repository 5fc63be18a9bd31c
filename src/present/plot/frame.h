/* Places on the page, within a panel's frame. */
#pragma once

#include "present/plot/figure.h"
#include "present/plot/text.h"

/* On the page. Values far outside are drawn in towards the frame, since cairo's coordinates are limited. */
static inline struct vertex place(const struct panel *panel, struct box frame, struct vertex at)
{
    const double x = axis_position(&panel->x.range, at.x), y = axis_position(&panel->y.range, at.y);
    if (isnan(x + y))
        return (struct vertex){NAN, NAN};
    return (struct vertex){frame.x + CLAMP(x, -20, 20) * frame.width,
                           frame.y + (1 - CLAMP(y, -20, 20)) * frame.height};
}

static inline bool is_inside(struct box box, struct vertex at)
{
    return at.x >= box.x - 1e-6 && at.x <= box.x + box.width + 1e-6 && at.y >= box.y - 1e-6 &&
           at.y <= box.y + box.height + 1e-6;
}
