/* The options that give a point's parameters. */
#pragma once

#include "engine/problem/pde.h"
#include "front/options/values.h"

static inline enum option option_of(enum parameter parameter)
{
    return OPT_D + parameter;
}

/* A parameter's option, in one of those forms; or its part of a complex number. Leaves the values alone if
 * the model has no such parameter. */
stabmap_status read_parameter(struct options *options, enum parameter parameter, int forms,
                              struct numbers *values);

/* One number for each parameter that was given. */
stabmap_status read_point(struct options *options, struct point *point);

/* --a, --eps and --r, of the front problem. */
stabmap_status read_front_coefficients(struct options *options, struct pde *pde);
