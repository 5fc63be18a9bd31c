/* The sweep equations of docs/schemes.md on the linear problem. `old` and `fresh` hold the state, so y_m is
 * entry m - 1. Each sweep is written once; a shape's constant fields let the compiler specialise it. */
#include "empirical/kernels.h"

struct shape {
    enum form form;
    int substeps;
    bool has_advection, is_complex, carry;
};

/* The sum over j of weight[j] y_j. */
INLINE cvec quadrature(struct shape shape, const double *weight, cvec y0, const cvec *old)
{
    cvec sum = cscale(splat(weight[0]), y0);
    UNROLLED
    for (int j = 1; j <= shape.substeps; j++)
        sum = caxpy(sum, splat(weight[j]), old[j - 1]);
    return sum;
}

/* Adds h_m A (y'_(m-1) - y_(m-1)). */
INLINE cvec add_advection(struct shape shape, const struct iterate *it, cvec to, double h, cvec moved)
{
    return shape.has_advection ? cfma(shape.is_complex, to, it->a, cscale(splat(h), moved)) : to;
}

/* The factors in a misdc substep's diffusion solve, which stay the same from sweep to sweep. With restart,
 * nothing but the reaction solve reads z_m, so its division and its lagged term are taken in too. */
struct substep_terms {
    cvec known;                /* from y_0 */
    cvec weight[MAX_SUBSTEPS]; /* of each old y_j */
    vec solve;                 /* of b_m and the advection */
};

INLINE void collect_terms(struct shape shape, const struct rule *rule, const struct iterate *it,
                          struct substep_terms *terms)
{
    UNROLLED
    for (int m = 1; m <= shape.substeps; m++) {
        const vec solve = terms[m].solve =
            shape.carry ? it->at[m].over_d : it->at[m].over_d * it->at[m].over_r;
        const cvec rate = cscale(solve, it->rate), start = cscale(m == 1 ? solve : splat(0), it->y0);
        terms[m].known = cfma(shape.is_complex, start, cscale(splat(rule->s[m][0]), rate), it->y0);
        UNROLLED
        for (int j = 1; j <= shape.substeps; j++) {
            terms[m].weight[j - 1] = cscale(splat(rule->s[m][j]), rate);
            if (j == m)
                terms[m].weight[j - 1].re -=
                    solve * it->at[m].d + (shape.carry ? splat(0) : it->at[m].over_r * it->at[m].r);
        }
    }
}

INLINE void misdc(struct shape shape, const struct rule *rule, const struct iterate *it,
                  const struct substep_terms *terms, const cvec *old, cvec *fresh)
{
    cvec y = it->y0, z = y;
    UNROLLED
    for (int m = 1; m <= shape.substeps; m++) {
        const cvec b = shape.carry ? z : y;
        z = terms[m].known;
        UNROLLED
        for (int j = 0; j < shape.substeps; j++)
            z = cfma(shape.is_complex, z, terms[m].weight[j], old[j]);
        if (m > 1)
            z = caxpy(z, terms[m].solve, add_advection(shape, it, b, rule->h[m], csub(y, old[m - 2])));
        fresh[m - 1] = y =
            shape.carry ? cscale(it->at[m].over_r, caxpy(cadd(z, csub(y, b)), -it->at[m].r, old[m - 1])) : z;
    }
}

INLINE void misdcq(struct shape shape, const stabmap_scheme *scheme, const struct iterate *it,
                   const cvec *old, cvec *fresh)
{
    cvec moved[MAX_SUBSTEPS], start = it->y0;
    UNROLLED
    for (int m = 1; m <= shape.substeps; m++) {
        cvec correction = cscale(splat(-scheme->t[m][m]), old[m - 1]);
        UNROLLED
        for (int j = 1; j < m; j++)
            correction = caxpy(correction, splat(scheme->t[m][j]), moved[j - 1]);
        if (m > 1)
            start = add_advection(shape, it, start, scheme->rule.h[m], moved[m - 2]);
        const cvec rhs =
            cfma(shape.is_complex, start, it->rate, quadrature(shape, scheme->q[m], it->y0, old));
        const cvec z = cscale(it->at[m].over_d, caxpy(rhs, it->d, correction));
        fresh[m - 1] = cscale(it->at[m].over_r, caxpy(z, it->r, correction));
        moved[m - 1] = csub(fresh[m - 1], old[m - 1]);
    }
}

INLINE void forcing(struct shape shape, const struct batch *batch, int lane, const struct iterate *it,
                    const cvec *old, cvec *fresh)
{
    const struct rule *rule = &batch->scheme->rule;
    cvec y = it->y0, z = y;
    UNROLLED
    for (int m = 1; m <= shape.substeps; m++) {
        const struct substep_weights *weights = &batch->weights[m];
        /* The diffusion solve, for f = z_m - b_m - I_m = h_m c_m + (A + D) q_m. */
        const cvec base = cadd(shape.carry ? z : y, old[shape.substeps + m - 1]);
        cvec rhs = cfma(shape.is_complex, cscale(it->at[m].d, csub(base, old[m - 1])), it->rate,
                        quadrature(shape, rule->s[m], it->y0, old));
        if (m > 1)
            rhs = add_advection(shape, it, rhs, rule->h[m], csub(y, old[m - 2]));
        const cvec f = cscale(it->at[m].over_d, rhs);
        z = cadd(base, f);

        cvec next = cscale(load(weights->exp + lane), y), integral = cscale(load(weights->expm1 + lane), y);
        if (batch->scheme->sweep->polynomial) {
            cvec shaped = cscale(load(weights->shape[0] + lane), it->y0);
            UNROLLED
            for (int j = 1; j <= shape.substeps; j++)
                shaped = caxpy(shaped, load(weights->shape[j] + lane), old[j - 1]);
            next = cfma(shape.is_complex, next, it->rate, shaped);
            integral = cfma(shape.is_complex, integral, it->rate, shaped);
        }
        fresh[m - 1] = y = caxpy(next, load(weights->phi1 + lane), f);
        fresh[shape.substeps + m - 1] = caxpy(integral, load(weights->phi1m1 + lane), f);
    }
}

