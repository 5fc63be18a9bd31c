/* Everything known about a few points, by both paths. */
#pragma once

#include "problem/ode.h"
#include "search/rates.h"

enum {
    FACT_POINTS = 8 * BATCH
};

struct enquiry {
    struct method method;
    struct ode ode;
    int steps;
    const int *sweeps;  /* for each of the steps */
    struct rates rates; /* with dt, and with no ranges */
    bool brief;         /* leave out the errors from rounding, and the observed amplification */
};

/* One step with some number of sweeps. On a nonlinear problem the amplification is that of the frozen
 * Jacobians, `observed` is y itself, and `error` is what rounding and an unfinished iteration leave in y. */
struct step_facts {
    double amplification[FACT_POINTS], observed[FACT_POINTS], error[FACT_POINTS];
    double amplification_error[FACT_POINTS];
};

struct facts {
    int64_t first; /* among the rows of the rates */
    int count;
    struct point point[FACT_POINTS];
    double rho[FACT_POINTS], rho_error[FACT_POINTS];
    struct observation seen[FACT_POINTS];
    struct step_facts step[MAX_CASES];
};

void facts_gather(const struct enquiry *enquiry, int64_t first, struct facts *facts);

/* `format` is called from several threads at once; `deliver` takes over its results in order, and can stop
 * the work by returning false. */
struct fact_sink {
    void *(*format)(const void *context, const struct facts *facts);
    bool (*deliver)(const void *context, void *formatted);
    const void *context;
};

void facts_tabulate(const struct enquiry *enquiry, const struct fact_sink *sink);

/* There are 4 where G is 2 x 2 (their moduli if a is complex), 1 where alpha has a closed form, or none. */
struct coefficients {
    int count;
    double at[COEFFICIENTS];
};

struct coefficients facts_coefficients(const struct enquiry *enquiry, const struct point *point);
