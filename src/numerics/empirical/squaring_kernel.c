/* Repeated squaring: the growth of a linear map is the limit of |P^N|^(1/N) (Gelfand's formula), and k
 * squarings reach N = 2^k. docs/method.md gives the estimate of the error. */
#include "numerics/empirical/kernels.h"

enum {
    MAX_SQUARINGS = 56, /* by then rounding limits the result */
    BALANCING_PASSES = 3
};

/* The rounding in one entry of a square, for each row of the map; with room for that of the sweep before. */
#define ROUNDING (8 * DBL_EPSILON)

/* A map whose square is this much smaller than it may only need new units. */
#define SKEWED 16

INLINE vec size_of(cvec x, bool is_complex)
{
    return is_complex ? vabs(x.re) + vabs(x.im) : vabs(x.re);
}

/* Changes the units of the state's entries, exactly, so that a mere difference of scale is not taken for
 * cancellation. */
INLINE void choose_units(cvec *map, int n, bool is_complex, mask where)
{
    for (int k = 0; k < BALANCING_PASSES * n; k++) {
        const int i = k % n;
        vec row = splat(DBL_MIN), column = row;
        for (int j = 0; j < n; j++) {
            row += size_of(map[i * n + j], is_complex);
            column += size_of(map[j * n + i], is_complex);
        }
        const vec half =
            only(where, (exponent_of(row) - exponent_of(column)) / 2 + 0x1.8p52 - 0x1.8p52); /* rounded */
        for (int j = 0; j < n; j++) {
            map[i * n + j] = cscale(power_of_two(-half), map[i * n + j]);
            map[j * n + i] = cscale(power_of_two(half), map[j * n + i]);
        }
    }
}

/* Scales by a power of two so that the largest entry is in [1, 2). Returns what that entry was. */
INLINE vec normalise(const cvec *from, int n, bool is_complex, mask running, cvec *to)
{
    vec largest = splat(DBL_MIN);
    for (int k = 0; k < n * n; k++)
        largest = vmax(size_of(from[k], is_complex), largest);
    const vec scale = power_of_two(-exponent_of(largest));
    for (int k = 0; k < n * n; k++) {
        /* Entries that have died away would be slow as subnormal numbers. */
        const mask kept = running & (size_of(from[k], is_complex) * scale > 1e-100);
        to[k] =
            (cvec){only(kept, scale * from[k].re), is_complex ? only(kept, scale * from[k].im) : splat(0)};
    }
    return largest;
}

INLINE struct growth square_repeatedly(cvec *map, int n, bool is_complex, mask running, bool precise)
{
    struct growth best = {splat(0), splat(INFINITY)};
    for (int k = 0; k < n * n; k++)
        running &= size_of(map[k], is_complex) < 1e300;
    choose_units(map, n, is_complex, running);
    vec norm = normalise(map, n, is_complex, running, map), exponents = exponent_of(norm);
    vec condition = splat(1), damage = splat(1);
    double share = 1; /* 1 / N */
    for (int k = 0; k < MAX_SQUARINGS && any(running); k++) {
        cvec square[MAX_STATE * MAX_STATE];
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) {
                cvec sum = {splat(0), splat(0)};
                for (int l = 0; l < n; l++)
                    sum = cfma(is_complex, sum, map[i * n + l], map[l * n + j]);
                square[i * n + j] = sum;
            }
        const vec before = norm * power_of_two(-exponent_of(norm));
        norm = normalise(square, n, is_complex, running, map);
        /* From the growth between N and 2 N applications, in which the map's norm over its radius cancels. */
        const vec estimate = exponents + share * (precise ? vlog2(norm / before) : exponent_of(norm));
        const vec cancellation = before * before / norm;
        share /= 2;
        exponents += share * exponent_of(norm);
        condition = vmax(condition, cancellation);
        damage += share * cancellation * cancellation;
        const vec unfinished = 2 * share * (exponent_of(condition) + 2 * n + 4),
                  rounding = n * ROUNDING * condition * damage;
        const mask better = running & (unfinished + rounding < best.error);
        best = (struct growth){pick(better, estimate, best.log2),
                               pick(better, unfinished + rounding, best.error)};
        running &= rounding < 4 * unfinished;
        const mask skewed = running & (cancellation > SKEWED);
        if (any(skewed)) {
            choose_units(map, n, is_complex, skewed);
            norm = normalise(map, n, is_complex, running, map);
            exponents += share * exponent_of(norm);
        }
        if (!precise)
            running &= vabs(best.log2) <= best.error;
    }
    return best;
}

struct growth KERNEL(growth_by_squaring)(cvec *map, int n, bool is_complex, mask wanted, bool precise)
{
    if (is_complex)
        return square_repeatedly(map, n, true, wanted, precise);
    return n == 2 ? square_repeatedly(map, 2, false, wanted, precise)
                  : square_repeatedly(map, n, false, wanted, precise);
}
