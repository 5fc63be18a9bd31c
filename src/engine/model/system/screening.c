#include "engine/model/system/screening.h"

enum {
    SMALLEST_SCREENED = 7,             /* rows */
    SMALLEST_IN_SINGLE_PRECISION = 32, /* rows; below this, converting costs more than it saves */
    BOUND_SQUARINGS = 26,              /* enough to tell a neutral step from one that grows by 1e-6 */
    FLOOR_SQUARINGS = 12,              /* to tell a wave from the worst so far */
    SETTLING_SQUARINGS = 16 /* after which an estimate of the radius is good enough to measure a hump */
};

/* Single precision moves an eigenvalue by far less than a margin of this size. */
#define WIDE_MARGIN 5e-3

bool is_worth_screening(const struct matrix *m)
{
    return m->rows >= SMALLEST_SCREENED;
}

bool may_screen_in_single_precision(const struct matrix *m, double bound)
{
    return bound > 1 + WIDE_MARGIN && m->rows >= SMALLEST_IN_SINGLE_PRECISION;
}

int screening_squarings(double floor, double bound)
{
    return floor <= bound ? BOUND_SQUARINGS : FLOOR_SQUARINGS;
}

bool hump_is_cleared(struct powers *powers, double most)
{
    if (powers_hump_is_within(powers, 1, most))
        return true;
    powers_extend(powers, SETTLING_SQUARINGS);
    return powers_hump_is_within(powers, powers_estimate(powers), most / 2);
}
