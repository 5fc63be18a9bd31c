/* The sweeps of docs/schemes.md on block rows. Each y_m and I_m is a matrix of n rows, which says how it
 * depends on whatever the sweep started from. */
#include "numerics/analytic/blocks.h"

#include "numerics/scheme/rule.h"

/* Past this many sweeps for each block of the state, a power of the sweep's matrix is quicker than sweeping.
 */
#define WORTH_A_POWER 16

/* y_0, y_1..y_M, and then I_1..I_M in a forcing sweep. */
struct state {
    int count;
    bool has_start; /* y_0 is then the identity with zeros beside it, and otherwise 0 */
    struct matrix at[MAX_STATE + 1];
};

static struct state state_of_zeros(const struct blocks *blocks, int columns)
{
    struct state state = {.count = 1 + scheme_state_size(blocks->scheme)};
    for (int k = 0; k < state.count; k++)
        state.at[k] = matrix_of_lanes(blocks->parts->n, columns, blocks->lanes);
    return state;
}

/* Blocks `first` to `first + count - 1` of the state make up the identity. */
static struct state unit_state(const struct blocks *blocks, int first, int count)
{
    const int n = blocks->parts->n;
    const struct matrix identity = matrix_scalar(n, 1);
    struct state state = state_of_zeros(blocks, count * n);
    state.has_start = first == 0;
    for (int k = 0; k < count; k++)
        matrix_place(&state.at[first + k], 0, k * n, &identity);
    return state;
}

/* Adds `left` times y_0, which takes no product. */
static void add_times_start(struct matrix *to, const struct matrix *left, const struct state *state)
{
    if (state->has_start)
        matrix_place(to, 0, 0, left);
}

/* Those blocks, one above the other. */
static struct matrix stacked(const struct state *state, int first, int count)
{
    struct matrix all = matrix_of_lanes(count * state->at->rows, state->at->columns, state->at->lanes);
    for (int k = 0; k < count; k++)
        matrix_place(&all, k * state->at->rows, 0, &state->at[first + k]);
    return all;
}

/* The sum over the nodes of weight_j y_j. */
static struct matrix quadrature(const struct blocks *blocks, const double *weight, const struct state *state)
{
    struct matrix sum = matrix_like(state->at);
    for (int j = 0; j <= blocks->scheme->rule.substeps; j++)
        matrix_add(&sum, weight[j], &state->at[j]);
    return sum;
}

/* Adds factor sum over 0 < j < m of T_mj (y'_j - y_j), less factor T_mm y_m. */
static void add_corrections(struct matrix *to, double factor, const double *t, int m, const struct state *old,
                            const struct state *fresh)
{
    for (int j = 1; j < m; j++) {
        matrix_add(to, factor * t[j], &fresh->at[j]);
        matrix_add(to, -factor * t[j], &old->at[j]);
    }
    matrix_add(to, -factor * t[m], &old->at[m]);
}

static void misdcq_substep(const struct blocks *blocks, const struct qdelta *t, int m,
                           const struct state *old, struct state *fresh)
{
    const bool concurrent = blocks->scheme->sweep->concurrent;
    const double factor = solve_factor(blocks->scheme);
    const struct matrix q = quadrature(blocks, blocks->scheme->rule.q[m], old);
    struct matrix b = matrix_copy(old->at), corrections[PARTS];
    for (int part = 0; part < PARTS; part++) {
        corrections[part] = matrix_like(&q);
        add_corrections(&corrections[part], part == ADVECTION ? 1 : factor, t->of[part][m], m, old, fresh);
        matrix_add_product(&b, 1, &blocks->of[part], &q);
    }
    matrix_add_product(&b, 1, &blocks->of[ADVECTION], &corrections[ADVECTION]);
    struct matrix rhs = matrix_copy(&b);
    matrix_add_product(&rhs, 1, &blocks->of[DIFFUSION], &corrections[DIFFUSION]);
    const struct matrix z = blocks_solve(blocks, factor * t->of[DIFFUSION][m][m], 0, &rhs);
    matrix_assign(&rhs, concurrent ? &b : &z);
    matrix_add_product(&rhs, 1, &blocks->of[REACTION], &corrections[REACTION]);
    const struct matrix y = blocks_solve(blocks, 0, factor * t->of[REACTION][m][m], &rhs);
    matrix_add(&fresh->at[m], concurrent ? 0.5 : 1, &y);
    matrix_add(&fresh->at[m], concurrent ? 0.5 : 0, &z);
}

/* Adds what advection gives over substep m, where q is the quadrature of y with its corrections. */
static void add_advection(struct matrix *to, const struct blocks *blocks, const struct matrix *q,
                          const struct state *old)
{
    if (!blocks->godunov) {
        matrix_add_product(to, 1, &blocks->of[ADVECTION], q);
        return;
    }
    const struct matrix of_start = matrix_sum(&blocks->face, 0.5, &blocks->of[DIFFUSION]);
    struct matrix at_faces = matrix_like(old->at);
    add_times_start(&at_faces, &of_start, old);
    matrix_add(&at_faces, 0.5, &old->at[2]);
    matrix_add_product(to, 1, &blocks->flux, &at_faces);
}

