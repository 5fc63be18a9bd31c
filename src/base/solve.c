#include "base/solve.h"

#include <math.h>

/* One text for both kinds of number. */
#define DEFINE_SOLVE(name, number, size_of)                                                                  \
    bool name(number *rows, int n, int width) /* NOLINT(bugprone-macro-parentheses) */                       \
    {                                                                                                        \
        for (int k = 0; k < n; k++) {                                                                        \
            int pivot = k;                                                                                   \
            for (int i = k + 1; i < n; i++)                                                                  \
                pivot = size_of(rows[i * width + k]) > size_of(rows[pivot * width + k]) ? i : pivot;         \
            if (!(size_of(rows[pivot * width + k]) > 0))                                                     \
                return false;                                                                                \
            const number scale = 1 / rows[pivot * width + k];                                                \
            for (int j = k; j < width; j++) {                                                                \
                const number entry = rows[pivot * width + j];                                                \
                rows[pivot * width + j] = rows[k * width + j];                                               \
                rows[k * width + j] = entry * scale;                                                         \
            }                                                                                                \
            for (int i = k + 1; i < n; i++)                                                                  \
                for (int j = k + 1; j < width; j++)                                                          \
                    rows[i * width + j] -= rows[i * width + k] * rows[k * width + j];                        \
        }                                                                                                    \
        for (int k = n - 1; k > 0; k--)                                                                      \
            for (int i = 0; i < k; i++)                                                                      \
                for (int j = n; j < width; j++)                                                              \
                    rows[i * width + j] -= rows[i * width + k] * rows[k * width + j];                        \
        return true;                                                                                         \
    }

static double taxicab(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

DEFINE_SOLVE(solve_real, double, fabs)
DEFINE_SOLVE(solve_complex, double complex, taxicab)
