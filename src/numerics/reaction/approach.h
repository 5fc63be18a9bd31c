/* The last stretch of an autonomous reaction, x' = f_0 + f_1 x + f_2 x^2 + f_3 x^3 from x = 0, in one go.
 *
 * At a distance d from a stable root, d' = -rate d (1 - b d - c d^2). Separating variables gives
 *
 *     ln d + P(d) = constant - rate s,    P(d) = sum over n >= 1 of p_n d^n / n,    p_n = b p_(n-1) + c
 * p_(n-2).
 */
#pragma once

#include "base/simd.h"

enum {
    APPROACH_TERMS = 44, /* can_approach keeps each under half of the one before */
    ARRIVAL_TERMS = 22,  /* the same at the end, where d is a third of that or less */
    APPROACH_NEWTON_STEPS = 5
};

/* Whether a stable root is near enough for the series, with time left to get much nearer. */
INLINE mask can_approach(const vec f[4], vec time)
{
    const vec squared = f[1] * f[1];
    return (f[1] * time < -2.5) & (vabs(f[0] * f[2]) <= 0.12 * squared) &
           (f[0] * f[0] * vabs(f[3]) <= -0.02 * squared * f[1]);
}

/* x after that time. */
INLINE vec approach(const vec f[4], vec time)
{
    vec root = splat(0), slope = f[1];
    for (int k = 0; k < APPROACH_NEWTON_STEPS; k++) {
        root -= (f[0] + root * (f[1] + root * (f[2] + root * f[3]))) / slope;
        slope = f[1] + root * (2 * f[2] + 3 * root * f[3]);
    }
    /* Here b and c include the first distance, -root, and its square. */
    const vec b = (f[2] + 3 * root * f[3]) * root / slope, c = -f[3] * root * root / slope;
    vec term[ARRIVAL_TERMS + 1], earlier = splat(0), p = splat(1), target = slope * time;
    UNROLL(44)
    for (int n = 1; n <= APPROACH_TERMS; n++) {
        const vec next = c * earlier + b * p;
        earlier = p;
        p = next;
        target += p * (1.0 / n);
        if (n <= ARRIVAL_TERMS)
            term[n] = p * (1.0 / n);
    }
    /* Newton's method for the logarithm of the last distance over the first. */
    vec logarithm = target, ratio = vexp(logarithm);
    for (int k = 0; k < APPROACH_NEWTON_STEPS - 1; k++) {
        vec sum = splat(0);
        UNROLL(22)
        for (int n = ARRIVAL_TERMS; n >= 1; n--)
            sum = sum * ratio + term[n];
        logarithm -= (logarithm + sum * ratio - target) * (1 - ratio * (b + ratio * c));
        ratio = vexp(logarithm);
    }
    return root - root * ratio;
}

/* A linear reaction is worth solving at once from this size of its slope on, where the formula does not
 * cancel. */
INLINE mask can_relax(vec slope)
{
    return (vabs(slope) > 2) & (slope < 600);
}

/* x(1), where x' = start + ramp s + slope x and x(0) = 0. */
INLINE vec relax(vec start, vec ramp, vec slope)
{
    const vec inv_slope = 1 / slope, phi1 = (vexp(slope) - 1) * inv_slope;
    return start * phi1 + ramp * (phi1 - 1) * inv_slope;
}
