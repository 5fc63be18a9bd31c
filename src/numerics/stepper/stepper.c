#include "numerics/stepper/stepper.h"

#include <string.h>

#include "numerics/point/verdict.h"

size_t stepper_memory(const stabmap_scheme *scheme, int size)
{
    return (size_t)size * (4 + (3 + 2 * PARTS) * ((size_t)scheme->rule.substeps + 1) +
                           PARTS * (size_t)scheme->tableau.stages);
}

static double *take(double **memory, size_t count)
{
    *memory += count;
    return *memory - count;
}

void stepper_init(struct stepper *stepper, const stabmap_scheme *scheme, struct operators *problem,
                  double *memory)
{
    const size_t size = (size_t)problem->size, nodes = (size_t)scheme->rule.substeps + 1;
    *stepper = (struct stepper){.scheme = scheme, .problem = problem, .t = scheme->t};
    stepper->change = take(&memory, size);
    stepper->z = take(&memory, size);
    stepper->next = take(&memory, size);
    stepper->rhs = take(&memory, size);
    stepper->stages = take(&memory, PARTS * size * scheme->tableau.stages);
    stepper->forcing = take(&memory, nodes * size);
    for (size_t j = 0; j < nodes; j++) {
        stepper->y[j] = take(&memory, size);
        stepper->integral[j] = take(&memory, size);
        for (int part = 0; part < PARTS; part++) {
            stepper->old[part][j] = take(&memory, size);
            stepper->fresh[part][j] = take(&memory, size);
        }
    }
}

/* Adds weight (part(y'_j) - part(y_j)). */
static void add_correction(const struct stepper *stepper, double *restrict to, double weight, enum part part,
                           int j)
{
    const int size = stepper->problem->size;
    const double *fresh = stepper->fresh[part][j], *old = stepper->old[part][j];
    for (int i = 0; i < size; i++)
        to[i] += weight * (fresh[i] - old[i]);
}

/* The parts that the quadrature covers. */
static int summed_parts(const struct stepper *stepper)
{
    return scheme_is_forcing(stepper->scheme) ? REACTION : PARTS;
}

#define EVERY_PART (~0U)

static void add_quadrature(const struct stepper *stepper, double *to, const double *weights, unsigned parts)
{
    for (int j = 0; j <= stepper->scheme->rule.substeps; j++)
        for (int part = 0; part < summed_parts(stepper); part++)
            if (parts >> part & 1)
                stepper_add(stepper, to, weights[j], stepper->old[part][j]);
}

static void apply_parts(struct stepper *stepper, int j, double *to[PARTS][MAX_NODES])
{
    for (int part = 0; part < summed_parts(stepper); part++)
        stepper->problem->apply(stepper->problem, part, stepper->scheme->rule.tau[j], stepper->y[j],
                                to[part][j]);
}

void stepper_guess(struct stepper *stepper, const double *y0, double perturbation, bool rough)
{
    const struct rule *rule = &stepper->scheme->rule;
    const int size = stepper->problem->size;
    stepper_copy(stepper, stepper->y[0], y0);
    stepper->problem->apply(stepper->problem, REACTION, 0, y0, stepper->rhs);
    for (int m = 1; m <= rule->substeps; m++)
        for (int i = 0; i < size; i++) {
            const int entry = (rough ? i * MAX_STATE : 0) + m - 1;
            stepper->y[m][i] = y0[i] + perturbation * guess_perturbation(entry);
            stepper->integral[m][i] =
                rule->h[m] * stepper->rhs[i] + perturbation * guess_perturbation(entry + rule->substeps);
        }
    stepper_refresh(stepper);
}

/* Solves for `to` in to = rhs + T_mm (part(to) - part(y_m)). */
static void implicit_step(struct stepper *stepper, enum part part, int m, double *to)
{
    const double h = solve_factor(stepper->scheme) * stepper->t.of[part][m][m];
    stepper_add(stepper, stepper->rhs, -h, stepper->old[part][m]);
    stepper_copy(stepper, to, stepper->y[m]);
    stepper->problem->solve(stepper->problem, part, stepper->scheme->rule.tau[m], h, stepper->rhs, to);
}

static void replace(struct stepper *stepper, double *restrict entry, const double *restrict by)
{
    const int size = stepper->problem->size;
    for (int i = 0; i < size; i++) {
        stepper->change[i] += fabs(by[i] - entry[i]);
        entry[i] = by[i];
    }
}

