#include "numerics/dense/balance.h"

#include <float.h>
#include <math.h>

enum {
    MAX_PASSES = 100
};

/* A variable is rescaled only if that takes the sum of its row and column below this share. */
#define WORTHWHILE 0.95

void add_sizes(double *sizes, double weight, const struct matrix *m)
{
    const size_t stride = m->is_diagonal ? (size_t)m->rows + 1 : 1;
    for (size_t k = 0; k < matrix_entries(m); k++)
        sizes[k * stride] += weight * (fabs(m->re[k]) + (m->is_complex ? fabs(m->im[k]) : 0));
}

/* The power of two by which to multiply variable i's column, and divide its row. */
static int balancing_shift(const double *sizes, size_t n, size_t i, double largest_diagonal)
{
    double row = 0, column = 0;
    for (size_t j = 0; j < n; j++) {
        row += sizes[i * n + j];
        column += sizes[j * n + i];
    }
    if (!isfinite(row + column))
        return 0;
    /* A variable that never changes, or that nothing depends on, could be scaled without end. Its coupling is
     * only brought down to the size of the rates. */
    if (row == 0 || column == 0)
        return row + column > 2 * largest_diagonal && largest_diagonal > 0
                   ? (row == 0 ? -1 : 1) * ilogb(fmin((row + column) / largest_diagonal, DBL_MAX))
                   : 0;
    if (row < 2 * column && column < 2 * row)
        return 0;
    const int shift = (int)lround((log2(row) - log2(column)) / 2);
    return ldexp(column, shift) + ldexp(row, -shift) < WORTHWHILE * (row + column) ? shift : 0;
}

void balance(double *sizes, int n, int *exponent)
{
    double largest_diagonal = 0;
    for (size_t i = 0; i < (size_t)n; i++) {
        exponent[i] = 0;
        largest_diagonal = fmax(largest_diagonal, sizes[i * (n + 1)]);
    }
    bool changed = true;
    for (int pass = 0; pass < MAX_PASSES && changed; pass++) {
        changed = false;
        for (size_t i = 0; i < (size_t)n; i++) {
            const int shift = balancing_shift(sizes, (size_t)n, i, largest_diagonal);
            const double factor = shift ? ldexp(1, shift) : 1;
            for (size_t j = 0; shift != 0 && j < (size_t)n; j++) {
                sizes[j * n + i] *= factor;
                sizes[i * n + j] /= factor;
            }
            exponent[i] += shift;
            changed |= shift != 0;
        }
    }
}

WIDE_LOOP static void rescale(struct matrix *m, const int *exponent)
{
    const size_t n = (size_t)m->rows, lanes = (size_t)m->lanes;
    int lowest = 0, highest = 0;
    for (size_t i = 0; i < n; i++) {
        lowest = exponent[i] < lowest ? exponent[i] : lowest;
        highest = exponent[i] > highest ? exponent[i] : highest;
    }
    if (m->is_diagonal || lowest == highest)
        return;
    const bool in_range = highest - lowest < DBL_MAX_EXP - 2; /* so that each factor is a double */
    scratch_mark mark = scratch_top();
    double *unit = SCRATCH(double, n);
    for (size_t i = 0; i < n; i++)
        unit[i] = ldexp(1, exponent[i]);
    for (int part = 0; part <= m->is_complex; part++)
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++) {
                double *entry = (part ? m->im : m->re) + (i * n + j) * lanes;
                const double factor = unit[j] / unit[i];
                for (size_t lane = 0; in_range && lane < lanes; lane++)
                    entry[lane] *= factor;
                for (size_t lane = 0; !in_range && lane < lanes; lane++)
                    entry[lane] = ldexp(entry[lane], exponent[j] - exponent[i]);
            }
    scratch_release(mark);
}

void change_variables(struct matrix *m, const int *exponent)
{
    rescale(m, exponent);
}

/* Exact units that are more than this factor apart are not taken. */
#define MAX_SPREAD 64

/* Balancing is exact once no unit changes by more than this share in a pass. */
#define SETTLED 1e-7

/* One pass of Osborne's method over a component, without the diagonal. Returns the largest relative change.
 */
static double rebalance(double *sizes, size_t n, const int *members, int count, double *units)
{
    double change = 0;
    for (const int *i = members; i < members + count; i++) {
        double row = 0, column = 0;
        for (const int *j = members; j < members + count; j++) {
            row += j != i ? sizes[*i * n + *j] : 0;
            column += j != i ? sizes[*j * n + *i] : 0;
        }
        const double factor = sqrt(row / column);
        for (const int *j = members; j < members + count; j++) {
            sizes[*j * n + *i] *= factor;
            sizes[*i * n + *j] /= factor;
        }
        units[*i] *= factor;
        change = fmax(change, fabs(factor - 1));
    }
    return change;
}

static void finish_component(double *sizes, size_t n, const int *members, int count, double *units)
{
    double least = 1, most = 1;
    bool settled = false;
    for (int pass = 0; pass < MAX_PASSES && !settled && most <= MAX_SPREAD * least; pass++) {
        settled = rebalance(sizes, n, members, count, units) < SETTLED;
        least = most = units[*members];
        for (const int *i = members; i < members + count; i++) {
            least = fmin(least, units[*i]);
            most = fmax(most, units[*i]);
        }
    }
    for (const int *i = members; i < members + count; i++)
        units[*i] = settled && most <= MAX_SPREAD * least ? units[*i] / sqrt(least * most) : 1;
}

void finish_balancing(double *sizes, const int *component, int n, double *units)
{
    int *members = SCRATCH(int, n);
    for (int i = 0; i < n; i++)
        units[i] = 1;
    for (int c = 0; c < n; c++) {
        int count = 0;
        for (int i = 0; i < n; i++)
            if (component[i] == c)
                members[count++] = i;
        if (count > 1)
            finish_component(sizes, (size_t)n, members, count, units);
    }
}
