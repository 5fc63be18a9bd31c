/* Everything known about a few points, by both paths. */
#pragma once

#include "engine/model/model.h"
#include "engine/search/rates.h"

enum {
    POINTS_AT_ONCE = 8 * BATCH,
    POINT_STAGES = 3
};

struct point_request {
    struct method method;
    int steps;
    int sweeps[MAX_CASES]; /* for each of the steps */
    struct rates rates;    /* with dt, and with no ranges */
    bool reports_stages;   /* as progress: POINT_STAGES for the sweeps, and as many for each step */
    bool brief;            /* leave out the errors from rounding, and the observed amplification */
};

/* Which of a model's states, velocities and waves is meant. */
struct place {
    double state, velocity, wavenumber;
};

static inline struct point at_place(struct point point, struct place place)
{
    point.of[PARAM_STATE] = place.state;
    point.of[PARAM_VELOCITY] = place.velocity;
    point.of[PARAM_WAVENUMBER] = place.wavenumber;
    return point;
}

/* The amplification over max(1, the exact one), with those two, all at the place where it is worst. */
struct growth {
    double value, amplification, amplification_error, exact;
    struct place place;
};

/* One step with some number of sweeps. On a nonlinear problem the amplification is that of the frozen
 * Jacobians, `observed` is y itself, and `error` is what rounding and an unfinished iteration leave in y. */
struct step_results {
    double amplification[POINTS_AT_ONCE], observed[POINTS_AT_ONCE], error[POINTS_AT_ONCE];
    double amplification_error[POINTS_AT_ONCE];
    double factor[2][POINTS_AT_ONCE];   /* the real and imaginary parts; NaN if there is no one factor, or if
                                           brief */
    struct place place[POINTS_AT_ONCE]; /* where the amplification is largest */
    /* These only if the model has transients, and unless brief. Each is the worst over the states and the
     * waves. */
    struct growth growth[POINTS_AT_ONCE];
    double transient[POINTS_AT_ONCE];
};

struct point_results {
    int64_t first; /* among the rows of the rates */
    int count;
    struct point point[POINTS_AT_ONCE];
    struct point worst[POINTS_AT_ONCE];                    /* for rho, with every parameter filled in */
    double rho[POINTS_AT_ONCE], rho_error[POINTS_AT_ONCE]; /* NaN if the method does not iterate */
    double exact[POINTS_AT_ONCE];                          /* amplification */
    struct observation seen[POINTS_AT_ONCE];
    struct step_results step[MAX_CASES];
};

void point_gather(const struct point_request *request, int64_t first, struct point_results *results);

/* `format` is called from several threads at once; `deliver` takes over its results in order, and can stop
 * the work by returning false. */
struct point_sink {
    void *(*format)(const void *context, const struct point_results *results);
    bool (*deliver)(const void *context, void *formatted);
    const void *context;
};

void point_tabulate(const struct point_request *request, const struct point_sink *sink);

/* There are 4 where G is 2 x 2 (their moduli if a is complex), 1 where alpha has a closed form, or none. */
struct coefficients {
    int count;
    double at[COEFFICIENTS];
    bool of_linear; /* then there are two: the trace and the determinant of G */
};

struct coefficients point_coefficients(const struct point_request *request, const struct point *point);
