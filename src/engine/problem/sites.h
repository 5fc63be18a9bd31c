/* The places at which a reaction goes on, each by itself. */
#pragma once

#include "numerics/reaction/reaction.h"
#include "stabmap.h"

struct sites {
    const struct reaction *law;
    int size;
    double time;       /* at the start of the step */
    double *rate, *dt; /* r dt and dt at each */
    bool steps_differ;
};

/* What can go wrong in a site's solves. */
enum fault {
    FAULT_NONE,
    FAULT_POLE,
    FAULT_OVERFLOW,
    FAULT_NO_SOLUTION,
    FAULT_BLOW_UP
};

/* For any but FAULT_NONE. */
static inline stabmap_verdict verdict_of_fault(enum fault fault)
{
    static const stabmap_verdict verdicts[] = {[FAULT_POLE] = STABMAP_SINGULAR,
                                               [FAULT_OVERFLOW] = STABMAP_OVERFLOW,
                                               [FAULT_NO_SOLUTION] = STABMAP_SOLVE_FAILED,
                                               [FAULT_BLOW_UP] = STABMAP_BLOW_UP};
    return verdicts[fault];
}

/* cos and sin of the time at the sites before `end`, or zeros if the law has no use for them. */
struct phase {
    int end;
    double cosine, sine;
};

/* Moves a phase, which starts as zeros, on to site i. */
static inline void phase_update(struct phase *phase, const struct sites *sites, double tau, int i)
{
    if (i < phase->end)
        return;
    phase->end = sites->size;
    if (reaction_is_timed(sites->law)) {
        const double t = sites->time + tau * sites->dt[i];
        *phase = (struct phase){
            .end = sites->steps_differ ? i + 1 : sites->size, .cosine = cos(t), .sine = sin(t)};
    }
}
