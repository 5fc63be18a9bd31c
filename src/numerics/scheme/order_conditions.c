/* There is a condition for each rooted tree whose vertices are coloured by the parts (Araujo, Murua and
 * Sanz-Serna, SIAM Journal on Numerical Analysis 34, 1997): b . Phi(tree) = 1 / density(tree). Phi of a
 * single vertex is all ones, and joining a branch of some colour to the root multiplies Phi, stage by stage,
 * by that colour's a times the branch's own Phi. */
#include "numerics/scheme/order_conditions.h"

#include <string.h>

#include "numerics/dense/scratch.h"

enum {
    MAX_ORDER = 14,
    MAX_TREES = 40000 /* that are kept; three different tables have so many up to order 7 */
};

/* Relative. Tables are often printed to eight digits. */
#define TOLERANCE 1e-6

/* The root has no colour yet. */
struct tree {
    double density;
    int last_branch; /* branches join in rising order of tree * colours + colour, so each tree is made once */
    double *phi, *as_branch[PARTS];
};

struct forest {
    const struct tableau *tableau;
    int colours;
    enum part part[PARTS]; /* that have different tables */
    struct tree *trees;
    int count, first_of[MAX_ORDER + 2]; /* each order */
    bool is_full;
    int order;
};

static double dot(const struct forest *forest, int colour, int row, const double *phi)
{
    double sum = 0;
    for (int j = 0; j < forest->tableau->stages; j++)
        sum += tableau_entry(forest->tableau, forest->part[colour], row, j) * phi[j];
    return sum;
}

/* Whether the tree's conditions hold. If so it is kept, while there is room. */
static bool try_tree(struct forest *forest, struct tree tree)
{
    const int stages = forest->tableau->stages;
    for (int colour = 0; colour < forest->colours; colour++)
        if (!(fabs(dot(forest, colour, stages, tree.phi) * tree.density - 1) <= TOLERANCE))
            return false;
    forest->is_full = forest->count == MAX_TREES;
    if (forest->is_full)
        return true;
    tree.phi = memcpy(SCRATCH(double, (1 + forest->colours) * stages), tree.phi, stages * sizeof(double));
    for (int colour = 0; colour < forest->colours; colour++) {
        tree.as_branch[colour] = tree.phi + (1 + colour) * stages;
        for (int i = 0; i < stages; i++)
            tree.as_branch[colour][i] = dot(forest, colour, i, tree.phi);
    }
    forest->trees[forest->count++] = tree;
    return true;
}

static bool order_holds(struct forest *forest, int order)
{
    const int *first = forest->first_of, colours = forest->colours;
    double phi[MAX_STAGES];
    for (int rest = 1; rest < order; rest++)
        for (const struct tree *base = forest->trees + first[rest]; base < forest->trees + first[rest + 1];
             base++)
            for (int k = first[order - rest] * colours; k < first[order - rest + 1] * colours; k++) {
                const struct tree *branch = &forest->trees[k / colours];
                if (k < base->last_branch)
                    continue;
                for (int i = 0; i < forest->tableau->stages; i++)
                    phi[i] = base->phi[i] * branch->as_branch[k % colours][i];
                if (!try_tree(forest, (struct tree){.density = base->density / rest * branch->density * order,
                                                    .last_branch = k,
                                                    .phi = phi}))
                    return false;
            }
    return true;
}

static void grow(void *context)
{
    struct forest *forest = context;
    double ones[MAX_STAGES];
    for (int i = 0; i < MAX_STAGES; i++)
        ones[i] = 1;
    forest->trees = SCRATCH(struct tree, MAX_TREES);
    for (int order = 1; order <= MAX_ORDER && !forest->is_full; order++) {
        if (!(order == 1 ? try_tree(forest, (struct tree){.density = 1, .last_branch = 0, .phi = ones})
                         : order_holds(forest, order))) {
            forest->order = order - 1;
            return;
        }
        forest->first_of[order + 1] = forest->count;
    }
}

stabmap_status tableau_order(const struct tableau *tableau, int *order)
{
    const size_t bytes = (size_t)(tableau->stages + 1) * tableau->stages * sizeof(double);
    struct forest forest = {.tableau = tableau, .order = ORDER_UNKNOWN};
    for (int part = 0; part < PARTS; part++)
        if (part == 0 || memcmp(tableau->rows[part], tableau->rows[part - 1], bytes) != 0)
            forest.part[forest.colours++] = part;
    struct call call = {0};
    scratch_run(&call, grow, &forest);
    TRY(call_status(&call));
    *order = forest.order;
    return STABMAP_OK;
}
