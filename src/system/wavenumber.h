/* The worst wave on a grid. docs/grids.md describes the search. */
#pragma once

#include "base/maximise.h"
#include "system/parts.h"

struct wave {
    double theta, value;
    /* The logarithm of the exact amplification, if the value was divided by the larger of that and 1;
     * otherwise NaN. */
    double exponent;
};

/* A quantity as a function of the wavenumber. */
struct wave_function {
    /* Fills in the waves from their `theta`. A value that is surely below `floor` may be an estimate. */
    void (*at)(const struct wave_function *self, struct wave *waves, int count, double floor);
    double (*exponent)(const struct wave_function *self, double theta);
    /* Unless 0, all that matters is whether the worst value passes this, and by how much. */
    double level;
    bool is_cheap; /* so that it is sampled finely, and many waves at a time */
};

/* The wave of the largest value, or any whose value is not finite. Only within scratch_run. */
struct sample worst_wave(const struct wave_function *function, const struct parts *parts);
