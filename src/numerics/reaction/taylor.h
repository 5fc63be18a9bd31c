/* A batch of independent reaction ODEs over one substep, in its own time s from 0 to 1:
 *
 *     du/ds = rate R(t + span s, u) / r + sum over k < terms of forcing[k] s^k. */
#pragma once

#include "numerics/reaction/reaction.h"
#include "numerics/scheme/batch.h"

enum {
    WIDEST_VECTOR = 8
};

enum integration {
    INTEGRATED,
    ESCAPED,  /* to infinity */
    TOO_STIFF /* u is left as it was */
};

struct reaction_batch {
    const struct reaction *law;
    int count, terms; /* lanes past `count` hold zeros, up to a multiple of WIDEST_VECTOR */
    double rate[BATCH], span[BATCH], cosine[BATCH], sine[BATCH]; /* cos t and sin t */
    double forcing[MAX_FORCING_SUBSTEPS + 1][BATCH];
    double u[BATCH];
    enum integration result[BATCH];
};

/* The relative error of each Taylor step. */
#define TAYLOR_TOLERANCE 1e-14
