/* The pointwise reactions: R(t, u) = r (c_0 + c_1 u + c_2 u^2 + c_3 u^3 + (e_0 + e_2 u^2) cos t). */
#pragma once

#include <math.h>
#include <stdbool.h>

struct reaction {
    double c[4], e0, e2;
};

/* R / r, where p = cos t. */
static inline double reaction_value(const struct reaction *law, double p, double u)
{
    return law->c[0] + law->e0 * p + u * (law->c[1] + u * (law->c[2] + law->e2 * p + u * law->c[3]));
}

static inline double reaction_slope(const struct reaction *law, double p, double u)
{
    return law->c[1] + u * (2 * (law->c[2] + law->e2 * p) + 3 * u * law->c[3]);
}

static inline bool reaction_is_linear(const struct reaction *law)
{
    return law->c[3] == 0;
}

static inline bool reaction_is_timed(const struct reaction *law)
{
    return law->e0 != 0 || law->e2 != 0;
}

/* Whether u' = R + F, with |F| <= forcing, is sure to reach infinity from u within `time`. Past these bounds
 * u' is at least half the cubic term, whose solution escapes in 1 / (r c_3 u^2). */
static inline bool reaction_escapes(const struct reaction *law, double r, double forcing, double u,
                                    double time)
{
    const double cubic = r * law->c[3];
    return fabs(u) > 8 && cubic * u * u * time > 1 && cubic * u * u * fabs(u) > 4 * forcing;
}

/* Solves u - k R(u) / r = rhs by a bracketed Newton method, on the monotone branch that holds the guess in
 * *u. If that branch has folded away it takes a rising one, as the root for small k is, or else fails. So it
 * does if the equation is not cubic, which is for the kernel `solve_nearby`. */
bool reaction_solve(const struct reaction *law, double p, double k, double rhs, double *u);

enum {
    MAX_SOLVES = 64
};

/* The equations u - h rate R(u) / r = rhs, at `count` sites that share p = cos t. */
struct reaction_solves {
    const struct reaction *law;
    int count;
    double p, h;
    const double *rate, *rhs;
};
