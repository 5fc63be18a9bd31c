/* The sweep equations of docs/schemes.md on the linear problem. `old` and `fresh` hold the state, so y_m is
 * entry m - 1. Each sweep is written once; a shape's constant fields let the compiler specialise it. */
#include "numerics/empirical/kernels.h"

struct shape {
    enum form form;
    int substeps;
    bool has_advection, is_complex, polynomial, carry, concurrent;
    bool interleaved; /* the vectors' sweeps stand side by side in the code, which is quicker and much larger
                       */
};

/* The sum over j of weight[j] y_j. */
INLINE cvec quadrature(struct shape shape, const double *weight, cvec y0, const cvec *old)
{
    cvec sum = cscale(splat(weight[0]), y0);
    for (int j = 1; j <= shape.substeps; j++)
        sum = caxpy(sum, splat(weight[j]), old[j - 1]);
    return sum;
}

/* Adds h_m A (y'_(m-1) - y_(m-1)). */
INLINE cvec add_advection(struct shape shape, const struct iterate *it, cvec to, double h, cvec moved)
{
    return shape.has_advection ? cfma(shape.is_complex, to, it->part[ADVECTION], cscale(splat(h), moved))
                               : to;
}

/* The factors in a substep's diffusion solve, which stay the same from sweep to sweep. In misdc with restart,
 * nothing but the reaction solve reads z_m, so its division and its lagged term are taken in too. */
struct substep_terms {
    cvec known;                    /* from y_0 */
    cvec weight[MAX_SUBSTEPS];     /* of each old y_j */
    cvec solve;                    /* of b_m and the advection */
    cvec exp, expm1, phi1, phi1m1; /* the batch's, which are quicker to reach here */
    cvec lag, shaped[MAX_FORCING_SUBSTEPS +
                     1]; /* in a forcing sweep: of b_m + I_m, and of y_j in the forcing's shape */
};

INLINE void collect_terms(struct shape shape, const struct rule *rule, const struct iterate *it,
                          struct substep_terms *terms)
{
    const bool c = shape.is_complex;
    for (int m = 1; m <= shape.substeps; m++) {
        const cvec solve = terms[m].solve =
            shape.carry ? it->at[m].inv_d : cmul(c, it->at[m].inv_d, it->at[m].inv_r);
        const cvec rate = cmul(c, solve, it->rate);
        terms[m].known = cmul(c, caxpy(m == 1 ? solve : real(splat(0)), splat(rule->s[m][0]), rate), it->y0);
        for (int j = 1; j <= shape.substeps; j++)
            terms[m].weight[j - 1] = cscale(splat(rule->s[m][j]), rate);
        const cvec lag = cmul(c, solve, it->at[m].d);
        terms[m].weight[m - 1] =
            csub(terms[m].weight[m - 1], shape.carry ? lag : cfma(c, lag, it->at[m].inv_r, it->at[m].r));
    }
}

INLINE void misdc(struct shape shape, const struct rule *rule, const struct iterate *it,
                  const struct substep_terms *terms, const cvec *old, cvec *fresh)
{
    const bool c = shape.is_complex;
    cvec y = it->y0, z = y;
    for (int m = 1; m <= shape.substeps; m++) {
        const cvec b = shape.carry ? z : y;
        z = terms[m].known;
        for (int j = 0; j < shape.substeps; j++)
            z = cfma(c, z, terms[m].weight[j], old[j]);
        if (m > 1)
            z = cfma(c, z, terms[m].solve, add_advection(shape, it, b, rule->h[m], csub(y, old[m - 2])));
        fresh[m - 1] = y = shape.carry ? cmul(c, it->at[m].inv_r,
                                              csub(cadd(z, csub(y, b)), cmul(c, it->at[m].r, old[m - 1])))
                                       : z;
    }
}

/* One part's sum over j < m of T_mj (y'_j - y_j), less T_mm y_m. */
INLINE cvec correction(const double *row, int m, const cvec *moved, const cvec *old)
{
    cvec sum = cscale(splat(-row[m]), old[m - 1]);
    for (int j = 1; j < m; j++)
        sum = caxpy(sum, splat(row[j]), moved[j - 1]);
    return sum;
}

