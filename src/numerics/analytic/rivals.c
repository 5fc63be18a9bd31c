#include "numerics/analytic/rivals.h"

/* Entry `index` of a step's arithmetic, disturbed if rounding errors are being estimated. */
static double complex term(const struct batch *batch, int index, double complex value)
{
    return batch->jitter ? value * jitter_factor(batch->jitter, index) : value;
}

static double complex rate(const struct batch *batch, enum part part, int lane)
{
    return term(batch, (int)part, lane_value(&batch->rate[part], lane));
}

double complex lie_factor(const struct batch *batch, int lane)
{
    return cexp(rate(batch, REACTION, lane)) * (1 + rate(batch, ADVECTION, lane)) /
           (1 - rate(batch, DIFFUSION, lane));
}

double complex strang_factor(const struct batch *batch, int lane)
{
    const double complex a = rate(batch, ADVECTION, lane), half_d = rate(batch, DIFFUSION, lane) / 2,
                         predicted = (1 + a + half_d) / (1 - half_d);
    return cexp(rate(batch, REACTION, lane)) * (1 + half_d + a * (1 + predicted) / 2) / (1 - half_d);
}

double complex runge_kutta_factor(const struct batch *batch, int lane)
{
    const struct tableau *tableau = &batch->scheme->tableau;
    const int stages = tableau->stages;
    double complex rates[PARTS], y[MAX_STAGES + 1];
    for (int part = 0; part < PARTS; part++)
        rates[part] = rate(batch, part, lane);
    for (int i = 0; i <= stages; i++) {
        double complex sum = i < stages ? 1 : y[stages - 1], diagonal = 1;
        for (int j = 0; j <= i && j < stages; j++) {
            double complex weight = 0;
            for (int part = 0; part < PARTS; part++)
                weight += tableau_weight(tableau, part, i, j) * rates[part];
            if (j < i)
                sum += term(batch, PARTS + i * stages + j, weight * y[j]);
            else
                diagonal -= weight;
        }
        y[i] = cimag(diagonal) == 0 ? sum / creal(diagonal) : sum / diagonal;
    }
    return y[stages];
}

/* e^(h R) y, for the scheme's one length of substep. */
static struct matrix react(const struct blocks *blocks, const struct matrix *y)
{
    struct matrix result = matrix_copy(y);
    matrix_add_product(&result, 1, &blocks->parts->tail[1][0], y);
    return result;
}

struct matrix lie_matrix(const struct blocks *blocks, int sweeps)
{
    (void)sweeps;
    const struct matrix y = blocks_identity(blocks), advected = matrix_sum(&y, 1, &blocks->of[ADVECTION]),
                        diffused = blocks_solve(blocks, 1, 0, &advected);
    return react(blocks, &diffused);
}

struct matrix strang_matrix(const struct blocks *blocks, int sweeps)
{
    (void)sweeps;
    const struct matrix *a = &blocks->of[ADVECTION], y = blocks_identity(blocks), u = react(blocks, &y);
    struct matrix rhs = matrix_copy(&u);
    matrix_add_product(&rhs, 0.5, &blocks->of[DIFFUSION], &u);
    matrix_add_product(&rhs, 1, a, &u);
    const struct matrix predicted = blocks_solve(blocks, 0.5, 0, &rhs),
                        change = matrix_sum(&predicted, -1, &u);
    matrix_add_product(&rhs, 0.5, a, &change);
    const struct matrix corrected = blocks_solve(blocks, 0.5, 0, &rhs);
    return react(blocks, &corrected);
}

struct matrix runge_kutta_matrix(const struct blocks *blocks, int sweeps)
{
    (void)sweeps;
    const struct tableau *tableau = &blocks->scheme->tableau;
    const int stages = tableau->stages;
    struct matrix y[MAX_STAGES + 1];
    for (int i = 0; i <= stages; i++) {
        y[i] = i < stages ? blocks_identity(blocks) : matrix_copy(&y[stages - 1]);
        scratch_mark mark = scratch_top();
        for (int part = 0; part < PARTS; part++) {
            struct matrix sum = matrix_like(&y[i]);
            for (int j = 0; j < i; j++)
                matrix_add(&sum, tableau_weight(tableau, part, i, j), &y[j]);
            matrix_add_product(&y[i], 1, &blocks->of[part], &sum);
        }
        if (i < stages) {
            const struct matrix solved = blocks_solve(blocks, tableau_entry(tableau, DIFFUSION, i, i),
                                                      tableau_entry(tableau, REACTION, i, i), &y[i]);
            matrix_assign(&y[i], &solved);
        }
        scratch_release(mark);
    }
    return y[stages];
}
