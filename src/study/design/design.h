/* A search for T^d and T^r that suit a set of rates. The result does not depend on the number of threads. */
#pragma once

#include "engine/search/worst_case.h"
#include "study/design/optimiser.h"

/* Without sweeps, the last two have NaN for their values. */
struct objectives {
    struct worst of[OBJECTIVES];
    double rho_error; /* from rounding, at its worst point */
};

/* By a search of all the rates that knows nothing of any optimiser's samples. */
stabmap_status objectives_find(const struct design_request *request, const stabmap_scheme *scheme,
                               enum effort effort, struct objectives *objectives);

enum {
    MAX_BASELINES = 24
};

/* A condition that a scheme breaks, and the rates and the step at which it does. */
struct flaw {
    enum {
        NO_FLAW,
        FLAW_NOT_DIAGONAL,
        FLAW_DIVERGES,
        FLAW_GROWS,
        FLAW_GROWS_AT_SMALLER_STEP
    } kind;
    struct point at;
};

struct design {
    bool found; /* a scheme that meets the conditions; otherwise this is the nearest miss */
    stabmap_scheme scheme;
    struct objectives objectives;
    struct flaw flaw;
    int baselines;
    struct baseline {
        const struct named_qdelta *qdelta;
        struct objectives objectives;
        struct flaw flaw; /* smaller steps are tried only if it would otherwise win */
    } baseline[MAX_BASELINES];
};

/* Refuses a system that is too large to design for. */
stabmap_status design_check_size(const struct design_request *request);

/* Fails only for lack of memory, or if it is interrupted. */
stabmap_status design_find(const struct design_request *request, struct design *design);

/* The request's scheme with a named T for both implicit parts; false if its nodes have none such. */
bool with_named_t(const struct design_request *request, const struct named_qdelta *qdelta,
                  stabmap_scheme *scheme);
