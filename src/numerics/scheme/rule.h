/* Quadrature rules: nodes, substeps and the weights S_mj, the integral of l_j over substep m. */
#pragma once

#include "numerics/scheme/scheme.h"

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
