#include "numerics/system/system.h"

#include <stdio.h>

static size_t stack_entries(const struct stack *stack)
{
    return (size_t)stack->n * (stack->holds_diagonals ? 1 : (size_t)stack->n);
}

/* Such as "12 x 11 x 11". */
struct shape {
    char text[48];
};

static struct shape shape_of(const struct stack *stack)
{
    struct shape shape;
    const int length = stack->count > 1 ? snprintf(shape.text, sizeof shape.text, "%d x ", stack->count) : 0;
    snprintf(shape.text + length, sizeof shape.text - length, stack->holds_diagonals ? "%d" : "%d x %d",
             stack->n, stack->n);
    return shape;
}

static stabmap_status check_stack(struct stack *stack)
{
    const size_t parts = stack->is_complex ? 2 : 1, entries = stack_entries(stack), n = (size_t)stack->n;
    if (stack->n > MAX_VARIABLES || stack->count > MAX_STATES)
        return BAD_INPUT("%s is %s, and the limits are %d variables and %d states; give fewer", stack->name,
                         shape_of(stack).text, MAX_VARIABLES, MAX_STATES);
    stack->is_diagonal = true;
    for (size_t state = 0; state < (size_t)stack->count; state++)
        for (size_t k = 0; k < entries * parts; k++) {
            const double value = stack->values[state * entries * parts + k];
            if (!(fabs(value) <= MAX_MAGNITUDE))
                return BAD_INPUT(
                    "%s, which is %s, has %g in row %zu of state %zu, counted from 0; give finite "
                    "numbers of size at most %g",
                    stack->name, shape_of(stack).text, value, k / parts * n / entries, state, MAX_MAGNITUDE);
            if (stack->is_diagonal && value != 0 && !stack->holds_diagonals && k / parts % (n + 1) != 0)
                stack->is_diagonal = false;
        }
    return STABMAP_OK;
}

static stabmap_status check_diffusivity(struct mesh *mesh)
{
    const struct stack *stack = &mesh->diffusivity;
    const size_t stride = stack->holds_diagonals ? 1 : (size_t)stack->n + 1;
    if (stack->is_complex)
        return BAD_INPUT("%s is complex; give real diffusivities", stack->name);
    mesh->largest_diffusivity = 0;
    for (size_t state = 0; state < (size_t)stack->count; state++)
        for (size_t i = 0; i < (size_t)stack->n; i++) {
            const double value = stack->values[state * stack_entries(stack) + i * stride];
            if (value < 0)
                return BAD_INPUT("%s has the negative diffusivity %g, for variable %zu of state %zu; give "
                                 "numbers that are 0 or more",
                                 stack->name, value, i, state);
            mesh->largest_diffusivity = fmax(mesh->largest_diffusivity, value);
        }
    const bool only_across = mesh->largest_diffusivity == 0;
    for (size_t k = 0; only_across && k < stack->count * stack_entries(stack); k++)
        mesh->largest_diffusivity = fmax(mesh->largest_diffusivity, fabs(stack->values[k]));
    return STABMAP_OK;
}

static stabmap_status check_velocities(struct mesh *mesh)
{
    const struct stack *stack = &mesh->velocities;
    double largest = 0;
    for (int state = 0; state < stack->count; state++) {
        if (!(fabs(stack->values[state]) <= MAX_MAGNITUDE))
            return BAD_INPUT("%s is %g at state %d, counted from 0; give finite numbers of size at most %g",
                             stack->name, stack->values[state], state, MAX_MAGNITUDE);
        largest = fmax(largest, fabs(stack->values[state]));
    }
    if (stack->count > 0)
        mesh->least_velocity = mesh->largest_velocity = largest;
    return STABMAP_OK;
}

