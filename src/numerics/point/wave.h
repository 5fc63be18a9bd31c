/* The waves of a grid, and a quantity as a function of them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/peak.h"

enum {
    MAX_WAVES = 2048 /* which reach from pi down to 1e-80, on each side of 0 */
};

struct wave {
    double theta;
    /* The share of the step from which on this wave differs from the constant one enough to need a look. */
    double needed_from;
    bool is_kink;      /* of the exact growth, as a function of theta */
    bool has_exponent; /* and the discriminant */
    double exponent;   /* the logarithm of the exact amplification */
    /* The square of the gap between the two eigenvalues of A + D + R that grow fastest. It is negative if
     * they are a conjugate pair, and passes smoothly through 0 where they meet. */
    double discriminant;
};

struct wave_function {
    /* Gives each wave `modes` values. The first is the quantity, and any others are those of single modes. */
    void (*at)(const struct wave_function *self, struct wave *waves, int count, double *values);
    int modes;
    /* Fills in the exponents and the discriminants. NULL unless the quantity is divided by max(1, the exact
     * amplification). */
    void (*exact)(const struct wave_function *self, struct wave *waves, int count);
    double enough; /* a value from which on no worse one is of interest */
};

/* How far a function may rise beside one of its samples, and between which two. */
struct rise {
    double height;
    int first, last;
};

/* For sample i of `count` waves, whose values lie `stride` apart. */
static inline struct rise rise_at_wave(const struct wave *waves, const double *values, size_t stride,
                                       int count, int i)
{
#define SAMPLE(k) ((struct sample){waves[k].theta, values[(k)*stride]})
    struct rise rise = {.height = 0, .first = i, .last = i};
    if (i > 0 && i < count - 1 && !waves[i].is_kink) {
        rise.height = rise_at_peak(SAMPLE(i - 1), SAMPLE(i), SAMPLE(i + 1));
        rise.first -= rise.height > 0;
        rise.last += rise.height > 0;
        return rise;
    }
    const double before = i >= 2 ? rise_beside_end(SAMPLE(i), SAMPLE(i - 1), SAMPLE(i - 2)) : 0,
                 after = i + 2 < count ? rise_beside_end(SAMPLE(i), SAMPLE(i + 1), SAMPLE(i + 2)) : 0;
    return (struct rise){.height = fmax(before, after), .first = i - (before > 0), .last = i + (after > 0)};
#undef SAMPLE
}
