/* What a design's gain costs, and whether really iterating bears its figures out. */
#pragma once

#include "study/design/design.h"
#include "study/map/layers.h"

enum {
    MAX_EARLY_SWEEPS = 8,
    STEP_OCTAVES = 10 /* each way, in which a change is looked for */
};

enum failing {
    WORSE_THAN_LU,
    DIVERGES,
    GROWS,
    FAILINGS
};

struct verification {
    stabmap_scheme lu;
    double observed[OBJECTIVES]; /* at each worst point */
    bool confirmed;
    /* The worst contraction and growth after 1, 2, ... sweeps: of the design, and of LU. */
    struct early {
        double contraction[MAX_EARLY_SWEEPS], growth[MAX_EARLY_SWEEPS];
    } early[2];
    /* The steps around the given one between which a failing does not occur. 0 or infinity if it was not met
     * on that side; NaN if it is there at the given step, or does not apply. */
    struct span {
        double lo, hi;
    } clear_of[FAILINGS];
};

stabmap_status verify_design(const struct design_request *request, const struct design *design,
                             struct verification *verification);

/* The objective around the rates, for the design and for LU. Rates that are no axis are those of the worst
 * point. */
struct layers *design_layers(Pool *pool, const struct design_request *request, const struct design *design,
                             const struct verification *verification);

/* A system has no such plane. This gives the worst objective against dt, for the design and for LU. */
stabmap_status design_curves(const struct design_request *request, const struct design *design,
                             const struct verification *verification, GArray *curves[2]);
