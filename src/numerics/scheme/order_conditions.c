/* There is a condition for each rooted tree whose vertices are coloured by the parts (Araujo, Murua and
 * Sanz-Serna, SIAM Journal on Numerical Analysis 34, 1997): b . Phi(tree) = 1 / density(tree). Phi of a
 * single vertex is all ones, and joining a branch of some colour to the root multiplies Phi, stage by stage,
 * by that colour's a times the branch's own Phi. */
#include "numerics/scheme/order_conditions.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "numerics/dense/scratch.h"

enum {
    MAX_ORDER = 14,
    MAX_TREES = 40000 /* that are kept; three different tables have so many up to order 7 */
};

/* Relative. A condition that is further off is no typo, and no slack makes it hold. Methods that were built
 * for a small error, such as Tsitouras's, still miss the next order by some hundredths. */
#define NEAR_MISS 0.01

/* Stage by stage, and beside each value a bound on what the entries' slack could change it by. */
struct bounded {
    double value, slack;
};

/* The root has no colour yet. */
struct tree {
    double density;
    const struct tree *base; /* the tree less its last branch; NULL for a single vertex */
    int last_branch; /* branches join in rising order of tree * colours + colour, so each tree is made once */
    struct bounded *phi, *as_branch[PARTS];
};

struct forest {
    const struct tableau *tableau, *slack;
    int colours;
    enum part part[PARTS]; /* that have different tables */
    struct tree *trees;
    int count, first_of[MAX_ORDER + 2]; /* each order */
    bool is_full;
    struct order_finding *found;
    struct condition held;         /* as in the finding, with this order's */
    double worst_held, worst_miss; /* relative residuals */
};

static struct bounded times(struct bounded x, struct bounded y)
{
    return (struct bounded){x.value * y.value, fabs(x.value) * y.slack + x.slack * (fabs(y.value) + y.slack)};
}

static struct bounded dot(const struct forest *forest, int colour, int row, const struct bounded *phi)
{
    const enum part part = forest->part[colour];
    struct bounded sum = {0, 0};
    for (int j = 0; j < forest->tableau->stages; j++) {
        const struct bounded term =
            times((struct bounded){tableau_entry(forest->tableau, part, row, j),
                                   forest->slack ? tableau_entry(forest->slack, part, row, j) : 0},
                  phi[j]);
        sum.value += term.value;
        sum.slack += term.slack;
    }
    return sum;
}

static void append(struct condition *condition, const char *piece)
{
    const size_t length = strlen(condition->text);
    snprintf(condition->text + length, sizeof condition->text - length, "%s", piece);
}

static void append_symbol(const struct forest *forest, char symbol, int colour, struct condition *condition)
{
    append(condition,
           (const char[]){symbol, forest->colours > 1 ? '_' : '\0', "adr"[forest->part[colour]], '\0'});
}

/* Phi as a product, stage by stage, of c for each leaf and of A times Phi for each other branch. */
static void append_phi(const struct forest *forest, const struct tree *tree, /* NOLINT(misc-no-recursion) */
                       struct condition *condition)
{
    const bool is_product = tree->base->base;
    append(condition, is_product ? "(" : "");
    for (; tree->base; tree = tree->base) {
        const struct tree *branch = &forest->trees[tree->last_branch / forest->colours];
        append_symbol(forest, branch->base ? 'A' : 'c', tree->last_branch % forest->colours, condition);
        if (branch->base) {
            append(condition, " ");
            append_phi(forest, branch, condition);
        }
        append(condition, tree->base->base ? " * " : "");
    }
    append(condition, is_product ? ")" : "");
}

static struct condition condition_of(const struct forest *forest, const struct tree *tree, int colour,
                                     double residual)
{
    struct condition condition = {.residual = residual};
    char right[32];
    snprintf(right, sizeof right, tree->base ? " = 1/%.0f" : " = %.0f", tree->density);
    append(&condition, tree->base ? "" : "the sum of ");
    append_symbol(forest, 'b', colour, &condition);
    if (tree->base) {
        append(&condition, " . ");
        append_phi(forest, tree, &condition);
    }
    append(&condition, right);
    return condition;
}

