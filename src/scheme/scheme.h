/* What a scheme is: a sweep, and the substeps and weights that it runs on. See docs/schemes.md.
 *
 * Substeps are numbered m = 1..M and nodes j = 0..M, as in the formulas, so row 0 of each table is unused. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "base/limits.h"
#include "stabmap.h"

enum {
    MAX_NODES = MAX_SUBSTEPS + 1,
    MAX_STATE = 2 * MAX_SUBSTEPS
};

enum part {
    ADVECTION,
    DIFFUSION,
    REACTION,
    PARTS
};

enum sweep {
    SWEEP_MISDC,
    SWEEP_MISDCQ,
    SWEEP_FORCING_MEAN,
    SWEEP_FORCING_POLY
};

enum start {
    START_RESTART,
    START_CARRY
};

enum qdelta {
    QDELTA_BE,
    QDELTA_LU
};

enum {
    ORDER_UNKNOWN = -1,
    ORDER_INCONSISTENT = 0
};

extern const char *const sweep_names[];
extern const char *const start_names[];
extern const char *const qdelta_names[];

struct rule {
    int substeps; /* M */
    double tau[MAX_NODES];
    double h[MAX_NODES];
    double s[MAX_NODES][MAX_NODES]; /* S_mj */
    /* l_j(tau[m-1] + h[m] x) = sum over k < terms of basis[m][j][k] x^k. No terms if only weights are known.
     */
    int terms;
    double basis[MAX_NODES][MAX_NODES][MAX_NODES];
    int order;
};

struct stabmap_scheme {
    char name[MAX_NAME + 1];
    char nodes[32]; /* the family and count, such as "lobatto3"; empty for a rule given in numbers */
    enum sweep sweep;
    enum start start;
    struct rule rule;
    double q[MAX_NODES][MAX_NODES]; /* running sums of S's rows */
    double t[MAX_NODES][MAX_NODES]; /* T; its diagonal is the step of each implicit solve, in every sweep */
    int order;                      /* global, at the fixed point */
};

/* Completes a scheme whose name, sweep, start and rule are set. */
stabmap_status scheme_finish(stabmap_scheme *scheme, enum qdelta qdelta);

/* A sweep on named nodes, called for example "misdcq lobatto5 lu". */
stabmap_status scheme_from_parts(stabmap_scheme *scheme, enum sweep sweep, const char *nodes,
                                 enum start start, enum qdelta qdelta);

/* Whether they sweep alike, whatever their names. */
bool scheme_equal(const stabmap_scheme *a, const stabmap_scheme *b);

/* Whether the reaction is integrated as an ODE, so that the state holds I_m beside y_m. */
static inline bool scheme_is_forcing(const stabmap_scheme *scheme)
{
    return scheme->sweep == SWEEP_FORCING_MEAN || scheme->sweep == SWEEP_FORCING_POLY;
}

static inline int scheme_state_size(const stabmap_scheme *scheme)
{
    return scheme->rule.substeps * (scheme_is_forcing(scheme) ? 2 : 1);
}

/* Steps such as 1/3 are rounded, so a pole is where 1 - step rate has under two digits left. */
static inline bool is_pole(double step, double rate)
{
    return fabs(1 - step * rate) <= 64 * DBL_EPSILON;
}

/* The distinct values of D, rising, at which an implicit solve is singular; returns their count.
 * They are poles in R too, unless the scheme is a forcing one. */
int scheme_poles(const stabmap_scheme *scheme, double poles[MAX_SUBSTEPS]);

/* The least positive dt at which the rates d and r meet a pole; infinite if they never do. */
double scheme_first_pole(const stabmap_scheme *scheme, double d, double r);

/* Whether a part has a pole where its rate times dt is between lo and hi. */
bool scheme_has_pole_in(const stabmap_scheme *scheme, enum part part, double lo, double hi);
