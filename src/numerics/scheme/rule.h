/* Quadrature rules: nodes, substeps and the weights S_mj, the integral of l_j over substep m. */
#pragma once

#include <stdbool.h>

#include "base/limits.h"
#include "stabmap.h"

enum {
    MAX_NODES = MAX_SUBSTEPS + 1
};

enum {
    ORDER_UNKNOWN = -1,
    ORDER_INCONSISTENT = 0
};

enum family {
    OWN_NODES,
    LOBATTO,
    UNIFORM,
    RADAU,
    GAUSS,
    CLENSHAW_CURTIS
};

struct rule {
    const char *name; /* such as "lobatto3"; NULL for a rule given in numbers */
    enum family family;
    int substeps; /* M */
    double tau[MAX_NODES];
    double h[MAX_NODES];
    double s[MAX_NODES][MAX_NODES]; /* S_mj */
    double q[MAX_NODES][MAX_NODES]; /* running sums of S's rows */
    double w[MAX_NODES];            /* the weights over the whole step */
    double defect[MAX_NODES]; /* by which a substep's weights sum to more than its length, beyond rounding */
    /* l_j(tau[m-1] + h[m] x) = sum over k < terms of basis[m][j][k] x^k. No terms if only weights are known.
     */
    int terms;
    double basis[MAX_NODES][MAX_NODES][MAX_NODES];
    int order;
};

/* Of each family in turn, from one substep to MAX_SUBSTEPS. */
extern const char *const rule_names[];

stabmap_status rule_from_name(struct rule *rule, const char *name);
void rule_from_family(struct rule *rule, enum family family, int substeps);

/* Interpolates through rising nodes in [0, 1]. Time 0 is a quadrature node only if it is listed. */
stabmap_status rule_from_nodes(struct rule *rule, const double *nodes, int count);

static inline bool rule_reaches_end(const struct rule *rule)
{
    return rule->terms == 0 || rule->tau[rule->substeps] == 1;
}

/* With time 0, if that is one. */
static inline int rule_node_count(const struct rule *rule)
{
    return rule->terms ? rule->terms : rule->substeps + (rule->s[1][0] != 0);
}

/* `weights` holds a row of count + 1 numbers for each substep. They need not be consistent. */
stabmap_status rule_from_weights(struct rule *rule, const double *substeps, int count, const double *weights);

/* The first substep whose weights do not sum to its length, or 0. */
int rule_inconsistent_substep(const struct rule *rule, double *sum);
