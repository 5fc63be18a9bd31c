#include "numerics/dense/structure.h"

#include <math.h>
#include <string.h>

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
                   ? (row == 0 ? -1 : 1) * (ilogb(row + column) - ilogb(largest_diagonal))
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

static double shifted(double value, int shift)
{
    return shift == 0 || value == 0 ? value : ldexp(value, shift);
}

void change_variables(struct matrix *m, const int *exponent)
{
    for (size_t i = 0; !m->is_diagonal && i < (size_t)m->rows; i++)
        for (size_t j = 0, k = i * m->columns; j < (size_t)m->columns; j++, k++) {
            m->re[k] = shifted(m->re[k], exponent[j] - exponent[i]);
            if (m->is_complex)
                m->im[k] = shifted(m->im[k], exponent[j] - exponent[i]);
        }
}

/* Tarjan's depth-first search (SIAM Journal on Computing 1, 1972). */
struct walk {
    const double *sizes;
    struct structure *found;
    int *order, *stack; /* order is 0 for a variable that has not been reached */
    int reached, depth;
};

/* Returns the earliest variable on the stack that can be reached from i. */
static int visit(struct walk *walk, int i)
{
    struct structure *found = walk->found;
    const int bottom = walk->depth;
    int earliest = walk->order[i] = ++walk->reached;
    walk->stack[walk->depth++] = i;
    for (int j = 0; j < found->n; j++)
        if (walk->sizes[(size_t)i * found->n + j] != 0 && found->component[j] < 0) {
            const int other = walk->order[j] ? walk->order[j] : visit(walk, j);
            earliest = other < earliest ? other : earliest;
        }
    if (earliest == walk->order[i]) {
        while (walk->depth > bottom)
            found->component[walk->stack[--walk->depth]] = found->components;
        found->components++;
    }
    return earliest;
}

/* Makes opposite entries equal along a spanning forest of the strongest two-way couplings (Prim's method). */
static void symmetrise(const double *sizes, size_t n, int *exponent)
{
    double *strength = SCRATCH(double, n), *level = SCRATCH(double, n); /* a strength of -1 marks a member */
    size_t *parent = SCRATCH(size_t, n);
    memset(strength, 0, n * sizeof *strength);
    for (size_t members = 0; members < n; members++) {
        size_t i = 0;
        for (size_t j = 1; j < n; j++)
            i = strength[j] > strength[i] ? j : i;
        level[i] = strength[i] > 0
                       ? level[parent[i]] + log2(sizes[i * n + parent[i]] / sizes[parent[i] * n + i]) / 2
                       : 0;
        exponent[i] = (int)lround(fmax(fmin(level[i], 1e6), -1e6));
        strength[i] = -1;
        for (size_t j = 0; j < n; j++)
            if (strength[j] >= 0 && sizes[i * n + j] * sizes[j * n + i] > strength[j]) {
                strength[j] = sizes[i * n + j] * sizes[j * n + i];
                parent[j] = i;
            }
    }
}

/* Rounding the exponents to whole numbers may double an entry, so this allows that much. */
static bool makes_entries_larger(const double *sizes, const struct structure *structure)
{
    double before = 0, after = 0;
    for (int i = 0; i < structure->n; i++)
        for (int j = 0; j < structure->n; j++)
            if (i != j && structure->component[i] == structure->component[j]) {
                const double size = sizes[(size_t)i * structure->n + j];
                before += size;
                after += shifted(size, structure->exponent[j] - structure->exponent[i]);
            }
    return !(after <= 1.25 * before);
}

struct structure structure_of(const double *sizes, int n)
{
    struct structure found = {
        .n = n, .components = 0, .component = SCRATCH(int, n), .exponent = SCRATCH(int, n)};
    scratch_mark mark = scratch_top();
    struct walk walk = {.sizes = sizes, .found = &found, .order = SCRATCH(int, n), .stack = SCRATCH(int, n)};
    for (int i = 0; i < n; i++) {
        found.component[i] = -1;
        walk.order[i] = 0;
    }
    for (int i = 0; i < n; i++)
        if (!walk.order[i])
            visit(&walk, i);
    symmetrise(sizes, (size_t)n, found.exponent);
    if (makes_entries_larger(sizes, &found))
        memset(found.exponent, 0, n * sizeof *found.exponent);
    scratch_release(mark);
    return found;
}

struct matrix component_block(const struct matrix *m, const struct structure *structure, int component)
{
    int *index = SCRATCH(int, m->rows), *exponent = SCRATCH(int, m->rows), size = 0;
    for (int i = 0; i < m->rows; i++)
        if (structure->component[i % structure->n] == component) {
            exponent[size] = structure->exponent[i % structure->n];
            index[size++] = i;
        }
    struct matrix block = matrix_zeros(size, size);
    block.is_complex = m->is_complex;
    for (size_t i = 0; i < (size_t)size; i++)
        for (size_t j = 0; j < (size_t)size; j++) {
            const double complex value = matrix_at(m, index[i], index[j]);
            block.re[i * size + j] = creal(value);
            block.im[i * size + j] = cimag(value);
        }
    change_variables(&block, exponent);
    return block;
}