/* Adds the part's corrections at the nodes before m, and solves from there. */
static void solve_part(struct stepper *stepper, enum part part, int m, const double *from, double *to)
{
    stepper_copy(stepper, stepper->rhs, from);
    for (int j = 1; j < m; j++)
        add_correction(stepper, stepper->rhs, solve_factor(stepper->scheme) * stepper->t.of[part][m][j], part,
                       j);
    implicit_step(stepper, part, m, to);
}

static void misdcq_substep(struct stepper *stepper, int m)
{
    const bool concurrent = stepper->scheme->sweep->concurrent;
    double *b = stepper->forcing;
    stepper_copy(stepper, b, stepper->y[0]);
    add_quadrature(stepper, b, stepper->scheme->rule.q[m], EVERY_PART);
    for (int j = 1; j < m; j++)
        add_correction(stepper, b, stepper->t.of[ADVECTION][m][j], ADVECTION, j);
    solve_part(stepper, DIFFUSION, m, b, stepper->z);
    solve_part(stepper, REACTION, m, concurrent ? b : stepper->z, stepper->next);
    if (concurrent)
        for (int i = 0; i < stepper->problem->size; i++)
            stepper->next[i] = (stepper->z[i] + stepper->next[i]) / 2;
}

/* The diffusion solve of the other three sweeps. Leaves z_m - b_m in `forcing`. */
static void diffuse(struct stepper *stepper, int m)
{
    const stabmap_scheme *scheme = stepper->scheme;
    const double *start = scheme->start == START_CARRY && m > 1 ? stepper->z : stepper->y[m - 1];
    stepper_copy(stepper, stepper->rhs, start);
    add_quadrature(stepper, stepper->rhs, scheme->rule.s[m], EVERY_PART);
    if (m > 1)
        add_correction(stepper, stepper->rhs, scheme->rule.h[m], ADVECTION, m - 1);
    if (scheme_is_forcing(scheme))
        stepper_add(stepper, stepper->rhs, 1, stepper->integral[m]);
    if (stepper->problem->add_prediction)
        stepper->problem->add_prediction(stepper->problem, stepper->y[0], stepper->integral[m], stepper->rhs);
    implicit_step(stepper, DIFFUSION, m, stepper->next);
    stepper_copy(stepper, stepper->forcing, stepper->next);
    stepper_add(stepper, stepper->forcing, -1, start);
    stepper_copy(stepper, stepper->z, stepper->next);
}

static void misdc_substep(struct stepper *stepper, int m)
{
    diffuse(stepper, m);
    stepper_copy(stepper, stepper->rhs, stepper->y[m - 1]);
    stepper_add(stepper, stepper->rhs, 1, stepper->forcing);
    implicit_step(stepper, REACTION, m, stepper->next);
}

static void forcing_substep(struct stepper *stepper, int m)
{
    const struct rule *rule = &stepper->scheme->rule;
    const size_t size = (size_t)stepper->problem->size;
    const int terms = forcing_terms(stepper->scheme);
    diffuse(stepper, m);
    stepper_add(stepper, stepper->forcing, -1,
                stepper->integral[m]); /* now the forcing's mean, h c + (A + D) q */
    for (size_t i = 0; i < size; i++)
        stepper->rhs[i] = -stepper->y[m - 1][i] - stepper->forcing[i];
    for (int k = 1; k < terms; k++) {
        double weights[MAX_NODES] = {0}, *term = stepper->forcing + (size_t)k * size;
        for (int j = 0; j <= rule->substeps; j++)
            weights[j] = rule->h[m] * rule->basis[m][j][k];
        memset(term, 0, size * sizeof *term);
        add_quadrature(stepper, term, weights, stepper->scheme->sweep->polynomial);
        stepper_add(stepper, stepper->forcing, -1.0 / (k + 1), term);
    }
    stepper_copy(stepper, stepper->next, stepper->y[m - 1]);
    stepper->problem->integrate(stepper->problem, rule->tau[m - 1], rule->h[m], stepper->forcing, terms,
                                stepper->next);
    stepper_add(stepper, stepper->rhs, 1, stepper->next);
    replace(stepper, stepper->integral[m], stepper->rhs);
}

void stepper_sweep(struct stepper *stepper)
{
    const stabmap_scheme *scheme = stepper->scheme;
    memset(stepper->change, 0, (size_t)stepper->problem->size * sizeof *stepper->change);
    for (int m = 1; m <= scheme->rule.substeps; m++) {
        switch (scheme->sweep->form) {
        case FORM_NODE_TO_NODE:
            misdc_substep(stepper, m);
            break;
        case FORM_ZERO_TO_NODE:
            misdcq_substep(stepper, m);
            break;
        case FORM_FORCING:
            forcing_substep(stepper, m);
            break;
        }
        replace(stepper, stepper->y[m], stepper->next);
        apply_parts(stepper, m, stepper->fresh);
    }
    for (int part = 0; part < PARTS; part++)
        for (int m = 1; m <= scheme->rule.substeps; m++) {
            double *spare = stepper->old[part][m];
            stepper->old[part][m] = stepper->fresh[part][m];
            stepper->fresh[part][m] = spare;
        }
}

