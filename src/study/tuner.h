/* One candidate for T^d and T^r, which an optimiser improves on a set of sample rates. docs/design.md
 * describes the search. */
#pragma once

#include "search/criterion.h"
#include "search/rates.h"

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

struct tuner {
    const struct design_request *request;
    stabmap_scheme scheme;
    int unknowns;
    double x[MAX_UNKNOWNS];
    double score; /* the logarithm of the worst value on the samples, plus penalties */
    int count;
    struct point samples[MAX_SAMPLES];
    double ceiling[MAX_SAMPLES],
        room[MAX_SAMPLES]; /* for each one's amplification; and the scale of a breach */
    double power, penalty;
    struct nlopt_opt_s *optimiser; /* during a descent */
};

/* The three things that a design is judged by. */
enum merit {
    MERIT_RHO,
    MERIT_CONTRACTION,
    MERIT_GROWTH,
    MERITS
};

struct criterion merit_criterion(const struct design_request *request, const stabmap_scheme *scheme,
                                 enum merit merit);

static inline enum merit design_objective(const struct design_request *request)
{
    return request->method.sweeps == STABMAP_FIXED_POINT ? MERIT_RHO : MERIT_CONTRACTION;
}

/* With the request's own T, and a coarse grid over its rates. Fails only for lack of memory, as do the
 * others. */
stabmap_status tuner_start(struct tuner *tuner, const struct design_request *request);

/* Takes the entries that may vary from another scheme, each moved by up to that share of its row's diagonal.
 */
void tuner_adopt(struct tuner *tuner, const stabmap_scheme *from, double scatter, uint32_t seed);

void tuner_add_sample(struct tuner *tuner, const struct point *point);

/* Minimises that power's norm over the samples. */
stabmap_status tuner_descend(struct tuner *tuner, double power, int evaluations);

/* Adds the peaks that lie between the samples, and brings the score up to date. */
stabmap_status tuner_learn(struct tuner *tuner);
