/* The cases of a map: each scheme, count of sweeps and time step, over one window. */
#pragma once

#include "front/options/methods.h"
#include "study/map/map.h"

/* The cases of a map or a check. `of_steps` says that --sweeps applies, and --formulas does not. A spectrum
 * among the marks makes its complex plane the default. */
stabmap_status read_cases(struct options *options, bool of_steps, const struct methods *methods,
                          const struct rates *marks, struct cases *cases);

/* Refuses to show what the method does not have at such a point, and blames that option. */
stabmap_status check_shown(const struct options *options, enum option blamed, enum show show,
                           const struct method *method, const struct point *point);
