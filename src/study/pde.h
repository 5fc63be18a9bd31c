/* Schemes on the front problem: one run of each, their regions around its rates, and maps over its mesh. */
#pragma once

#include "study/map/layers.h"
#include "study/pde_rates.h"

struct pde_request {
    struct pde pde;
    int count;
    struct method methods[MAX_CASES];
    double t_end;         /* 0 for the first step alone */
    struct window window; /* of a map: intervals and time steps */
    enum pde_show {
        PDE_CHANGE,
        PDE_PROFILE,
        PDE_SPECTRUM,
        PDE_MAP
    } show;
    bool drawn;
};

struct pde_run {
    struct observation first;
    double predicted;
    double *changes;
    double *profile; /* NULL for the first step alone */
    struct front front;
    double front_error;
};

/* One for each method. */
struct pde_run *pde_runs(Pool *pool, const struct pde_request *request);

/* rho over d and r, around the problem's frozen rates. */
struct layers *pde_regions(Pool *pool, const struct pde_request *request);

struct layers *pde_map(Pool *pool, const struct pde_request *request, const struct sink *sink);
