/* One quantity against one parameter, the sweeps or the nodes, by both paths. */
#pragma once

#include "study/map/map.h"

/* A curve runs along one of these, or along a parameter. */
enum {
    ALONG_SWEEPS = PARAMETERS,
    ALONG_NODES
};

struct curve_point {
    double x;
    struct method method;
    struct point point;
};

struct curve_case {
    const char *name; /* of its scheme; along the nodes, without their number */
    bool sweeps_vary; /* along the curve */
    GArray *points;   /* of struct curve_point, by rising x */
};

struct curve_request {
    enum show show;
    int along;
    int count;
    struct curve_case cases[MAX_CASES];
    struct axis x;
    struct axis y; /* its ends are equal unless the user gave them */
    bool has_y_scale;
};

static inline const struct curve_point *curve_point_at(const struct curve_case *one, unsigned k)
{
    return &g_array_index(one->points, struct curve_point, k);
}

static inline bool curve_is_of_steps(const struct curve_request *request)
{
    return is_of_steps(show_specs[request->show].analytic);
}

struct curve_value {
    double value,
        error;       /* by the analytic path, and what rounding can have done to it; infinite if undefined */
    double observed; /* NaN if it was not seen, or not looked for */
};

/* Whether point k of case i is one of the few that a figure marks. The cases take turns, so that their marks
 * do not hide each other. */
bool curve_marks(const struct curve_request *request, int i, unsigned k);

/* For each case, a value for each point. An expensive model is observed only at the marks. */
struct curve_value **curve_run(Pool *pool, const struct curve_request *request);
