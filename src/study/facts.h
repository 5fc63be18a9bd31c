/* Everything known about a few points, by both paths. */
#pragma once

#include "problem/ode.h"

enum {
    FACT_POINTS = 8 * BATCH
};

struct enquiry {
    struct method method;
    struct ode ode;
    int steps;
    const int *sweeps; /* for each of the steps */
};

/* One step with some number of sweeps. On a nonlinear problem the amplification is that of the frozen
 * Jacobians, `observed` is y itself, and `error` is what rounding and an unfinished iteration leave in y. */
struct step_facts {
    double amplification[FACT_POINTS], observed[FACT_POINTS], error[FACT_POINTS];
};

struct facts {
    double rho[FACT_POINTS];
    struct observation seen[FACT_POINTS];
    struct step_facts step[MAX_CASES];
};

void facts_gather(const struct enquiry *enquiry, const struct point *points, int count, struct facts *facts);

/* Writes the scheme's coefficients at a point and returns their count: 4 where G is 2 x 2 (their moduli if a
 * is complex), 1 where there is a closed form for alpha, or 0. */
int facts_coefficients(const struct enquiry *enquiry, const struct point *point, double factor[COEFFICIENTS]);
