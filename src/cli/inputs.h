/* What several commands read from their options: schemes, the problem, rates and axes. */
#pragma once

#include "cli/job.h"
#include "io/points.h"
#include "problem/ode.h"
#include "scan/function.h"

/* Each scheme named, with each of its nodes and variants, and with the budget asked for. */
struct methods {
    int count;
    stabmap_scheme schemes[MAX_CASES];
    struct method at[MAX_CASES];
};

/* Free the result with g_free, even after a failure. */
stabmap_status read_methods(struct job *job, struct methods **read);

stabmap_status read_ode(struct options *options, struct ode *ode);

static inline enum option option_of(enum parameter parameter)
{
    return OPT_D + parameter;
}

static inline double least_value(enum parameter parameter)
{
    return parameter == PARAM_DT ? MIN_DT : -MAX_MAGNITUDE;
}

/* One number for each parameter that was given. */
stabmap_status read_point(struct options *options, struct point *point);

/* --points. */
stabmap_status read_point_list(struct options *options, struct point_list *list);

/* Each of the two must come from an option, or from the list if there is one. */
stabmap_status require_d_and_r(const struct options *options, const struct point_list *list);

/* Refuses the printed formulas, or a nonlinear problem, at parameters where they mean nothing. */
stabmap_status check_method(const struct options *options, const struct method *method, const struct ode *ode,
                            bool real_a, bool imaginary_a);

/* Completes an axis from its range. `option` is OPT_X_SCALE or OPT_Y_SCALE; axis->scale holds the default. */
stabmap_status read_axis(struct options *options, enum option option, double lo, double hi,
                         struct axis *axis);

/* --grid, or `usual` cells each way. */
stabmap_status read_grid(struct job *job, int usual, struct window *window);

stabmap_status read_contours(struct options *options, struct numbers *levels);
