#include "numerics/empirical/linear.h"

#include <string.h>

#include "numerics/empirical/ring.h"

static struct matrix view(const struct linear *linear, const double *y)
{
    double *entries = (double *)y;
    return (struct matrix){.rows = linear->matrices.rows,
                           .columns = linear->vectors,
                           .lanes = 1,
                           .is_diagonal = false,
                           .is_complex = linear->is_complex,
                           .re = entries,
                           .im = entries + (size_t)linear->matrices.rows * linear->vectors};
}

static struct matrix cleared_view(const struct linear *linear, double *y)
{
    return view(linear, memset(y, 0, (size_t)linear->operators.size * sizeof *y));
}

/* out = m y */
static void multiply(const struct linear *linear, const struct matrix *m, const double *y, double *out)
{
    const struct matrix from = view(linear, y);
    struct matrix to = cleared_view(linear, out);
    matrix_add_product(&to, 1, m, &from);
}

static void apply(struct operators *self, enum part part, double tau, const double *y, double *out)
{
    (void)tau;
    const struct linear *linear = (const struct linear *)self;
    multiply(linear, &linear->matrices.of[part], y, out);
}

static void solve_coupled(struct operators *self, double tau, double h_d, double h_r, const double *rhs,
                          double *y)
{
    (void)tau;
    struct linear *linear = (struct linear *)self;
    const struct solve solve = {h_d, h_r};
    if (h_d == 0 && h_r == 0) {
        memcpy(y, rhs, (size_t)self->size * sizeof *y);
        return;
    }
    if (solves_find(&linear->solves, solve) < 0) {
        struct matrix *inverse = &linear->inverse[linear->solves.count];
        *inverse = implicit_inverse(linear->matrices.of, h_d, h_r);
        linear->singular |= isnan(inverse->re[0]);
        solves_add(&linear->solves, solve);
    }
    multiply(linear, &linear->inverse[solves_find(&linear->solves, solve)], rhs, y);
}

static void solve(struct operators *self, enum part part, double tau, double h, const double *rhs, double *y)
{
    solve_coupled(self, tau, part == DIFFUSION ? h : 0, part == REACTION ? h : 0, rhs, y);
}

/* u(1) = e^(h R) u + the sum of k! phi_(k+1)(h R) forcing_k */
static void integrate(struct operators *self, double tau, double h, const double *forcing, int terms,
                      double *u)
{
    (void)tau;
    struct linear *linear = (struct linear *)self;
    struct matrix solution = view(linear, u), *change = &linear->spare;
    int m = 1;
    while (linear->scheme->rule.h[m] != h)
        m++;
    matrix_clear(change);
    matrix_add_product(change, 1, &linear->matrices.tail[m][0], &solution);
    double factorial = 1;
    for (int k = 0; k < terms; k++) {
        factorial *= k > 0 ? k : 1;
        const struct matrix term = view(linear, forcing + (size_t)k * self->size);
        matrix_add(change, 1.0 / (k + 1), &term);
        matrix_add_product(change, factorial, &linear->matrices.tail[m][k + 1], &term);
    }
    matrix_add(&solution, 1, change);
}

static void add_prediction(struct operators *self, const double *y0, const double *integral, double *to)
{
    struct linear *linear = (struct linear *)self;
    const struct matrix start = view(linear, y0), reaction = view(linear, integral);
    struct matrix sum = view(linear, to), *faces = &linear->spare;
    matrix_clear(faces);
    matrix_add_product(faces, 1, &linear->matrices.face, &start);
    matrix_add(faces, 0.5, &reaction);
    matrix_add_product(&sum, 1, &linear->matrices.flux, faces);
}

void linear_start(struct linear *linear, const stabmap_scheme *scheme, const struct parts *parts,
                  double theta, int vectors)
{
    linear->scheme = scheme;
    linear->vectors = vectors;
    linear->solves.count = 0;
    linear->singular = false;
    if (parts->diffusion) {
        ring_assemble(&linear->matrices, scheme, parts, theta);
    } else {
        linear->matrices.rows = parts->n;
        linear->matrices.wave = linear->matrices.measure = matrix_scalar(parts->n, 1);
        memcpy(linear->matrices.of, parts->of, sizeof linear->matrices.of);
        memcpy(linear->matrices.tail, parts->tail, sizeof linear->matrices.tail);
    }
    linear->is_complex = parts->diffusion != NULL;
    for (int part = 0; part < PARTS; part++)
        linear->is_complex |= linear->matrices.of[part].is_complex;
    linear->spare = matrix_zeros(linear->matrices.rows, vectors);
    linear->operators = (struct operators){
        .size = linear->matrices.rows * vectors * (linear->is_complex ? 2 : 1),
        .apply = apply,
        .solve = solve,
        .solve_coupled = solve_coupled,
        .integrate = integrate,
        .add_prediction = parts->diffusion && parts->advection == godunov_stencil ? add_prediction : NULL};
}

void linear_put(const struct linear *linear, const struct matrix *amplitudes, double *y)
{
    struct matrix to = cleared_view(linear, y);
    matrix_add_product(&to, 1, &linear->matrices.wave, amplitudes);
}

struct matrix linear_get(const struct linear *linear, const double *y)
{
    const struct matrix from = view(linear, y);
    return matrix_product(&linear->matrices.measure, &from);
}
