/* Where the implicit solves of a plane's method are singular. */
#pragma once

#include "numerics/scheme/poles.h"
#include "study/map/plane.h"

/* The implicit solves, with the model's factors taken into their steps. One that involves a part which is no
 * scalar rate is left out. */
struct solves solves_of(const struct plane *plane);

/* The real or the imaginary part of h_d D + h_r R, which is 1 on the solve's pole. */
double solved_part(struct solve solve, const struct point *point, bool imaginary);

bool depends_on(struct solve solve, enum parameter parameter, bool imaginary);

/* The value along an axis at which that part of a solve has the wanted value. It is linear in each parameter.
 */
double solve_for(const struct plane *plane, struct solve solve, enum parameter axis, bool imaginary,
                 double wanted);
