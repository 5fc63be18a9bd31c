/* The named matrices T, as qmat and pySDC call them. A new one is one row in qdelta.c. */
#pragma once

#include "numerics/scheme/rule.h"

enum part {
    ADVECTION,
    DIFFUSION,
    REACTION,
    PARTS
};

struct named_qdelta {
    const char *name;
    const char *description; /* NULL for another name of the row before */
    /* Fills rows and columns 1..M of a matrix of zeros. */
    stabmap_status (*fill)(const struct rule *rule, double t[MAX_NODES][MAX_NODES]);
    bool is_explicit; /* strictly lower triangular */
    /* Unless NULL, turns that matrix into the one for sweep k, for k up to the number of nodes. */
    void (*early)(const struct rule *rule, int k, double t[MAX_NODES][MAX_NODES]);
};

/* Ends with a row that has no name. */
extern const struct named_qdelta qdelta_table[];

enum {
    QDELTA_BE = 0,
    QDELTA_FE = 2,
    QDELTA_LU = 5
};

static inline const struct named_qdelta *default_qdelta(enum part part)
{
    return &qdelta_table[part == ADVECTION ? QDELTA_FE : QDELTA_BE];
}
