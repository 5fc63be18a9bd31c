/* The rules by which a run of sweeps is judged. docs/method.md gives the reasons. */
#pragma once

#include "stabmap.h"

enum {
    VERDICTS = STABMAP_BLOW_UP + 1
};

extern const char *const verdict_names[VERDICTS];

struct budget {
    int max_sweeps;
    double tolerance; /* converged once the change has fallen to this share of the first change */
};

#define DEFAULT_BUDGET ((struct budget){2000, 1e-10})

/* Diverged once the change has grown this much. */
#define DIVERGED_GROWTH 1e10

/* The same for a scheme. Many substeps can grow that much and still converge, so each past the third
 * multiplies the bound by it again. */
double diverged_growth(int substeps);

/* At the budget, the largest change in the last quarter of the run is set against the largest in the second
 * quarter. They must differ by this factor: with 2000 sweeps, a rate within 0.003 of 1 is undecided. */
#define DECISIVE_FACTOR 20.0

/* A fixed, irregular number with size in [0.25, 0.75], by which entry i of the first guess is perturbed. */
double guess_perturbation(int i);