INLINE void misdcq(struct shape shape, const struct group *group, const struct iterate *it, const cvec *old,
                   cvec *fresh)
{
    const bool c = shape.is_complex;
    const struct qdelta *t = group->t;
    cvec moved[MAX_SUBSTEPS];
    for (int m = 1; m <= shape.substeps; m++) {
        cvec b = cfma(c, it->y0, it->rate, quadrature(shape, group->batch->scheme->rule.q[m], it->y0, old));
        if (shape.has_advection && m > 1)
            b = cfma(c, b, it->part[ADVECTION], correction(t->of[ADVECTION][m], m, moved, old));
        const cvec diffusion = correction(t->of[DIFFUSION][m], m, moved, old),
                   reaction = correction(t->of[REACTION][m], m, moved, old);
        if (shape.concurrent) {
            const cvec u =
                cmul(c, it->at[m].inv_d, cfma(c, b, cscale(splat(2), it->part[DIFFUSION]), diffusion));
            const cvec v =
                cmul(c, it->at[m].inv_r, cfma(c, b, cscale(splat(2), it->part[REACTION]), reaction));
            fresh[m - 1] = cscale(splat(0.5), cadd(u, v));
        } else {
            const cvec z = cmul(c, it->at[m].inv_d, cfma(c, b, it->part[DIFFUSION], diffusion));
            fresh[m - 1] = cmul(c, it->at[m].inv_r, cfma(c, z, it->part[REACTION], reaction));
        }
        moved[m - 1] = csub(fresh[m - 1], old[m - 1]);
    }
}

INLINE void collect_forcing_terms(struct shape shape, const struct batch *batch, int lane,
                                  const struct iterate *it, struct substep_terms *terms)
{
    const bool c = shape.is_complex;
    const struct rule *rule = &batch->scheme->rule;
    for (int m = 1; m <= shape.substeps; m++) {
        const cvec rate = cmul(c, it->at[m].inv_d, it->rate);
        terms[m].exp = LOAD_LANES(c, batch->weights[m].exp, lane);
        terms[m].expm1 = LOAD_LANES(c, batch->weights[m].expm1, lane);
        terms[m].phi1 = LOAD_LANES(c, batch->weights[m].phi1, lane);
        terms[m].phi1m1 = LOAD_LANES(c, batch->weights[m].phi1m1, lane);
        terms[m].solve = it->at[m].inv_d;
        terms[m].lag = cmul(c, it->at[m].inv_d, it->at[m].d);
        terms[m].known =
            cmul(c, caxpy(m == 1 ? terms[m].lag : real(splat(0)), splat(rule->s[m][0]), rate), it->y0);
        for (int j = 0; j <= shape.substeps; j++) {
            terms[m].shaped[j] = batch->scheme->sweep->polynomial
                                     ? cmul(c, it->shaping, LOAD_LANES(c, batch->weights[m].shape[j], lane))
                                     : real(splat(0));
            if (j > 0)
                terms[m].weight[j - 1] = cscale(splat(rule->s[m][j]), rate);
        }
        terms[m].weight[m - 1] = csub(terms[m].weight[m - 1], terms[m].lag);
        terms[m].shaped[0] = cmul(c, terms[m].shaped[0], it->y0);
    }
}