/* Whether the tree's conditions hold, or nearly. If so it is kept, while there is room. */
static bool try_tree(struct forest *forest, struct tree tree)
{
    const int stages = forest->tableau->stages;
    for (int colour = 0; colour < forest->colours; colour++) {
        const struct bounded sum = dot(forest, colour, stages, tree.phi);
        const double off = fabs(sum.value * tree.density - 1), residual = sum.value - 1 / tree.density;
        const bool holds = off <= ORDER_TOLERANCE + sum.slack * tree.density;
        double *worst = holds ? &forest->worst_held : &forest->worst_miss;
        if (!(off <= NEAR_MISS))
            return false;
        if (off > fmax(*worst, ORDER_TOLERANCE)) {
            *worst = off;
            *(holds ? &forest->held : &forest->found->missed) = condition_of(forest, &tree, colour, residual);
        }
    }
    forest->is_full = forest->count == MAX_TREES;
    if (forest->is_full)
        return true;
    tree.phi =
        memcpy(SCRATCH(struct bounded, (1 + forest->colours) * stages), tree.phi, stages * sizeof *tree.phi);
    for (int colour = 0; colour < forest->colours; colour++) {
        tree.as_branch[colour] = tree.phi + (1 + colour) * stages;
        for (int i = 0; i < stages; i++)
            tree.as_branch[colour][i] = dot(forest, colour, i, tree.phi);
    }
    forest->trees[forest->count++] = tree;
    return true;
}

static bool order_nearly_holds(struct forest *forest, int order)
{
    const int *first = forest->first_of, colours = forest->colours;
    struct bounded phi[MAX_STAGES];
    if (order == 1) {
        for (int i = 0; i < MAX_STAGES; i++)
            phi[i] = (struct bounded){1, 0};
        return try_tree(forest, (struct tree){.density = 1, .phi = phi});
    }
    for (int rest = 1; rest < order; rest++)
        for (const struct tree *base = forest->trees + first[rest]; base < forest->trees + first[rest + 1];
             base++)
            for (int k = first[order - rest] * colours; k < first[order - rest + 1] * colours; k++) {
                const struct tree *branch = &forest->trees[k / colours];
                if (k < base->last_branch)
                    continue;
                for (int i = 0; i < forest->tableau->stages; i++)
                    phi[i] = times(base->phi[i], branch->as_branch[k % colours][i]);
                if (!try_tree(forest, (struct tree){.density = base->density / rest * branch->density * order,
                                                    .base = base,
                                                    .last_branch = k,
                                                    .phi = phi}))
                    return false;
            }
    return true;
}

static void grow(void *context)
{
    struct forest *forest = context;
    struct order_finding *found = forest->found;
    forest->trees = SCRATCH(struct tree, MAX_TREES);
    for (int order = 1; order <= MAX_ORDER && !forest->is_full; order++) {
        const bool nearly = order_nearly_holds(forest, order);
        if (!nearly)
            found->missed = (struct condition){0};
        if (!nearly || forest->worst_miss > 0) {
            found->order = order - 1;
            return;
        }
        found->held = forest->held;
        forest->first_of[order + 1] = forest->count;
    }
    found->held = (struct condition){0};
}

stabmap_status tableau_order(const struct tableau *tableau, const struct tableau *slack,
                             struct order_finding *found)
{
    const size_t bytes = (size_t)(tableau->stages + 1) * tableau->stages * sizeof(double);
    struct forest forest = {.tableau = tableau, .slack = slack, .found = found};
    *found = (struct order_finding){.order = ORDER_UNKNOWN};
    for (int part = first_part(tableau); part < PARTS; part++)
        if (!forest.colours || memcmp(tableau->rows[part], tableau->rows[part - 1], bytes) != 0)
            forest.part[forest.colours++] = part;
    struct call call = {0};
    scratch_run(&call, grow, &forest);
    return call_status(&call);
}
