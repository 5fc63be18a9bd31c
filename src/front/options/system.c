#include "front/options/system.h"

#include "base/progress.h"
#include "front/options/flow.h"
#include "front/options/operators.h"
#include "front/options/parameters.h"
#include "io/read/flow.h"

static const enum option grid_options[] = {OPT_DX,        OPT_VELOCITY,         OPT_DIFFUSIVITY,
                                           OPT_COURANT,   OPT_DIFFUSION_NUMBER, OPT_ADVECTION,
                                           OPT_DIFFUSION, OPT_WAVENUMBER};

/* The first of them that is given, or OPTIONS. */
static enum option grid_option(const struct options *options)
{
    for (int k = 0; k < COUNT(grid_options); k++)
        if (option_given(options, grid_options[k]))
            return grid_options[k];
    return OPTIONS;
}

enum option system_option(const struct options *options)
{
    for (int option = OPT_A_MATRIX; option <= OPT_FLOW; option++)
        if (option_given(options, option))
            return option;
    return grid_option(options);
}

/* `grid` is the option that asks for a grid, or OPTIONS. */
static stabmap_status refuse_second_source(const struct options *options, enum part part, enum option grid)
{
    const enum option matrix = OPT_A_MATRIX + part, real = option_of(rate_of(part)),
                      others[] = {real, real + 1, OPT_A_SPECTRUM + part, matrix};
    const bool by_grid = part != REACTION && grid != OPTIONS;
    enum option source = by_grid ? grid : matrix;
    if (part == REACTION && !option_given(options, matrix))
        source = OPT_FLOW;
    for (int k = 0; k < COUNT(others) && option_given(options, source); k++)
        if (others[k] != source && option_given(options, others[k]))
            return REFUSE(options, others[k], "%s%s already gives %s; leave one of the two out",
                          by_grid ? "the grid of " : "", option_specs[source].name,
                          (const char *[]){"advection", "diffusion", "the reaction"}[part]);
    return STABMAP_OK;
}

static stabmap_status read_velocity(struct options *options, struct mesh *mesh)
{
    const char *text = option_text(options, OPT_VELOCITY);
    if (!text)
        return STABMAP_OK;
    if (names_no_file(text)) {
        struct numbers ends;
        TRY(option_numbers(options, OPT_VELOCITY, ALLOW_RANGE, -MAX_MAGNITUDE, MAX_MAGNITUDE, &ends));
        mesh_set_velocity(mesh, ends.at[0], ends.at[ends.count - 1]);
        return STABMAP_OK;
    }
    struct data_file file;
    TRY(blame_file(options, OPT_VELOCITY, data_file_read(options->pool, text, &file)));
    TRY(blame_file(options, OPT_VELOCITY, data_file_to_array(options->pool, &file)));
    TRY(blame_file(options, OPT_VELOCITY, take_velocities(&file, &mesh->velocities)));
    const int count = mesh->velocities.count;
    note_reading(options, OPT_VELOCITY, file.name,
                 pool_text(options->pool, "%d velocit%s, %s", count, count == 1 ? "y" : "ies",
                           extent_text(options->pool, file.array.at, (size_t)count)));
    return STABMAP_OK;
}

/* Which of the two the user gave, by an option or in a flow. */
struct given {
    bool has_velocity, has_diffusivity;
};

static stabmap_status read_grid_of_system(struct options *options, struct given given, struct system *system)
{
    struct mesh *mesh = &system->mesh;
    int advection = 0, diffusion = 0;
    TRY(option_word(options, OPT_ADVECTION, &advection));
    TRY(option_word(options, OPT_DIFFUSION, &diffusion));
    TRY(read_velocity(options, mesh));
    mesh->advection = &advection_stencils[advection];
    mesh->diffusion = &diffusion_stencils[diffusion];
    if (!given.has_velocity && !given.has_diffusivity && !option_given(options, OPT_COURANT) &&
        !option_given(options, OPT_DIFFUSION_NUMBER))
        return REFUSE(options, grid_option(options),
                      "nothing moves or diffuses on the grid; give a velocity or a diffusivity");
    return STABMAP_OK;
}

/* A Courant number beside a velocity ties dt to dx, and so does a diffusion number beside a diffusivity. */
static stabmap_status choose_mesh_parameters(const struct options *options, struct given given,
                                             struct mesh *mesh)
{
    const bool has_dx = option_given(options, OPT_DX), has_dt = option_given(options, OPT_DT),
               has_courant = option_given(options, OPT_COURANT),
               has_number = option_given(options, OPT_DIFFUSION_NUMBER);
    const int ties =
        (has_courant && mesh->largest_velocity > 0) + (has_number && mesh->largest_diffusivity > 0);
    const bool needs_dx = (given.has_velocity && !has_courant) || (given.has_diffusivity && !has_number);
    if (ties + has_dx + has_dt > 2)
        return REFUSE(
            options, has_dt ? OPT_DT : OPT_DX,
            "the Courant or diffusion number already fixes it, from the other options; leave one out");
    if (ties == 0 && needs_dx && !has_dx)
        return REFUSE(options, OPT_DX, "it is missing; give the spacing of the grid");
    if (ties == 0 && !needs_dx && has_dx)
        return REFUSE(options, OPT_DX,
                      "it changes nothing without a velocity or a diffusivity; give one, or leave "
                      "it out");
    mesh->gives[PARAM_DX] = has_dx;
    mesh->gives[PARAM_DT] = ties + has_dx < 2;
    mesh->gives[PARAM_COURANT] = has_courant;
    mesh->gives[PARAM_DIFFUSION_NUMBER] = has_number;
    return STABMAP_OK;
}

stabmap_status read_system(struct options *options, struct system *system)
{
    struct flow flow = {0};
    if (option_given(options, OPT_FLOW))
        TRY(read_flow(options, &flow));
    system->matrix[REACTION] = flow.reaction;
    system->mesh.diffusivity = flow.diffusivity;
    system->mesh.velocities = flow.velocities;
    system->naming = flow.naming;
    const struct given given = {.has_velocity = option_given(options, OPT_VELOCITY) || flow.velocities.count,
                                .has_diffusivity =
                                    option_given(options, OPT_DIFFUSIVITY) || flow.diffusivity.count};
    const enum option grid =
        flow.velocities.count || flow.diffusivity.count ? OPT_FLOW : grid_option(options);
    for (int part = 0; part < PARTS; part++)
        TRY(refuse_second_source(options, part, grid));
    if (grid != OPTIONS)
        TRY(read_grid_of_system(options, given, system));
    TRY(read_operators(options, &flow, system));
    TRY(blame_file(options, system_option(options), system_finish(system)));
    TRY(check_naming(options, &flow, system));
    return has_grid(system) ? choose_mesh_parameters(options, given, &system->mesh) : STABMAP_OK;
}
