#include "numerics/system/parts.h"

#include <string.h>

#include "numerics/dense/exponential.h"

static struct matrix matrix_of(const struct stack *stack, int state, int n, double factor)
{
    const size_t width = stack->is_complex ? 2 : 1, own = (size_t)stack->n;
    const double *values =
        stack->values + (stack->count > 1 ? state : 0) * own * (stack->holds_diagonals ? 1 : own) * width;
    struct matrix m = stack->is_diagonal ? matrix_scalar(n, 0) : matrix_zeros(n, n);
    size_t stride = stack->is_diagonal && !stack->holds_diagonals ? own + 1 : 1;
    if (own == 1) /* one number serves every variable */
        stride = 0;
    m.is_complex = stack->is_complex;
    for (size_t k = 0; k < matrix_entries(&m); k++) {
        m.re[k] = factor * values[k * stride * width];
        if (m.is_complex)
            m.im[k] = factor * values[k * stride * width + 1];
    }
    return m;
}

static void take_grid(const struct system *system, const struct point *point, struct parts *parts)
{
    const struct mesh *mesh = &system->mesh;
    const double number = point->of[PARAM_DIFFUSION_NUMBER];
    parts->diffusion = mesh->diffusion;
    parts->courant = point->of[PARAM_COURANT];
    if (mesh->largest_velocity > 0)
        parts->courant *= point->of[PARAM_VELOCITY] / mesh->largest_velocity;
    parts->diffusion_number = mesh->largest_diffusivity > 0
                                  ? matrix_of(&mesh->diffusivity, (int)point->of[PARAM_STATE], system->n,
                                              number / mesh->largest_diffusivity)
                                  : matrix_scalar(system->n, number);
}

/* A grid's diffusion counts only if it couples the variables, since long waves have none. */
static double *sizes_of(const struct parts *parts)
{
    const int n = parts->n;
    double *sizes = memset(SCRATCH(double, (size_t)n *n), 0, (size_t)n * n * sizeof *sizes);

    for (int part = 0; part < PARTS; part++)
        add_sizes(sizes, 1, &parts->of[part]);
    if (parts->diffusion && !parts->diffusion_number.is_diagonal)
        add_sizes(sizes, 1, &parts->diffusion_number);
    return sizes;
}

double *parts_units(const struct parts *parts)
{
    double *units = SCRATCH(double, parts->n);
    scratch_mark mark = scratch_top();
    finish_balancing(sizes_of(parts), parts->structure.component, parts->n, units);
    scratch_release(mark);
    return units;
}

void parts_balance(struct parts *parts)
{
    const int n = parts->n;
    double *sizes = sizes_of(parts);
    int *exponent = SCRATCH(int, n);
    balance(sizes, n, exponent);
    for (int part = 0; part < PARTS; part++)
        change_variables(&parts->of[part], exponent);
    if (parts->diffusion)
        change_variables(&parts->diffusion_number, exponent);
    parts->exponent = exponent;
    parts->structure = structure_of(sizes, n);
}

void parts_at(const struct system *system, const stabmap_scheme *scheme, const struct point *point,
              int jitter, struct parts *parts)
{
    struct point full = *point;
    parts->n = system->n;
    parts->advection = uses_godunov(system, scheme) ? godunov_stencil : system->mesh.advection;
    parts->diffusion = NULL;
    parts->fastest_exponent = 0;
    if (has_grid(system)) {
        mesh_complete(&system->mesh, &full);
        take_grid(system, &full, parts);
        matrix_jitter(&parts->diffusion_number, 5 * jitter);
    }
    for (int part = 0; part < PARTS; part++) {
        const double *rate = &full.of[rate_of(part)], dt = full.of[PARAM_DT];
        parts->of[part] = system->matrix[part].count
                              ? matrix_of(&system->matrix[part], (int)full.of[PARAM_STATE], system->n, dt)
                              : matrix_scalar(system->n, __builtin_complex(rate[0] * dt, rate[1] * dt));
        matrix_jitter(&parts->of[part], (7 + 4 * part) * jitter);
    }
    parts_balance(parts);
}

static struct matrix scaled(const struct matrix *m, double factor)
{
    struct matrix copy = matrix_copy(m);
    matrix_scale(&copy, factor);
    return copy;
}

void parts_at_share(const struct parts *whole, double share, struct parts *parts)
{
    memcpy(parts, whole, offsetof(struct parts, tail));
    for (int part = 0; part < PARTS; part++)
        parts->of[part] = scaled(&whole->of[part], share);
    parts->fastest_exponent *= share;
    if (whole->diffusion) {
        parts->courant *= share;
        parts->diffusion_number = scaled(&whole->diffusion_number, share);
    }
}

void parts_add_tails(const stabmap_scheme *scheme, int jitter, struct parts *parts)
{
    const struct rule *rule = &scheme->rule;
    for (int m = 1; scheme_integrates_reaction(scheme) && m <= rule->substeps; m++) {
        int same = 1;
        while (rule->h[same] != rule->h[m])
            same++;
        if (same < m) {
            memcpy(parts->tail[m], parts->tail[same], sizeof parts->tail[m]);
            continue;
        }
        phi_tails(&parts->of[REACTION], rule->h[m], forcing_terms(scheme), parts->tail[m]);
        for (int k = 0; k <= forcing_terms(scheme); k++)
            matrix_jitter(&parts->tail[m][k], (17 + k) * jitter);
    }
}

struct matrix implicit_inverse(const struct matrix of[PARTS], double h_d, double h_r)
{
    struct matrix m = matrix_scalar(of->rows, 1);
    if (h_d != 0)
        m = matrix_sum(&m, -h_d, &of[DIFFUSION]);
    if (h_r != 0)
        m = matrix_sum(&m, -h_r, &of[REACTION]);
    struct matrix inverse = matrix_inverse(&m);
    /* As for a scalar, a pole is where under two digits are left. A matrix that is far from normal can have a
     * huge inverse with no pole near, which its diagonal does not share. */
    const size_t apart = (size_t)m.lanes * (m.is_diagonal ? 1 : m.rows + 1);
    for (size_t i = 0; i < (size_t)m.rows; i++)
        for (size_t k = i * apart; k < i * apart + m.lanes; k++)
            if (modulus(inverse.re[k], inverse.is_complex ? inverse.im[k] : 0) * 64 * DBL_EPSILON >= 1)
                matrix_scale(&inverse, NAN);
    return inverse;
}
