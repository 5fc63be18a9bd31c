/* Quadrature rules: nodes, substeps and the weights S_mj, the integral of l_j over substep m. */
#pragma once

#include "scheme/scheme.h"

/* lobatto2..9, uniform2..9 and radau1..8. */
extern const char *const rule_names[];

/* `name` must be one of rule_names. */
void rule_from_name(struct rule *rule, const char *name);

/* Interpolates through rising nodes that end at 1. Time 0 is a quadrature node only if it is listed. */
stabmap_status rule_from_nodes(struct rule *rule, const double *nodes, int count);

/* `weights` holds a row of count + 1 numbers for each substep. They need not be consistent. */
stabmap_status rule_from_weights(struct rule *rule, const double *substeps, int count, const double *weights);

/* The first substep whose weights do not sum to its length, or 0. */
int rule_inconsistent_substep(const struct rule *rule, double *sum);
