/* The waves of a grid, and a quantity as a function of them. */
#pragma once

#include <stdbool.h>

struct wave {
    double theta, value;
    /* The logarithm of the exact amplification, or NaN if that has not been needed. */
    double exponent;
    /* With that, the square of the gap between the two eigenvalues of A + D + R that grow fastest. It is
     * negative if they are a conjugate pair, and passes smoothly through 0 where they meet. */
    double discriminant;
    bool is_corner; /* an end, or a kink */
};

struct wave_function {
    /* Fills in the waves from their `theta`. A value that is surely below `floor` may be an estimate. */
    void (*at)(const struct wave_function *self, struct wave *waves, int count, double floor);
    /* Fills in the exponent and the discriminant. NULL unless the value is divided by max(1, the exact
     * amplification). */
    void (*exact)(const struct wave_function *self, struct wave *wave);
    /* Unless 0, all that matters is whether the worst value passes this, and by how much. */
    double level;
    bool is_cheap; /* so that it is sampled finely, and many waves at a time */
};
