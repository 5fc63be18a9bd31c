/* Schemes on the front problem: one run of each, their regions around its rates, and maps over its mesh. */
#pragma once

#include "problem/spectrum.h"
#include "study/atlas.h"

struct front_request {
    struct pde pde;
    int count;
    struct method methods[MAX_CASES];
    double t_end;         /* 0 for the first step alone */
    struct window window; /* of a map: intervals and time steps */
    enum front_show {
        FRONT_CHANGE,
        FRONT_PROFILE,
        FRONT_SPECTRUM,
        FRONT_MAP
    } show;
    bool drawn;
};

struct front_run {
    struct observation first;
    double predicted;
    double *changes;
    double *profile; /* NULL for the first step alone */
    struct front front;
    double front_error;
};

/* One for each method. */
struct front_run *front_runs(Pool *pool, const struct front_request *request);

/* rho over d and r, around the problem's frozen rates. */
struct atlas *front_regions(Pool *pool, const struct front_request *request);

struct atlas *front_map(Pool *pool, const struct front_request *request, const struct sink *sink);