INLINE void forcing(struct shape shape, const struct rule *rule, const struct iterate *it,
                    const struct substep_terms *terms, const cvec *old, cvec *fresh)
{
    const bool c = shape.is_complex;
    cvec y = it->y0, z = y;
    for (int m = 1; m <= shape.substeps; m++) {

        /* The diffusion solve, for f = z_m - b_m - I_m = h_m c_m + (A + D) q_m. */
        const cvec before = old[shape.substeps + m - 1], base = cadd(shape.carry ? z : y, before);
        cvec f = terms[m].known, shaped = terms[m].shaped[0];
        for (int j = 0; j < shape.substeps; j++)
            f = cfma(c, f, terms[m].weight[j], old[j]);
        f = cfma(c, f, terms[m].lag, m == 1 ? before : base);
        if (m > 1 && shape.has_advection)
            f = cfma(c, f, cmul(c, terms[m].solve, cscale(splat(rule->h[m]), it->part[ADVECTION])),
                     csub(y, old[m - 2]));
        z = cadd(base, f);
        if (shape.polynomial) {
            for (int j = 0; j < shape.substeps; j++)
                shaped = cfma(c, shaped, terms[m].shaped[j + 1], old[j]);
        }
        fresh[shape.substeps + m - 1] = cfma(c, cfma(c, shaped, terms[m].expm1, y), terms[m].phi1m1, f);
        fresh[m - 1] = y = cfma(c, cfma(c, shaped, terms[m].exp, y), terms[m].phi1, f);
    }
}

INLINE void copy_state(struct shape shape, cvec *to, const cvec *from)
{
    const int size = shape.substeps * (shape.form == FORM_FORCING ? 2 : 1);
    for (int i = 0; i < size; i++) {
        to[i].re = from[i].re;
        to[i].im = shape.is_complex ? from[i].im : splat(0);
    }
}

/* With `old` NULL, the state is itself the change. */
INLINE vec change_between(struct shape shape, const cvec *fresh, const cvec *old)
{
    const int size = shape.substeps * (shape.form == FORM_FORCING ? 2 : 1);
    vec sum = splat(0);
    for (int i = 0; i < size; i++) {
        const cvec change = old ? csub(fresh[i], old[i]) : fresh[i];
        sum += shape.is_complex ? vabs(change.re) + vabs(change.im) : vabs(change.re);
    }
    return sum;
}

INLINE void sweep_vector(struct shape shape, struct group *group, int v, int k,
                         const struct substep_terms *terms, cvec *state)
{
    const struct rule *rule = &group->batch->scheme->rule;
    cvec fresh[MAX_STATE];
    /* A short sweep costs less than the test. */
    if (shape.substeps > (shape.form == FORM_FORCING ? 1 : 2) && group->resting >> v & 1)
        return;
    switch (shape.form) {
    case FORM_NODE_TO_NODE:
        misdc(shape, rule, &group->vector[v], terms, state, fresh);
        break;
    case FORM_ZERO_TO_NODE:
        misdcq(shape, group, &group->vector[v], state, fresh);
        break;
    case FORM_FORCING:
        forcing(shape, rule, &group->vector[v], terms, state, fresh);
        break;
    }
    if (group->history)
        group->history[k][v] = change_between(shape, fresh, group->recentred ? NULL : state);
    copy_state(shape, state, fresh);
}

INLINE void start_vector(struct shape shape, const struct group *group, int v, struct substep_terms *terms,
                         cvec *state)
{
    copy_state(shape, state, group->vector[v].state);
    if (shape.form == FORM_NODE_TO_NODE)
        collect_terms(shape, &group->batch->scheme->rule, &group->vector[v], terms);
    if (shape.form == FORM_FORCING)
        collect_forcing_terms(shape, group->batch, group->lane + v * WIDTH, &group->vector[v], terms);
}

/* Runs the statement for each vector v: written out if the shape is interleaved, and otherwise as a loop. */
#define FOR_EACH_VECTOR(statement)                                                                           \
    do {                                                                                                     \
        if (shape.interleaved) {                                                                             \
            UNROLLED                                                                                         \
            for (int v = 0; v < VECTORS; v++)                                                                \
                (statement);                                                                                 \
            break;                                                                                           \
        }                                                                                                    \
        UNROLL(1)                                                                                            \
        for (int v = 0; v < VECTORS; v++)                                                                    \
            (statement);                                                                                     \
    } while (0)

