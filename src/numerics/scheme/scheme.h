/* What a scheme is: a sweep, and the substeps and weights that it runs on. See docs/schemes.md.
 *
 * Substeps are numbered m = 1..M and nodes j = 0..M, as in the formulas, so row 0 of each table is unused. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "base/limits.h"
#include "numerics/scheme/qdelta.h"

enum {

    MAX_STATE = 2 * MAX_FORCING_SUBSTEPS
};

enum {
    FORMS = 3
};

/* The three ways in which a sweep's equations are written. Each has its own code in
 * numerics/analytic/matrix_kernel.c, numerics/empirical/sweep_kernel.c and numerics/stepper/stepper.c, chosen
 * by a switch that the compiler checks for gaps. */
enum form {
    FORM_NODE_TO_NODE, /* backward Euler on each substep */
    FORM_ZERO_TO_NODE, /* from y_0 to each node, with matrices T */
    FORM_FORCING       /* the reaction as an ODE, which the other parts force */
};

struct sweep {
    const char *name;
    enum form form;
    unsigned polynomial; /* a bit for each part whose forcing follows the polynomial through the nodes */
    bool concurrent; /* both solves start from one right-hand side, take twice their part, and are averaged */
};

extern const struct sweep sweep_table[];

enum {
    SWEEP_MISDC,
    SWEEP_MISDCQ,
    SWEEP_FORCING_MEAN,
    SWEEP_FORCING_POLY,
    SWEEP_FORCING_MIXED,
    SWEEP_AMISDCQ,
    SWEEPS
};

enum start {
    START_RESTART,
    START_CARRY
};

enum end {
    END_NODE,
    END_QUADRATURE
};
enum guess {
    GUESS_SPREAD,
    GUESS_PREVIOUS
};

extern const char *const start_names[];
extern const char *const end_names[];
extern const char *const guess_names[];

/* T for each part. The sweeps that take no matrices have those of forward and backward Euler. */
struct qdelta {
    double of[PARTS][MAX_NODES][MAX_NODES];
};

/* engine/method/method.h has a table of functions for each. */
enum method_kind {
    METHOD_SWEEPS,
    METHOD_LIE,
    METHOD_STRANG,
    METHOD_RUNGE_KUTTA,
    METHOD_KINDS
};

/* The Butcher tables of an additive Runge-Kutta method. For each part, `rows` holds the lower triangular a,
 * and then b as one more row. Parts may share a table, and the scheme does not own it. */
struct tableau {
    int stages;
    const double *rows[PARTS];
    double slack;         /* how far an entry may be from what was meant, if its decimals were rounded */
    bool lacks_advection; /* it is implicit alone: the table of advection holds zeros, and a must be 0 */
};

/* The first that has a table. */
static inline enum part first_part(const struct tableau *tableau)
{
    return tableau->lacks_advection ? DIFFUSION : ADVECTION;
}

/* Row `stages` is b. */
static inline double tableau_entry(const struct tableau *tableau, enum part part, int i, int j)
{
    return tableau->rows[part][i * tableau->stages + j];
}

/* The same, but b is less the last row of a, for a step that ends by going on from its last stage. Where the
 * two agree, as they do in a stiffly accurate method, no stiff terms then have to cancel. */
static inline double tableau_weight(const struct tableau *tableau, enum part part, int i, int j)
{
    return tableau_entry(tableau, part, i, j) -
           (i == tableau->stages ? tableau_entry(tableau, part, i - 1, j) : 0);
}

struct stabmap_scheme {
    enum method_kind kind;
    char name[2 * MAX_NAME];
    const char *description; /* of a preset; otherwise NULL */
    bool has_printed_set;    /* Pazner's printed coefficients were meant for it, or belong to it */
    bool godunov;            /* on a grid, it has PeleLMeX's advection, whatever the grid's stencil is */
    struct tableau tableau;  /* of a Runge-Kutta method */
    /* The rest is for sweeps, and `sweep` is NULL otherwise. But every method has an order, and a splitting
     * has the substeps over which it integrates the reaction. */
    const struct sweep *sweep;
    enum start start;
    enum end end;
    enum guess guess;
    struct rule rule;
    const struct named_qdelta *qdelta[PARTS]; /* NULL for a T given in numbers */
    struct qdelta t;                          /* that the sweeps settle on */
    int order;                                /* global, at the fixed point */
};

/* A sweep on a rule, with every choice at its default, and no name. */
stabmap_status scheme_start(stabmap_scheme *scheme, const struct sweep *sweep, const struct rule *rule);

/* The same on named nodes. `variant` is its start, or both its implicit T, or NULL. */
stabmap_status scheme_from_parts(stabmap_scheme *scheme, const struct sweep *sweep, const char *nodes,
                                 const char *variant);

/* Each makes one choice, or refuses it if it has no meaning for this scheme. A matrix is square, with M
 * rows, or with M + 1 of which the first is the zeros for time 0. */
stabmap_status scheme_set_start(stabmap_scheme *scheme, enum start start);
stabmap_status scheme_set_qdelta(stabmap_scheme *scheme, enum part part, const struct named_qdelta *qdelta);
stabmap_status scheme_set_matrix(stabmap_scheme *scheme, enum part part, const double *matrix, int rows);
stabmap_status scheme_set_end(stabmap_scheme *scheme, enum end end);
stabmap_status scheme_set_guess(stabmap_scheme *scheme, enum guess guess);

/* For example "misdcq lobatto5 lu". Setting the end or the guess afterwards adds a word. */
void scheme_name_by_parts(stabmap_scheme *scheme);

/* How many of a step's first sweeps have a T of their own. */
int scheme_changing_sweeps(const stabmap_scheme *scheme);

/* T in sweep k = 1, 2, ... */
void scheme_qdelta(const stabmap_scheme *scheme, int k, struct qdelta *t);

/* Whether they sweep alike, whatever their names. */
bool scheme_equal(const stabmap_scheme *a, const stabmap_scheme *b);

/* Whether the reaction is integrated as an ODE, so that the state holds I_m beside y_m. */
static inline bool scheme_is_forcing(const stabmap_scheme *scheme)
{
    return scheme->sweep && scheme->sweep->form == FORM_FORCING;
}

/* Whether it is a sweep with matrices T. */
static inline bool scheme_has_matrices(const stabmap_scheme *scheme)
{
    return scheme->sweep && scheme->sweep->form == FORM_ZERO_TO_NODE;
}

/* The coefficients of the polynomial that forces the reaction's ODE on a substep. */
static inline int forcing_terms(const stabmap_scheme *scheme)
{
    return scheme->sweep && scheme->sweep->polynomial ? scheme->rule.terms : 1;
}

/* Whether a step solves the reaction's ODE exactly, so that its exponential appears. */
static inline bool scheme_integrates_reaction(const stabmap_scheme *scheme)
{
    return scheme_is_forcing(scheme) || scheme->kind == METHOD_LIE || scheme->kind == METHOD_STRANG;
}

/* Whether a step with so many sweeps starts from the reaction integrals that the step before left. */
static inline bool scheme_is_multistep(const stabmap_scheme *scheme, int sweeps)
{
    return scheme->guess == GUESS_PREVIOUS && sweeps > 0;
}

/* By which T_mm is multiplied in the implicit solves. */
static inline double solve_factor(const stabmap_scheme *scheme)
{
    return scheme->sweep->concurrent ? 2 : 1;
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