/* I'_m, for the reaction's ODE from `start` = y_(m-1), whose forcing has the integral f over the substep. */
static void integrate_reaction(struct matrix *integral, const struct blocks *blocks, int m,
                               const struct matrix *start, const struct matrix *f, const struct state *old)
{
    const struct rule *rule = &blocks->scheme->rule;
    const struct matrix *tail = blocks->parts->tail[m];
    if (m == 1)
        add_times_start(integral, &tail[0], old);
    else
        matrix_add_product(integral, 1, &tail[0], start);
    matrix_add_product(integral, 1, &tail[1], f);
    double factorial = 1;
    for (int k = 1; k < forcing_terms(blocks->scheme); k++) { /* the forcing's departure from its mean */
        double weight[MAX_NODES] = {0};
        for (int j = 0; j <= rule->substeps; j++)
            weight[j] = rule->h[m] * rule->basis[m][j][k];
        const struct matrix coefficient = quadrature(blocks, weight, old);
        struct matrix term = matrix_like(f), moment = matrix_like(tail);
        for (int part = 0; part < REACTION; part++)
            if (blocks->scheme->sweep->polynomial >> part & 1)
                matrix_add_product(&term, 1, &blocks->of[part], &coefficient);
        factorial *= k;
        matrix_add(&moment, factorial, &tail[k + 1]);
        matrix_add(&moment, -1.0 / (k + 1), &tail[1]);
        matrix_add_product(integral, 1, &moment, &term);
    }
}

/* Of misdc or a forcing sweep. If the solves carry on from each other, `z` comes as z_(m-1), and leaves as
 * z_m. */
static void node_to_node_substep(const struct blocks *blocks, const struct qdelta *t, int m,
                                 const struct state *old, struct state *fresh, struct matrix *z)
{
    const struct rule *rule = &blocks->scheme->rule;
    const double h = rule->h[m], h_d = t->of[DIFFUSION][m][m], h_r = t->of[REACTION][m][m]; /* all alike */
    const bool forcing = scheme_is_forcing(blocks->scheme);
    const struct matrix *before = &fresh->at[m - 1], *integral = &old->at[rule->substeps + m],
                        *start = blocks->scheme->start == START_CARRY ? z : before;
    const struct matrix q = quadrature(blocks, rule->s[m], old), diffused = matrix_sum(&q, -h_d, &old->at[m]);
    struct matrix advected = m > 1 ? matrix_copy(&q) : q, rhs = matrix_copy(start);
    if (m > 1) {
        matrix_add(&advected, h, before);
        matrix_add(&advected, -h, &old->at[m - 1]);
    }
    add_advection(&rhs, blocks, &advected, old);
    matrix_add_product(&rhs, 1, &blocks->of[DIFFUSION], &diffused);
    if (forcing)
        matrix_add(&rhs, 1, integral);
    else
        matrix_add_product(&rhs, 1, &blocks->of[REACTION], &q);
    const struct matrix solved = blocks_solve(blocks, h_d, 0, &rhs);
    struct matrix f = matrix_sum(&solved, -1, start);
    if (blocks->scheme->start == START_CARRY)
        matrix_assign(z, &solved);
    if (forcing) {
        matrix_add(&f, -1, integral);
        integrate_reaction(&fresh->at[rule->substeps + m], blocks, m, before, &f, old);
        matrix_add(&f, 1, &fresh->at[rule->substeps + m]);
    } else {
        matrix_add_product(&f, -h_r, &blocks->of[REACTION], &old->at[m]);
    }
    matrix_add(&f, 1, before);
    f = forcing ? f : blocks_solve(blocks, 0, h_r, &f);
    matrix_add(&fresh->at[m], 1, &f);
}

static void sweep(const struct blocks *blocks, const struct qdelta *t, struct state *state)
{
    scratch_mark mark = scratch_top();
    struct state fresh = state_of_zeros(blocks, state->at->columns);
    struct matrix z = blocks->scheme->start == START_CARRY ? matrix_copy(state->at) : *state->at;
    *fresh.at = *state->at;
    for (int m = 1; m <= blocks->scheme->rule.substeps; m++) {
        scratch_mark substep = scratch_top();
        if (scheme_has_matrices(blocks->scheme))
            misdcq_substep(blocks, t, m, state, &fresh);
        else
            node_to_node_substep(blocks, t, m, state, &fresh, &z);
        scratch_release(substep);
    }
    for (int k = 1; k < state->count; k++)
        matrix_assign(&state->at[k], &fresh.at[k]);
    scratch_release(mark);
}

