/* The public functions that make a system. */
#include "front/api/arguments.h"

#include <stdlib.h>
#include <string.h>

#include "base/words.h"

/* Takes the changed system, unless it is refused. */
static stabmap_status adopt(stabmap_system *system, struct system changed)
{
    TRY(system_finish(&changed));
    system->system = changed;
    system->model = system_model(&system->system);
    return STABMAP_OK;
}

stabmap_status stabmap_system_new(stabmap_system **system)
{
    if (!system)
        return BAD_INPUT("the place for the system must not be NULL");
    stabmap_system *made = calloc(1, sizeof *made);
    if (!made)
        return OUT_OF_MEMORY();
    *system = made;
    return adopt(made, made->system);
}

void stabmap_system_free(stabmap_system *system)
{
    for (int k = 0; system && k < COUNT(system->values); k++)
        free(system->values[k]);
    free(system);
}

static struct stack *stack_at(struct system *system, int place)
{
    if (place < PARTS)
        return &system->matrix[place];
    return place == STACK_OF_DIFFUSIVITIES ? &system->mesh.diffusivity : &system->mesh.velocities;
}

static stabmap_status set_stack(stabmap_system *system, int place, struct stack stack)
{
    if (!system || !stack.values)
        return BAD_INPUT("the system and the values must not be NULL");
    const double count =
        (double)stack.count * stack.n * (stack.holds_diagonals ? 1 : stack.n) * (1 + stack.is_complex);
    if (stack.n < 1 || stack.count < 1 || count > MAX_STACK_ENTRIES)
        return BAD_INPUT(
            "%s has %d variables and %d states; give at least one of each, and at most %d numbers",
            stack.name, stack.n, stack.count, MAX_STACK_ENTRIES);
    double *copy = malloc((size_t)count * sizeof *copy);
    if (!copy)
        return OUT_OF_MEMORY();
    struct system changed = system->system;
    stack.values = memcpy(copy, stack.values, (size_t)count * sizeof *copy);
    *stack_at(&changed, place) = stack;
    const stabmap_status status = adopt(system, changed);
    free(status ? copy : system->values[place]);
    if (!status)
        system->values[place] = copy;
    return status;
}

stabmap_status stabmap_system_set_matrix(stabmap_system *system, char part, const double *values, int n,
                                         int states, int is_complex)
{
    static const char *const names[PARTS] = {"the matrix a", "the matrix d", "the matrix r"};
    enum part found = ADVECTION;
    TRY(find_part(part, &found));
    return set_stack(system, (int)found,
                     (struct stack){.n = n,
                                    .count = states,
                                    .is_complex = is_complex != 0,
                                    .holds_diagonals = false,
                                    .values = values,
                                    .name = names[found]});
}

stabmap_status stabmap_system_set_diffusivity(stabmap_system *system, const double *values, int n, int states,
                                              int is_matrix)
{
    return set_stack(system, STACK_OF_DIFFUSIVITIES,
                     (struct stack){.n = n,
                                    .count = states,
                                    .is_complex = false,
                                    .holds_diagonals = !is_matrix,
                                    .values = values,
                                    .name = "the diffusivity"});
}

static stabmap_status check_velocity(double velocity)
{
    if (!(fabs(velocity) <= MAX_MAGNITUDE))
        return BAD_INPUT("the velocity is %g; give a number of size at most %g", velocity, MAX_MAGNITUDE);
    return STABMAP_OK;
}

stabmap_status stabmap_system_set_grid(stabmap_system *system, double dx, double velocity,
                                       const char *advection, const char *diffusion)
{
    int first = 0, second = 0;
    if (!system)
        return BAD_INPUT("the system must not be NULL");
    TRY(check_velocity(velocity));
    TRY(check_parameter(PARAM_DX, dx));
    if (advection)
        TRY(choose_name("advection", advection, (struct words)NAMES(advection_stencils), &first));
    if (diffusion)
        TRY(choose_name("diffusion", diffusion, (struct words)NAMES(diffusion_stencils), &second));
    struct system changed = system->system;
    changed.mesh = (struct mesh){.advection = &advection_stencils[first],
                                 .diffusion = &diffusion_stencils[second],
                                 .diffusivity = changed.mesh.diffusivity,
                                 .gives = {[PARAM_DX] = true, [PARAM_DT] = true}};
    mesh_set_velocity(&changed.mesh, velocity, velocity);
    TRY(adopt(system, changed));
    system->dx = dx;
    return STABMAP_OK;
}

static stabmap_status require_grid(const stabmap_system *system)
{
    return system && has_grid(&system->system)
               ? STABMAP_OK
               : BAD_INPUT("velocities need a system with a grid; set the grid first");
}

stabmap_status stabmap_system_set_velocities(stabmap_system *system, const double *values, int states)
{
    TRY(require_grid(system));
    return set_stack(system, STACK_OF_VELOCITIES, velocities_of(values, states, "the velocity"));
}

stabmap_status stabmap_system_set_velocity_range(stabmap_system *system, double lo, double hi)
{
    TRY(require_grid(system));
    TRY(check_velocity(lo));
    TRY(check_velocity(hi));
    if (lo > hi)
        return BAD_INPUT("the range of velocities from %g to %g is empty; give the lower end first", lo, hi);
    struct system changed = system->system;
    mesh_set_velocity(&changed.mesh, lo, hi);
    return adopt(system, changed);
}
