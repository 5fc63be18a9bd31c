/* The implicit reaction solves that need no bracket, across vector lanes. */
#include <float.h>

#include "numerics/reaction/kernels.h"

enum {
    QUICK_STEPS = 6
};

/* The lanes past `count` repeat the first. */
INLINE vec load_some(const double *from, int count)
{
    if (count >= WIDTH)
        return load(from);
    vec v = splat(from[0]);
    for (int l = 1; l < count; l++)
        v[l] = from[l];
    return v;
}

INLINE void store_some(double *to, int count, vec v)
{
    if (count >= WIDTH)
        store(to, v);
    else
        for (int l = 0; l < count; l++)
            to[l] = v[l];
}

/* A guess whose Newton step is short beside the curvature has a root of its own branch nearby (Kantorovich's
 * condition). Returns the lanes that reached one. */
INLINE mask newton(const vec a[4], vec *root)
{
    mask running = ~(mask){0}, solved = {0};
    for (int i = 0; i < QUICK_STEPS && any(running); i++) {
        const vec u = *root, slope = a[1] + u * (2 * a[2] + 3 * a[3] * u);
        const vec step = -(a[0] + u * (a[1] + u * (a[2] + u * a[3]))) / slope;
        const vec bend = vabs(step) * (vabs(a[2] + 3 * a[3] * u) + 3 * vabs(a[3] * step));
        running &= 8 * bend < vabs(slope);
        *root = pick(running, u + step, u);
        solved |= running & (vabs(bend * step) <= DBL_EPSILON / 8 * vabs(slope * *root)) &
                  (vabs(step) <= vabs(*root));
        running &= ~solved;
    }
    return solved;
}

uint64_t KERNEL(solve_nearby)(const struct reaction_solves *solves, double *u)
{
    const struct reaction law = *solves->law;
    uint64_t left = 0;
    for (int first = 0; first < solves->count; first += WIDTH) {
        const int count = solves->count - first;
        const vec k = solves->h * load_some(solves->rate + first, count);
        const vec a[4] = {-k * (law.c[0] + law.e0 * solves->p) - load_some(solves->rhs + first, count),
                          1 - k * law.c[1], -k * (law.c[2] + law.e2 * solves->p), -k * law.c[3]};
        const mask linear = a[3] == 0;
        vec root = load_some(u + first, count);
        mask solved = reaction_is_linear(&law) ? (mask){0} : newton(a, &root);
        if (any(linear)) {
            root = pick(linear, -a[0] / a[1], root);
            solved = (solved & ~linear) | (linear & (vabs(root) < INFINITY));
        }
        store_some(u + first, count, root);
        for (int l = 0; any(~solved) && l < WIDTH && l < count; l++)
            left |= (uint64_t)!solved[l] << (first + l);
    }
    return left;
}
