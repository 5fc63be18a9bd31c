/* Where a step first grows along the imaginary axis of one rate, with the other rates at 0.
 *
 * No margin can find that place. With R the step's factor, |R(ix)|^2 - 1 starts like x^p, where p may be 8 or
 * more, so growth that starts at 0 stays under any margin for a long way. Its sign near 0 is instead that of
 * the first coefficient of its power series that is not rounding. */
#pragma once

#include "engine/model/model.h"

/* The largest x with no growth at all in [0, ix]. `bound` is where the growth first passes rounding, which
 * may be infinite. NaN if rounding hides every coefficient, although the bound is finite. */
double imaginary_interval(const struct method *method, enum part part, double bound);

/* The growth near 0 that the rounding of a typed table's decimals could cause, and that is not counted. With
 * fewer than five of them it could hide a true term, so such a table is taken as it stands. */
double growth_from_rounded_table(const struct method *method);
