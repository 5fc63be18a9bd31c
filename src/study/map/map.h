/* Maps and checks of schemes over two of their parameters. */
#pragma once

#include "engine/search/rates.h"
#include "study/map/check.h"
#include "study/map/layers.h"

struct map_case {
    struct plane plane;
    struct window window;
    /* For a page: the commands that take this case further, less the axes and the time step. */
    const char *point_command, *map_command;
};

/* Each scheme, set of formulas, count of sweeps and time step. */
struct cases {
    int count;
    int fastest; /* the length of the list that varies fastest */
    int steps;   /* so many cases in a row differ only in dt */
    struct map_case at[MAX_CASES];
    bool schemes_differ, formulas_differ, sweeps_differ, steps_differ;
    bool has_step; /* the user gave dt */
    bool scaled;   /* the axes show rates times dt */
    bool of_steps; /* the question is about whole steps, and not about the sweeps within one */
    bool linear;
};

static inline bool cases_use_squaring(const struct cases *cases)
{
    return cases->linear && cases->at->plane.method.budget.squaring;
}

enum show {
    SHOW_COMPARE,
    SHOW_RHO,
    SHOW_RATE,
    SHOW_VERDICT,
    SHOW_SWEEPS,
    SHOW_COEFFICIENTS,
    SHOW_AMPLIFICATION,
    SHOW_ERROR,
    SHOW_SWEEPS_PER_DIGIT,
    SHOW_ORDER_STAR,
    SHOW_PHASE_ERROR,
    SHOWS
};

/* An error has no level at which a step turns from good to bad, and so no boundary and no share of its own.
 */
static inline bool shows_an_error(enum show show)
{
    return show == SHOW_ERROR || show == SHOW_PHASE_ERROR;
}

enum {
    NO_QUANTITY = -1,
    CONDITIONS = COEFFICIENTS + 1, /* the layers before the last one of SHOW_COEFFICIENTS, if it is drawn */
    MAX_LABELS = 200
};

struct show_spec {
    const char *name, *title;
    int analytic, observed; /* the quantities that are scanned */
    const char *columns;    /* their names in CSV */
    enum classification classification;
    const char *bar;     /* the colour bar's title, if there is one */
    double top, decades; /* of the bar; no decades for one that is centred on 1 */
};

extern const struct show_spec show_specs[SHOWS + 1];

struct map_request {
    struct cases cases;
    enum show show;
    bool overlay, drawn, outlined; /* the last asks for curves even if nothing is drawn */
    bool in_terminal, in_colour;
    double band;
    struct axis bar;
    struct levels contours;
    double accuracy;                /* the error whose region is outlined too; or 0 */
    struct rates marks;             /* only their tables */
    int marked_step_count;          /* 0, unless one scaled region holds the marks at several time steps */
    double marked_steps[MAX_CASES]; /* rising */
};

/* Whether each mark is a line along that axis, as an eigenvalue is along one that no file gives. It then
 * stands for the axis's whole range, and fails if any of that does. */
static inline bool marks_run_along(const struct map_request *request, enum parameter axis)
{
    return request->marks.table->spectrum && !rates_list(&request->marks, axis);
}

struct layers *map_run(Pool *pool, const struct map_request *request, const struct sink *sink,
                       struct recorder recorder);

/* Tallies the two paths, and no more. */
struct layers *check_run(Pool *pool, const struct map_request *request);
