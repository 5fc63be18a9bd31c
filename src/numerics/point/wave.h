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

/* A wave, and the two needed ones on each side of it, the nearer first. Each is -1 where there is none. */
struct neighbours {
    int own, before[2], after[2];
};

/* Those of wave i, at that share of the step. So the constant wave is next to the longest that is needed. */
static inline struct neighbours neighbours_of(const struct wave *waves, int count, int i, double share)
{
    struct neighbours near = {.own = i, .before = {-1, -1}, .after = {-1, -1}};
    for (int k = i - 1, found = 0; k >= 0 && found < 2; k--)
        if (waves[k].needed_from <= share)
            near.before[found++] = k;
    for (int k = i + 1, found = 0; k < count && found < 2; k++)
        if (waves[k].needed_from <= share)
            near.after[found++] = k;
    return near;
}

/* Whether the function ends at the wave, or has a kink there. */
static inline bool is_corner(const struct wave *waves, const struct neighbours *near)
{
    return near->before[0] < 0 || near->after[0] < 0 || waves[near->own].is_kink;
}

/* The waves' values lie `stride` apart. */
static inline struct rise rise_at_wave(const struct wave *waves, const double *values, size_t stride,
                                       const struct neighbours *near)
{
#define SAMPLE(k) ((struct sample){waves[k].theta, values[(k)*stride]})
    const int i = near->own, *left = near->before, *right = near->after;
    double before = 0, after = 0;
    if (!is_corner(waves, near)) {
        before = after = rise_at_peak(SAMPLE(left[0]), SAMPLE(i), SAMPLE(right[0]));
    } else {
        before = left[1] >= 0 ? rise_beside_end(SAMPLE(i), SAMPLE(left[0]), SAMPLE(left[1])) : 0;
        after = right[1] >= 0 ? rise_beside_end(SAMPLE(i), SAMPLE(right[0]), SAMPLE(right[1])) : 0;
    }
    return (struct rise){.height = before > after ? before : after,
                         .first = before > 0 ? left[0] : i,
                         .last = after > 0 ? right[0] : i};
#undef SAMPLE
}