stabmap_status system_finish(struct system *system)
{
    struct stack *const stacks[] = {&system->matrix[REACTION], &system->matrix[DIFFUSION],
                                    &system->matrix[ADVECTION], &system->mesh.diffusivity,
                                    &system->mesh.velocities};
    const struct stack *sized = NULL, *counted = NULL;
    TRY(check_velocities(&system->mesh));
    system->is_diagonal = true;
    for (int k = 0; k < COUNT(stacks); k++) {
        struct stack *stack = stacks[k];
        if (stack->count == 0)
            continue;
        TRY(check_stack(stack));
        const bool any_size =
            (stack == &system->mesh.diffusivity || stack == &system->mesh.velocities) && stack->n == 1;
        sized = sized || any_size ? sized : stack;
        counted = counted || stack->count == 1 ? counted : stack;
        if (!any_size && stack->n != sized->n)
            return BAD_INPUT("%s is %s, but %s is %s; give both the same number of variables", stack->name,
                             shape_of(stack).text, sized->name, shape_of(sized).text);
        if (stack == &system->mesh.velocities && stack->count > 1 && stack->count != counted->count)
            return BAD_INPUT(
                "%s has %d velocities, but %s has %d states; give one for each state, or one for all",
                stack->name, stack->count, counted->name, counted->count);
        if (stack->count > 1 && stack->count != counted->count)
            return BAD_INPUT("%s is %s, but %s is %s; give both the same number of states, or one matrix for "
                             "all",
                             stack->name, shape_of(stack).text, counted->name, shape_of(counted).text);
        system->is_diagonal &= stack->is_diagonal;
    }
    system->n = sized ? sized->n : 1;
    system->states = counted ? counted->count : 1;
    if (has_grid(system) && (system->matrix[ADVECTION].count || system->matrix[DIFFUSION].count))
        return BAD_INPUT("a grid gives advection and diffusion; leave out the grid, or their matrices");
    return check_diffusivity(&system->mesh);
}

stabmap_status system_check_scheme(const struct system *system, const stabmap_scheme *scheme, bool has_rate_a)
{
    if (uses_godunov(system, scheme) && !scheme_is(scheme, SWEEP_FORCING_MEAN, LOBATTO, 1))
        return BAD_INPUT(
            "godunov predicts one flux for the whole step, from the diffusion and the reaction "
            "integral of the scheme constant, and has no meaning in %s; use constant or pelelmex",
            scheme->name);
    const bool moves =
        has_grid(system) && (system->mesh.largest_velocity > 0 || system->mesh.gives[PARAM_COURANT]);
    if (scheme->tableau.lacks_advection &&
        (has_rate_a || moves || (system && system->matrix[ADVECTION].count)))
        return BAD_INPUT(
            "%s has no explicit table, so it takes no advection; set a to 0, or give it A_a and b_a",
            scheme->name);
    if (scheme->godunov && (has_rate_a || (system && system->matrix[ADVECTION].count)))
        return BAD_INPUT("%s has Godunov advection, which depends on the Courant number and is no rate; give "
                         "a grid with a velocity, or use constant with the guess previous",
                         scheme->name);
    return STABMAP_OK;
}

void mesh_set_velocity(struct mesh *mesh, double lo, double hi)
{
    mesh->least_velocity = lo < 0 && hi > 0 ? 0 : fmin(fabs(lo), fabs(hi));
    mesh->largest_velocity = fmax(fabs(lo), fabs(hi));
    mesh->velocities = (struct stack){0};
}

void mesh_complete(const struct mesh *mesh, struct point *point)
{
    double *of = point->of;
    const double u = mesh->largest_velocity, nu = mesh->largest_diffusivity;
    const bool by_courant = mesh->gives[PARAM_COURANT] && u > 0,
               by_number = mesh->gives[PARAM_DIFFUSION_NUMBER] && nu > 0;
    const double dt_over_dx = of[PARAM_COURANT] / u, dt_over_dx2 = of[PARAM_DIFFUSION_NUMBER] / nu;
    if (!mesh->gives[PARAM_DX] && by_courant)
        of[PARAM_DX] = by_number ? dt_over_dx / dt_over_dx2 : of[PARAM_DT] / dt_over_dx;
    else if (!mesh->gives[PARAM_DX])
        of[PARAM_DX] = by_number ? sqrt(of[PARAM_DT] / dt_over_dx2) : NAN;
    const double dx = of[PARAM_DX];
    if (!mesh->gives[PARAM_DT])
        of[PARAM_DT] = by_courant ? dt_over_dx * dx : dt_over_dx2 * dx * dx;
    if (!mesh->gives[PARAM_COURANT])
        of[PARAM_COURANT] = u > 0 ? u * of[PARAM_DT] / dx : 0;
    if (!mesh->gives[PARAM_DIFFUSION_NUMBER])
        of[PARAM_DIFFUSION_NUMBER] = nu > 0 ? nu * of[PARAM_DT] / (dx * dx) : 0;
    if (mesh->velocities.count > 1 && of[PARAM_STATE] != THE_WORST)
        of[PARAM_VELOCITY] = fabs(mesh->velocities.values[(int)of[PARAM_STATE]]);
    else
        of[PARAM_VELOCITY] = fmax(mesh->least_velocity, fmin(of[PARAM_VELOCITY], u));
}
