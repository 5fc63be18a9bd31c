/* The rules by which a run of sweeps is judged: the one statement of them, for the vector kernels and the
 * general sweep alike. Each macro takes numbers or vectors. docs/method.md gives the reasons. */
#pragma once

#include <float.h>
#include <stdbool.h>

#include "stabmap.h"

enum {
    VERDICTS = STABMAP_BLOW_UP + 1,
    /* Rounding in the state puts a floor under the change. So a run of a linear problem that lasts this long
     * goes on with the difference of its last two iterates, which has no source and no floor. */
    RECENTRE_AT = 32
};

extern const char *const verdict_names[VERDICTS];

struct observation {
    stabmap_verdict verdict;
    double rate;       /* NaN if none was seen */
    int sweeps;        /* really taken */
    bool squared;      /* the verdict is from repeated squaring */
    double rate_error; /* 0 unless the rate is from repeated squaring */
};

/* What an observation is to find. Each costs more than the one before, and includes it. */
enum detail {
    DETAIL_VERDICT,
    DETAIL_SWEEPS,
    DETAIL_RATE
};

struct budget {
    int max_sweeps;
    double tolerance; /* converged once the change has fallen to this share of the first change */
    bool squaring;    /* decide a linear problem's slow cells by repeated squaring */
};

#define DEFAULT_BUDGET ((struct budget){2000, 1e-10, true})

/* A first sweep that moves even a perturbed guess by no more than rounding shows nothing. */
#define SHOWS_NOTHING(first) ((first) < 64 * DBL_EPSILON)

#define HAS_FALLEN(change, first, budget) ((change) <= (budget).tolerance * (first))

/* The run diverges once this is false, as it is for NaN. `growth` is from diverged_growth. */
#define IS_BOUNDED(change, first, growth) ((change) < (growth) * (first))

#define DIVERGED_GROWTH 1e10

/* DIVERGED_GROWTH, for up to three substeps. More can grow that much and still converge, so each further one
 * multiplies the bound by it again. */
double diverged_growth(int substeps);

/* At the budget, the largest change in the last quarter of the run (late) is set against the largest in the
 * second (early). They must differ by this factor: with 2000 sweeps, the rate from 1 by 0.003. */
#define DECISIVE_FACTOR 20.0
#define FELL_BY_BUDGET(early, late) (DECISIVE_FACTOR * (late) < (early))
#define GREW_BY_BUDGET(early, late) (((early) > 0) & ((late) > DECISIVE_FACTOR * (early)))

/* Of the budget, from 0 to 3, for a sweep from 1 on. */
static inline int quarter_of(int sweep, struct budget budget)
{
    return (4 * sweep > budget.max_sweeps) + (2 * sweep > budget.max_sweeps) +
           (4 * sweep > 3 * budget.max_sweeps);
}

static inline bool is_early_sweep(int sweep, struct budget budget)
{
    return quarter_of(sweep, budget) == 1;
}

static inline bool is_late_sweep(int sweep, struct budget budget)
{
    return quarter_of(sweep, budget) == 3;
}

/* A step that is to reach the fixed point sweeps until its change is within the noise, and no longer falls.
 * A sweep with a rate near 1 barely moves at all, so the result counts only if another guess leads to it too.
 */
#define HAS_SETTLED(change, earlier, noise) (((change) <= (noise)) & ((change) >= (earlier)))

/* A fixed, irregular number with size in [0.25, 0.75], by which entry i of the first guess is perturbed. */
double guess_perturbation(int i);
