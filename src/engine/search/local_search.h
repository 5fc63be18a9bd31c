/* Local maxima of a criterion's violation, over a box of rates and an interval of time steps. */
#pragma once

#include "engine/search/criterion.h"
#include "engine/search/rates.h"

/* Where a search may go. With dt_lo equal to dt_hi, the time step is fixed. */
struct domain {
    const struct criterion *criterion;
    const struct rates *rates;
    double dt_lo, dt_hi;
    bool is_sketch; /* for a figure or a design's samples, where a few digits will do; never for a largest
                       step */
};

/* Whether a search may choose the wave. */
static inline bool wave_is_open(const struct domain *domain)
{
    return is_worst_over(domain->criterion->method.model, &domain->rates->lo, PARAM_WAVENUMBER);
}

struct candidate {
    double violation;
    int64_t row;        /* of the rates' tables */
    struct point point; /* with dt */
};

/* Changes the point's time step. A rate at an end of its range stays there; any other changes so that rate
 * times dt stays the same, as far as its range allows. */
void move_to_step(const struct rates *rates, double dt, struct point *point);

/* Makes Re(a + d + r) equal to `sum`, as far as the box allows, by changing the real parts in turn from that
 * of the part `first` on. */
void move_to_sum(const struct rates *rates, double sum, enum part first, struct point *point);

/* The same for the sum at which the exact solution neither grows nor decays, which a system's matrices shift.
 */
void move_to_neutral(const struct domain *domain, enum part first, struct point *point);

/* Moves the candidate uphill by a pattern search (Kolda, Lewis and Torczon, SIAM Review 45, 2003), and sets
 * its violation. `stride` is the size of the first moves: 1 doubles a rate, or changes rate times dt by 1.
 * The search gives up once it is clear that the violation cannot rise to `level`. */
void local_search(const struct domain *domain, double stride, double level, struct candidate *candidate);
