/* How badly a criterion is met at one time step, at the worst of a set of rates. */
#pragma once

#include "study/summit.h"

/* The local maxima of the excess, on the usual grid or the neutral one. Those that cannot reach an excess of
 * 0, or the highest sample, are left unfinished. Sets *overflowed if a sample did. */
stabmap_status worst_summits(const struct criterion *criterion, const struct rates *rates, double dt,
                             bool neutral, struct summits *summits, bool *overflowed);

struct worst {
    /* rho, or the amplification over the larger of 1 and the exact one. Infinite if the rates hold a pole, or
     * overflow. */
    double value;
    struct point at;
    int64_t row;
};

stabmap_status worst_at(const struct criterion *criterion, const struct rates *rates, double dt,
                        struct worst *worst);

/* The same over every time step up to `reach`, starting from the highest point that is known. */
stabmap_status worst_ever(const struct criterion *criterion, const struct rates *rates, double reach,
                          struct point start, struct worst *worst);

/* worst_at in each of many pieces of the box: for a scheme that was tuned until it has many peaks of one
 * height. */
stabmap_status worst_in_pieces(const struct criterion *criterion, const struct rates *rates, double dt,
                               struct worst *worst);
