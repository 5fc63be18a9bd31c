/* What sets a largest step. */
#pragma once

#include "engine/search/max_dt.h"

enum {
    MAX_CARRIERS = 5
};

/* A variable, and its share of the mode that fails: see `share_mode` in engine/model/model.h. */
struct carrier {
    int variable;
    double share;
};

/* The carriers are the fewest that together have this share, if MAX_CARRIERS do. */
#define MOST_OF_A_MODE 0.9

struct diagnosis {
    /* The step passes the bound on transient growth there, and not that on its amplification. */
    bool transient_limited;
    /* The solution already grows a little at somewhat smaller steps, so the limit is where that growth passes
     * the margin. */
    bool margin_limited;
    /* The scheme has much the same limit, at that wave, with neither diffusion nor reaction. */
    bool courant_limited;
    int carrier_count;                     /* 0 for scalar rates, and where no one mode sets the limit */
    struct carrier carriers[MAX_CARRIERS]; /* the largest share first */
};

/* All is false unless the limit is finite and above 0. */
struct diagnosis diagnose_limit(const struct criterion *criterion, const struct limit *limit);

/* 2 pi / |theta|, which is infinite for the constant wave. */
static inline double wavelength_in_cells(const struct point *point)
{
    return 2 * M_PI / fabs(point->of[PARAM_WAVENUMBER]);
}
