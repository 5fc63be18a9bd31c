/* The order of an additive Runge-Kutta method. */
#pragma once

#include "numerics/scheme/scheme.h"

/* Relative, beside any slack of the entries. Tables are often printed to eight digits. */
#define ORDER_TOLERANCE 1e-6

struct condition {
    char text[200];  /* such as "b . (c * A c) = 1/8"; empty if there is none */
    double residual; /* the left side less the right */
};

struct order_finding {
    /* The highest whose conditions all hold, those that couple the parts included; ORDER_UNKNOWN if there are
     * too many to try. */
    int order;
    struct condition held;   /* the worst of those that hold only by the slack */
    struct condition missed; /* the worst of the next order, if all of those nearly hold */
};

/* `slack` says how far each entry may be from what was meant; it may be NULL. Fails only for lack of memory.
 */
stabmap_status tableau_order(const struct tableau *tableau, const struct tableau *slack,
                             struct order_finding *found);