static void sweep_in_order(const struct blocks *blocks, int sweeps, struct state *state)
{
    const stabmap_scheme *scheme = blocks->scheme;
    const int n = blocks->parts->n, count = state->count;
    const int one_by_one = sweeps > WORTH_A_POWER * count ? scheme_changing_sweeps(scheme) : sweeps;
    for (int k = 1; k <= one_by_one; k++) {
        struct qdelta t;
        if (k <= scheme_changing_sweeps(scheme))
            scheme_qdelta(scheme, k, &t);
        sweep(blocks, k <= scheme_changing_sweeps(scheme) ? &t : &scheme->t, state);
    }
    if (one_by_one == sweeps)
        return;
    struct state unit = unit_state(blocks, 0, count);
    sweep(blocks, &scheme->t, &unit);
    const struct matrix once = stacked(&unit, 0, count), rest = matrix_power(&once, sweeps - one_by_one),
                        from = stacked(state, 0, count), to = matrix_product(&rest, &from);
    for (int k = 1; k < count; k++)
        state->at[k] = matrix_block(&to, k * n, 0, n, to.columns);
}

struct matrix sweep_matrix(const struct blocks *blocks, int sweeps)
{
    const int size = scheme_state_size(blocks->scheme);
    struct state state = unit_state(blocks, 1, size);
    if (sweeps == STABMAP_FIXED_POINT)
        sweep(blocks, &blocks->scheme->t, &state);
    else
        sweep_in_order(blocks, sweeps, &state);
    return stacked(&state, 1, size);
}

static struct matrix end_of_step(const struct blocks *blocks, const struct state *state, bool at_last_node)
{
    const struct rule *rule = &blocks->scheme->rule;
    if (at_last_node)
        return state->at[rule->substeps];
    const struct matrix sum = blocks_sum(blocks), q = quadrature(blocks, rule->w, state);
    struct matrix end = matrix_copy(state->at);
    matrix_add_product(&end, 1, &sum, &q);
    return end;
}

/* What is left of a sweep once every correction vanishes. Solving that is well conditioned where I - G is
 * not, as when D and R are both stiff. */
static struct state without_corrections(const struct blocks *blocks, const struct state *old)
{
    const struct rule *rule = &blocks->scheme->rule;
    struct state fresh = state_of_zeros(blocks, old->at->columns);
    for (int m = 1; m <= rule->substeps; m++) {
        scratch_mark mark = scratch_top();
        const struct matrix q = quadrature(blocks, rule->s[m], old);
        struct matrix *y = &fresh.at[m];
        add_advection(y, blocks, &q, old);
        matrix_add_product(y, 1, &blocks->of[DIFFUSION], &q);
        if (scheme_is_forcing(blocks->scheme)) {
            integrate_reaction(&fresh.at[rule->substeps + m], blocks, m, &old->at[m - 1], y, old);
            matrix_add(y, 1, &fresh.at[rule->substeps + m]);
        } else {
            matrix_add_product(y, 1, &blocks->of[REACTION], &q);
        }
        matrix_add(y, 1, &old->at[m - 1]);
        scratch_release(mark);
    }
    return fresh;
}

static struct matrix fixed_point_matrix(const struct blocks *blocks)
{
    const struct rule *rule = &blocks->scheme->rule;
    /* Only Godunov's advection makes the y_m depend on the I_m. */
    const int n = blocks->parts->n, unknowns = blocks->godunov ? 2 : rule->substeps, size = unknowns * n;
    const struct state unit = unit_state(blocks, 0, 1 + unknowns), image = without_corrections(blocks, &unit);
    const struct matrix all = stacked(&image, 1, unknowns), source = matrix_block(&all, 0, 0, size, n),
                        coupling = matrix_block(&all, 0, n, size, size), identity = matrix_scalar(size, 1),
                        equations = matrix_sum(&identity, -1, &coupling),
                        inverse = matrix_inverse(&equations), solution = matrix_product(&inverse, &source);
    struct state state = unit_state(blocks, 0, 1);
    for (int m = 1; m <= rule->substeps; m++)
        state.at[m] = matrix_block(&solution, (m - 1) * n, 0, n, n);
    return end_of_step(blocks, &state, rule_reaches_end(rule));
}

struct matrix sweeps_step_matrix(const struct blocks *blocks, int sweeps)
{
    const stabmap_scheme *scheme = blocks->scheme;
    const int substeps = scheme->rule.substeps;
    if (sweeps == STABMAP_FIXED_POINT)
        return fixed_point_matrix(blocks);
    const bool previous = scheme_is_multistep(scheme, sweeps);
    struct state state = unit_state(blocks, substeps, previous ? 1 + substeps : 1);
    state.has_start = true;
    for (int m = 0; m < substeps; m++) {
        matrix_assign(&state.at[m], &state.at[substeps]);
        if (scheme_is_forcing(scheme) && !previous)
            matrix_add(&state.at[substeps + m + 1], scheme->rule.h[m + 1], &blocks->of[REACTION]);
    }
    sweep_in_order(blocks, sweeps, &state);
    return previous ? stacked(&state, substeps, 1 + substeps)
                    : end_of_step(blocks, &state, scheme->end == END_NODE);
}
