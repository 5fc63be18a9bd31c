/* One candidate for T^d and T^r, which an optimiser improves on a set of sample rates. docs/design.md
 * describes the search. */
#pragma once

#include "engine/search/criterion.h"
#include "engine/search/rates.h"

struct design_request {
    struct method method; /* its scheme gives the nodes and the rest; its sweeps choose the objective */
    struct rates rates;   /* with their representatives chosen */
    double dt, margin;
    bool diagonal;
};

enum {
    MAX_UNKNOWNS = MAX_SUBSTEPS * (MAX_SUBSTEPS + 1),

    MAX_SAMPLES = 32 * BATCH
};

struct optimiser {
    const struct design_request *request;
    stabmap_scheme scheme;
    int unknowns;
    double x[MAX_UNKNOWNS];
    double score; /* the logarithm of the worst value on the samples, plus penalties */
    int count;
    struct point samples[MAX_SAMPLES];
    double bound[MAX_SAMPLES],
        slack[MAX_SAMPLES];    /* for each one's amplification; and the scale of a violation */
    bool matters[MAX_SAMPLES]; /* to the latest score */
    double power, penalty;
    struct nlopt_opt_s *nlopt; /* during a descent */
};

/* The three things that a design is judged by. */
enum objective {
    OBJECTIVE_RHO,
    OBJECTIVE_CONTRACTION,
    OBJECTIVE_GROWTH,
    OBJECTIVES
};

struct criterion objective_criterion(const struct design_request *request, const stabmap_scheme *scheme,
                                     enum objective which);

static inline enum objective design_objective(const struct design_request *request)
{
    return request->method.sweeps == STABMAP_FIXED_POINT ? OBJECTIVE_RHO : OBJECTIVE_CONTRACTION;
}

/* Whether the spectra are so long that seeking their worst rows takes most of a design's time. */
static inline bool has_many_rows(const struct design_request *request)
{
    return rates_rows(&request->rates) > 5000;
}

/* The share of the usual effort that is affordable: 1, or less for an expensive model. */
double design_budget(const struct design_request *request);

/* With the request's own T, and a coarse grid over its rates. Fails only for lack of memory, as do the
 * others. */
stabmap_status optimiser_start(struct optimiser *optimiser, const struct design_request *request);

/* Takes the entries that may vary from another scheme, each moved by up to that share of its row's diagonal.
 */
void optimiser_adopt(struct optimiser *optimiser, const stabmap_scheme *from, double scatter, uint32_t seed);

void optimiser_add_sample(struct optimiser *optimiser, const struct point *point);

/* Minimises that power's norm over the samples. */
stabmap_status optimiser_descend(struct optimiser *optimiser, double power, int evaluations);

/* Adds the local maxima that lie between the samples, and brings the score up to date. */
stabmap_status optimiser_add_maxima(struct optimiser *optimiser);
