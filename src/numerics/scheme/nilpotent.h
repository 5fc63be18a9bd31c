#pragma once

#include "numerics/scheme/rule.h"

/* The rising diagonal T for which I - T^-1 Q is nilpotent: min-sr-s in qmat and pySDC. Fails where none is
 * found. */
stabmap_status nilpotent_diagonal(const struct rule *rule, double t[MAX_NODES][MAX_NODES]);