INLINE void sweep_as(struct shape shape, struct group *group, int times)
{
    cvec state[VECTORS][MAX_STATE];
    struct substep_terms terms[VECTORS][MAX_NODES];
    FOR_EACH_VECTOR(start_vector(shape, group, v, terms[v], state[v]));
    for (int k = 0; k < times; k++) {
        if (k == times - 1)
            FOR_EACH_VECTOR(copy_state(shape, group->vector[v].before, state[v]));
        FOR_EACH_VECTOR(sweep_vector(shape, group, v, k, terms[v], state[v]));
    }
    FOR_EACH_VECTOR(copy_state(shape, group->vector[v].state, state[v]));
}

/* Each shape is a function of its own, so that it has the registers and the stack to itself. */
#define SHAPE(name, ...)                                                                                     \
    static __attribute__((noinline)) void name(struct group *group, int times)                               \
    {                                                                                                        \
        sweep_as((struct shape){__VA_ARGS__}, group, times);                                                 \
    }

/* The presets' shapes have a fixed number of substeps, so that their loops are unrolled. */
SHAPE(misdc_1, FORM_NODE_TO_NODE, 1, .interleaved = true)
SHAPE(misdc_2, FORM_NODE_TO_NODE, 2, .has_advection = true)
SHAPE(misdc_2_without_advection, FORM_NODE_TO_NODE, 2, .interleaved = true)
SHAPE(misdc_3, FORM_NODE_TO_NODE, 3, .has_advection = true, .interleaved = true)
SHAPE(misdc_2_with_carry, FORM_NODE_TO_NODE, 2, .has_advection = true, .carry = true)
SHAPE(misdcq_2, FORM_ZERO_TO_NODE, 2, .has_advection = true)
SHAPE(forcing_1, FORM_FORCING, 1, .polynomial = true, .interleaved = true)
SHAPE(forcing_2, FORM_FORCING, 2, .has_advection = true, .polynomial = true)
SHAPE(forcing_3, FORM_FORCING, 3, .has_advection = true, .polynomial = true)
SHAPE(complex_misdc_3, FORM_NODE_TO_NODE, 3, .has_advection = true, .is_complex = true)

/* Any other takes its fields from the scheme. */
#define ANY_SHAPE(name, form, is_complex)                                                                    \
    SHAPE(name, form, group->batch->scheme->rule.substeps, true, is_complex,                                 \
          group->batch->scheme->sweep->polynomial, group->batch->scheme->start == START_CARRY,               \
          group->batch->scheme->sweep->concurrent)

ANY_SHAPE(misdc_any, FORM_NODE_TO_NODE, false)
ANY_SHAPE(misdcq_any, FORM_ZERO_TO_NODE, false)
ANY_SHAPE(forcing_any, FORM_FORCING, false)
ANY_SHAPE(complex_misdc_any, FORM_NODE_TO_NODE, true)
ANY_SHAPE(complex_misdcq_any, FORM_ZERO_TO_NODE, true)
ANY_SHAPE(complex_forcing_any, FORM_FORCING, true)

void KERNEL(sweep)(struct group *group, int times)
{
    /* By whether a rate is complex, the form, and the substeps. The first of each row is for any number. */
    static void (*const shapes[2][FORMS][4])(struct group *, int) = {
        {{misdc_any, misdc_1, misdc_2, misdc_3},
         {misdcq_any, NULL, misdcq_2},
         {forcing_any, forcing_1, forcing_2, forcing_3}},
        {{complex_misdc_any, NULL, NULL, complex_misdc_3}, {complex_misdcq_any}, {complex_forcing_any}}};
    const stabmap_scheme *scheme = group->batch->scheme;
    const int substeps = scheme->rule.substeps, form = (int)scheme->sweep->form,
              is_complex = group->batch->is_complex;
    const bool fixed = substeps <= 3 && shapes[is_complex][form][substeps] && !scheme->sweep->concurrent &&
                       scheme->start == START_RESTART;
    void (*const shape)(struct group *, int) = shapes[is_complex][form][fixed ? substeps : 0];
    if (shape == misdc_2 && !group->batch->has_advection)
        misdc_2_without_advection(group, times);
    else if (shape == misdc_any && substeps == 2)
        misdc_2_with_carry(group, times);
    else
        shape(group, times);
}
