#include "numerics/dense/structure.h"

#include <math.h>
#include <string.h>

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
        found->size[found->components] = walk->depth - bottom;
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
                after += ldexp(size, structure->exponent[j] - structure->exponent[i]);
            }
    return !(after <= 1.25 * before);
}

struct structure structure_of(const double *sizes, int n)
{
    struct structure found = {.n = n,
                              .components = 0,
                              .component = SCRATCH(int, n),
                              .size = SCRATCH(int, n),
                              .exponent = SCRATCH(int, n)};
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

/* Those rows and columns. */
static struct matrix submatrix(const struct matrix *m, const int *index, int size)
{
    struct matrix block = matrix_of_lanes(size, size, m->lanes);
    const size_t lanes = (size_t)m->lanes;
    if (m->is_complex)
        matrix_make_complex(&block);
    for (int i = 0; i < size; i++)
        for (int j = m->is_diagonal ? i : 0, run = 1; j < (m->is_diagonal ? i + 1 : size); j += run) {
            for (run = 1;
                 !m->is_diagonal && j + run < size && index[j + run] == index[j] + run;) /* of neighbours */
                run++;
            const size_t to = ((size_t)i * size + j) * lanes,
                         from =
                             (m->is_diagonal ? (size_t)index[i] : (size_t)index[i] * m->columns + index[j]) *
                             lanes;
            memcpy(block.re + to, m->re + from, run * lanes * sizeof *m->re);
            if (m->is_complex)
                memcpy(block.im + to, m->im + from, run * lanes * sizeof *m->im);
        }
    return block;
}

struct matrix component_block(const struct matrix *m, const struct structure *structure, int component)
{
    int *index = SCRATCH(int, m->rows), *exponent = SCRATCH(int, m->rows), size = 0;
    for (int i = 0; i < m->rows; i++)
        if (structure->component[i % structure->n] == component) {
            exponent[size] = structure->exponent[i % structure->n];
            index[size++] = i;
        }
    struct matrix block = size == m->rows ? matrix_dense(m) : submatrix(m, index, size);
    change_variables(&block, exponent);
    return block;
}
