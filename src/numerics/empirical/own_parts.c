#include "numerics/empirical/own_parts.h"

static double complex entry_of(const struct stack *stack, int state, int i, int j)
{
    const size_t n = (size_t)stack->n, own_state = stack->count > 1 ? (size_t)state : 0;
    if (i != j && (n == 1 || stack->holds_diagonals))
        return 0;
    size_t k = own_state * n + i % n;
    if (!stack->holds_diagonals)
        k = k * n + j % n;
    return stack->is_complex ? __builtin_complex(stack->values[2 * k], stack->values[2 * k + 1])
                             : stack->values[k];
}

/* That state's matrix, times `factor`. */
static struct matrix scaled(const struct stack *stack, int state, int n, double factor)
{
    struct matrix m = stack->is_diagonal ? matrix_scalar(n, 0) : matrix_zeros(n, n);
    m.is_complex = stack->is_complex;
    size_t k = 0;
    for (int i = 0; i < n; i++)
        for (int j = m.is_diagonal ? i : 0; j < (m.is_diagonal ? i + 1 : n); j++, k++) {
            const double complex value = entry_of(stack, state, i, j);
            m.re[k] = factor * creal(value);
            m.im[k] = factor * cimag(value);
        }
    return m;
}

/* The diffusivities times dt / dx^2. */
static struct matrix diffusion_numbers(const struct system *system, const struct point *point)
{
    const struct mesh *mesh = &system->mesh;
    const double *of = point->of;
    const int state = (int)of[PARAM_STATE];
    if (mesh->gives[PARAM_DIFFUSION_NUMBER] && mesh->largest_diffusivity > 0)
        return scaled(&mesh->diffusivity, state, system->n,
                      of[PARAM_DIFFUSION_NUMBER] / mesh->largest_diffusivity);
    if (mesh->gives[PARAM_DIFFUSION_NUMBER])
        return matrix_scalar(system->n, of[PARAM_DIFFUSION_NUMBER]);
    /* Where nothing diffuses, nothing need have fixed dx. */
    const double factor = of[PARAM_DT] / (of[PARAM_DX] * of[PARAM_DX]);
    return mesh->diffusivity.count && isfinite(factor) ? scaled(&mesh->diffusivity, state, system->n, factor)
                                                       : matrix_scalar(system->n, 0);
}

/* |u| dt / dx, for the state's own velocity. */
static double courant_number(const struct mesh *mesh, const struct point *point)
{
    const double *of = point->of;
    const double u = mesh->velocities.count ? cabs(entry_of(&mesh->velocities, (int)of[PARAM_STATE], 0, 0))
                                            : of[PARAM_VELOCITY];
    if (mesh->gives[PARAM_COURANT])
        return mesh->largest_velocity > 0 ? of[PARAM_COURANT] * (u / mesh->largest_velocity)
                                          : of[PARAM_COURANT];
    return u > 0 ? u * of[PARAM_DT] / of[PARAM_DX] : 0;
}

void own_parts_at(const struct system *system, const stabmap_scheme *scheme, const struct point *point,
                  struct parts *parts)
{
    struct point full = *point;
    parts->n = system->n;
    parts->advection = uses_godunov(system, scheme) ? godunov_stencil : system->mesh.advection;
    parts->diffusion = system->mesh.diffusion;
    if (has_grid(system)) {
        mesh_complete(&system->mesh, &full);
        parts->courant = courant_number(&system->mesh, &full);
        parts->diffusion_number = diffusion_numbers(system, &full);
    }
    for (int part = 0; part < PARTS; part++) {
        const double dt = full.of[PARAM_DT], re = full.of[rate_of(part)], im = full.of[rate_of(part) + 1];
        if (system->matrix[part].count)
            parts->of[part] = scaled(&system->matrix[part], (int)full.of[PARAM_STATE], system->n, dt);
        else
            parts->of[part] = matrix_scalar(system->n, __builtin_complex(re * dt, im * dt));
    }
    parts_balance(parts);
    parts_add_tails(scheme, 0, parts);
}
