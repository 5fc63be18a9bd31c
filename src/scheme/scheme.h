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

/* The three ways in which a sweep's equations are written. Each has its own code in analytic/matrix_kernel.c,
 * empirical/sweep_kernel.c and problem/sweep.c, chosen by a switch that the compiler checks for gaps. */
enum form {
    FORM_NODE_TO_NODE, /* backward Euler on each substep */
    FORM_MATRIX,       /* from y_0 to each node, with matrices T */
    FORM_FORCING       /* the reaction as an ODE, which the other parts force */
};

struct sweep {
    const char *name;
    enum form form;
    bool polynomial; /* the forcing follows the polynomial through the nodes, rather than its mean */
};

extern const struct sweep sweep_table[];

enum {
    SWEEP_MISDC,
    SWEEP_MISDCQ,
    SWEEP_FORCING_MEAN,
    SWEEP_FORCING_POLY,
    SWEEPS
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

extern const char *const start_names[];
extern const char *const qdelta_names[];

enum family {
    OWN_NODES,
    LOBATTO,
    UNIFORM,
    RADAU
};

struct rule {
    const char *name; /* such as "lobatto3"; NULL for a rule given in numbers */
    enum family family;
    int substeps; /* M */
    double tau[MAX_NODES];
    double h[MAX_NODES];
    double s[MAX_NODES][MAX_NODES]; /* S_mj */
    double defect[MAX_NODES]; /* by which a substep's weights sum to more than its length, beyond rounding */
    /* l_j(tau[m-1] + h[m] x) = sum over k < terms of basis[m][j][k] x^k. No terms if only weights are known.
     */
    int terms;
    double basis[MAX_NODES][MAX_NODES][MAX_NODES];
    int order;
};

struct stabmap_scheme {
    char name[MAX_NAME + 1];
    const char *description; /* of a preset; otherwise NULL */
    bool has_printed_set;    /* Pazner's printed coefficients were meant for it, or belong to it */
    const struct sweep *sweep;
    enum start start;
    struct rule rule;
    double q[MAX_NODES][MAX_NODES]; /* running sums of S's rows */
    double t[MAX_NODES][MAX_NODES]; /* T; its diagonal is the step of each implicit solve, in every sweep */
    int order;                      /* global, at the fixed point */
};

/* Completes a scheme whose name, sweep, start and rule are set. */
stabmap_status scheme_finish(stabmap_scheme *scheme, enum qdelta qdelta);

/* A sweep on named nodes, called for example "misdcq lobatto5 lu". */
stabmap_status scheme_from_parts(stabmap_scheme *scheme, const struct sweep *sweep, const char *nodes,
                                 enum start start, enum qdelta qdelta);

/* Whether they sweep alike, whatever their names. */
bool scheme_equal(const stabmap_scheme *a, const stabmap_scheme *b);

/* Whether the reaction is integrated as an ODE, so that the state holds I_m beside y_m. */
static inline bool scheme_is_forcing(const stabmap_scheme *scheme)
{
    return scheme->sweep->form == FORM_FORCING;
}

/* Whether it is that sweep on those nodes, with restart if the start matters. */
static inline bool scheme_is(const stabmap_scheme *scheme, int sweep, enum family family, int substeps)
{
    return scheme->sweep == &sweep_table[sweep] && scheme->rule.family == family &&
           scheme->rule.substeps == substeps && (scheme->start == START_RESTART || substeps == 1);
}

static inline int scheme_state_size(const stabmap_scheme *scheme)
{
    return scheme->rule.substeps * (scheme_is_forcing(scheme) ? 2 : 1);
}