INLINE void copy_state(struct shape shape, cvec *to, const cvec *from)
{
    const int size = shape.substeps * (shape.form == FORM_FORCING ? 2 : 1);
#pragma GCC unroll 6
    for (int i = 0; i < size; i++) {
        to[i].re = from[i].re;
        to[i].im = shape.is_complex ? from[i].im : splat(0);
    }
}

INLINE void sweep_as(struct shape shape, struct group *group, int times)
{
    const stabmap_scheme *scheme = group->batch->scheme;
    cvec state[WAYS][MAX_STATE];
    struct substep_terms terms[WAYS][MAX_NODES];
    UNROLLED
    for (int v = 0; v < WAYS; v++) {
        copy_state(shape, state[v], group->way[v].state);
        if (shape.form == FORM_NODE_TO_NODE)
            collect_terms(shape, &scheme->rule, &group->way[v], terms[v]);
    }
    for (int k = 1; k <= times; k++) {
        if (k == times) {
            UNROLLED
            for (int v = 0; v < WAYS; v++)
                copy_state(shape, group->way[v].before, state[v]);
        }
        UNROLLED
        for (int v = 0; v < WAYS; v++) {
            cvec fresh[MAX_STATE];
            switch (shape.form) {
            case FORM_NODE_TO_NODE:
                misdc(shape, &scheme->rule, &group->way[v], terms[v], state[v], fresh);
                break;
            case FORM_MATRIX:
                misdcq(shape, scheme, &group->way[v], state[v], fresh);
                break;
            case FORM_FORCING:
                forcing(shape, group->batch, group->lane + v * WIDTH, &group->way[v], state[v], fresh);
                break;
            }
            copy_state(shape, state[v], fresh);
        }
    }
    UNROLLED
    for (int v = 0; v < WAYS; v++)
        copy_state(shape, group->way[v].state, state[v]);
}

/* Real cases of up to three substeps, with restart, keep their state in registers. */
INLINE void sweep_of_kind(enum form form, struct group *group, int times)
{
    const struct batch *batch = group->batch;
    const int substeps = batch->scheme->rule.substeps;
    const bool carry = batch->scheme->start == START_CARRY;
    if (batch->is_complex)
        sweep_as((struct shape){form, substeps, true, true, carry}, group, times);
    else if (substeps == 1)
        sweep_as((struct shape){form, 1, false, false, false}, group, times);
    else if (carry || substeps > 3)
        sweep_as((struct shape){form, substeps, true, false, carry}, group, times);
    else if (substeps == 3)
        sweep_as((struct shape){form, 3, true, false, false}, group, times);
    else if (batch->has_advection)
        sweep_as((struct shape){form, 2, true, false, false}, group, times);
    else
        sweep_as((struct shape){form, 2, false, false, false}, group, times);
}

void KERNEL(sweep)(struct group *group, int times)
{
    switch (group->batch->scheme->sweep->form) {
    case FORM_NODE_TO_NODE:
        sweep_of_kind(FORM_NODE_TO_NODE, group, times);
        break;
    case FORM_MATRIX:
        sweep_of_kind(FORM_MATRIX, group, times);
        break;
    case FORM_FORCING:
        sweep_of_kind(FORM_FORCING, group, times);
        break;
    }
}

void KERNEL(group_start)(struct group *group, const struct batch *batch, int lane)
{
    const stabmap_scheme *scheme = batch->scheme;
    const bool is_forcing = scheme_is_forcing(scheme);
    group->batch = batch;
    group->lane = lane;
    group->diverged = diverged_growth(scheme->rule.substeps);
    group->size = scheme_state_size(scheme);
    for (int v = 0; v < WAYS; v++, lane += WIDTH) {
        struct iterate *it = &group->way[v];
        it->y0 = (cvec){splat(1), splat(0)};
        it->a = (cvec){load(batch->a + lane), load(batch->a_im + lane)};
        it->d = load(batch->d + lane);
        it->r = load(batch->r + lane);
        it->rate = (cvec){it->a.re + it->d + (is_forcing ? splat(0) : it->r), it->a.im};
        for (int m = 1; m <= scheme->rule.substeps; m++) {
            it->at[m].d = scheme->t[m][m] * it->d;
            it->at[m].r = scheme->t[m][m] * it->r;
            it->at[m].over_d = 1 / (1 - it->at[m].d);
            it->at[m].over_r = 1 / (1 - it->at[m].r);
        }
    }
}

void KERNEL(group_guess)(struct group *group)
{
    const struct rule *rule = &group->batch->scheme->rule;
    for (int v = 0; v < WAYS; v++) {
        struct iterate *it = &group->way[v];
        for (int i = 0; i < group->size; i++)
            it->state[i] =
                i < rule->substeps ? it->y0 : cscale(rule->h[i + 1 - rule->substeps] * it->r, it->y0);
    }
}

void KERNEL(group_perturb)(struct group *group)
{
    for (int i = 0; i < group->size; i++) {
        const double perturbation = guess_perturbation(i);
        for (int v = 0; v < WAYS; v++)
            group->way[v].state[i].re += perturbation;
    }
}