void stepper_sweep_in_order(struct stepper *stepper, int sweeps)
{
    for (int k = 1; k <= sweeps; k++) {
        if (k <= scheme_changing_sweeps(stepper->scheme) + 1)
            scheme_qdelta(stepper->scheme, k, &stepper->t);
        stepper_sweep(stepper);
    }
    stepper->t = stepper->scheme->t;
}

const double *stepper_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio)
{
    const stabmap_scheme *scheme = stepper->scheme;
    if (scheme->guess == GUESS_PREVIOUS && step_ratio > 0) {
        for (int m = 0; m <= scheme->rule.substeps; m++) {
            stepper_copy(stepper, stepper->y[m], y0);
            for (int i = 0; i < stepper->problem->size; i++)
                stepper->integral[m][i] *= step_ratio;
        }
        stepper_refresh(stepper);
    } else {
        stepper_guess(stepper, y0, 0, false);
    }
    stepper_sweep_in_order(stepper, sweeps);
    return stepper_end(stepper);
}

const double *stepper_end(struct stepper *stepper)
{
    if (stepper->scheme->end == END_NODE)
        return stepper->y[stepper->scheme->rule.substeps];
    stepper_copy(stepper, stepper->next, stepper->y[0]);
    add_quadrature(stepper, stepper->next, stepper->scheme->rule.w, EVERY_PART);
    return stepper->next;
}

void stepper_fingerprints(const struct stepper *stepper, double *sums)
{
    memset(sums, 0, (size_t)stepper->problem->size * sizeof *sums);
    for (int m = 1; m <= stepper->scheme->rule.substeps; m++) {
        stepper_add(stepper, sums, 1 + 0.3719 * m, stepper->y[m]);
        if (scheme_is_forcing(stepper->scheme))
            stepper_add(stepper, sums, 0.5 - 0.1137 * m, stepper->integral[m]);
    }
}

static void add_sizes(const struct stepper *stepper, double *restrict to, const double *restrict from)
{
    const int size = stepper->problem->size;
    for (int i = 0; i < size; i++)
        to[i] += fabs(from[i]);
}

void stepper_sizes(const struct stepper *stepper, double *sums)
{
    memset(sums, 0, (size_t)stepper->problem->size * sizeof *sums);
    for (int m = 1; m <= stepper->scheme->rule.substeps; m++) {
        add_sizes(stepper, sums, stepper->y[m]);
        if (scheme_is_forcing(stepper->scheme))
            add_sizes(stepper, sums, stepper->integral[m]);
    }
}

double rounding_noise(const stabmap_scheme *scheme, double advection, double diffusion)
{
    enum {
        ROUNDINGS = 16 /* in a substep */
    };
    /* The diffusion solve divides out the rounding of large terms. A polynomial forcing goes round it. */
    const double terms = forcing_terms(scheme) > 1 ? advection + diffusion : advection;
    return scheme->rule.substeps * ROUNDINGS * DBL_EPSILON * (1 + terms);
}

void stepper_get(const struct stepper *stepper, int i, double state[MAX_STATE])
{
    const int substeps = stepper->scheme->rule.substeps;
    for (int k = 0; k < scheme_state_size(stepper->scheme); k++)
        state[k] = k < substeps ? stepper->y[k + 1][i] : stepper->integral[k + 1 - substeps][i];
}

void stepper_set(struct stepper *stepper, int i, double y0, const double state[MAX_STATE])
{
    const int substeps = stepper->scheme->rule.substeps;
    stepper->y[0][i] = y0;
    for (int k = 0; k < scheme_state_size(stepper->scheme); k++)
        (k < substeps ? stepper->y[k + 1] : stepper->integral[k + 1 - substeps])[i] = state[k];
}

void stepper_refresh(struct stepper *stepper)
{
    for (int j = 0; j <= stepper->scheme->rule.substeps; j++)
        apply_parts(stepper, j, stepper->old);
}

void stepper_move(struct stepper *stepper, int from, int to)
{
    for (int j = 0; j <= stepper->scheme->rule.substeps; j++) {
        stepper->y[j][to] = stepper->y[j][from];
        stepper->integral[j][to] = stepper->integral[j][from];
        for (int part = 0; part < PARTS; part++)
            stepper->old[part][j][to] = stepper->old[part][j][from];
    }
}
