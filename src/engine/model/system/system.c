#include "engine/model/system/system.h"

#include "engine/model/system/analytic.h"
#include "engine/model/system/cause.h"
#include "engine/model/system/errors.h"
#include "engine/model/system/modes.h"
#include "engine/model/system/scales.h"
#include "engine/model/system/waves.h"
#include "engine/model/system/worst.h"

struct hump {
    const struct method *method;
    const struct point *point;
    double height;
};

static void find_exact_hump(void *context)
{
    struct hump *hump = context;
    const stabmap_scheme *scheme = hump->method->scheme;
    const double theta = hump->point->of[PARAM_WAVENUMBER];
    struct parts parts;
    parts_at(hump->method->model->data, scheme, hump->point, 0, &parts);
    hump->height =
        exact_hump(scheme, &parts, parts_units(&parts), theta, exact_exponent(scheme, &parts, theta, 0));
}

static double observed_transient(const struct method *method, const struct point *point,
                                 double excused_growth)
{
    struct hump exact = {.method = method, .point = point, .height = NAN};
    scratch_run(method->call, find_exact_hump, &exact);
    const struct request request = {.quantity = QUANTITY_OBSERVED_HUMP, .excused_growth = excused_growth};
    return evaluate_request_at(method, &request, point) / exact.height;
}

struct wanted_matrix {
    const struct method *method;
    enum quantity quantity;
    struct point point;
    double complex *out;
};

/* In the user's own variables, and not the balanced ones. */
static void write_matrix(void *context)
{
    const struct wanted_matrix *wanted = context;
    const struct method *method = wanted->method;
    struct parts parts;
    parts_at(method->model->data, method->scheme, &wanted->point, 0, &parts);
    parts_add_tails(method->scheme, 0, &parts);
    const struct matrix m = method_matrix(method, &(struct request){.quantity = wanted->quantity}, &parts,
                                          &wanted->point.of[PARAM_WAVENUMBER], 1);
    for (int i = 0; i < m.rows; i++)
        for (int j = 0; j < m.rows; j++)
            wanted->out[(size_t)i * m.rows + j] =
                matrix_at(&m, i, j) * ldexp(1, parts.exponent[i % parts.n] - parts.exponent[j % parts.n]);
}

static void matrices(const struct method *method, enum quantity quantity, const struct cells *cells,
                     double complex *out)
{
    const size_t rows = (size_t)matrix_rows(method, quantity);
    struct wanted_matrix wanted = {.method = method, .quantity = quantity};
    wanted.out = out;
    for (int i = 0; i < cells->count; i++, wanted.out += rows * rows) {
        wanted.point = cell_point(cells, i);
        if (wanted.point.of[PARAM_STATE] == THE_WORST) /* of just one */
            wanted.point.of[PARAM_STATE] = 0;
        scratch_run(method->call, write_matrix, &wanted);
    }
}

static bool has_several_velocities(const struct mesh *mesh)
{
    return mesh->velocities.count > 1 || mesh->least_velocity < mesh->largest_velocity;
}

static void add_coordinates(const struct model *model, const struct point *point, struct coordinates *list)
{
    static const struct coordinate own[] = {
        {.parameter = PARAM_STATE, .label = "state ", .digits = 9, .is_place = true},
        {.parameter = PARAM_VELOCITY, .label = "velocity ", .digits = 6, .is_place = true},
        {.parameter = PARAM_WAVENUMBER, .label = "wavenumber ", .digits = 4, .is_place = true},
        {.parameter = PARAM_DX, .label = "dx = ", .digits = 6},
        {.parameter = PARAM_COURANT, .label = "Courant number ", .digits = 6},
        {.parameter = PARAM_DIFFUSION_NUMBER, .label = "diffusion number ", .digits = 6}};
    const struct system *system = model->data;
    const bool velocity_varies = has_several_velocities(&system->mesh);
    for (int k = 0; k < (has_grid(system) ? COUNT(own) : 1); k++) {
        struct coordinate *added = &list->at[list->count++];
        *added = own[k];
        added->value[0] = point->of[added->parameter];
        if ((added->parameter == PARAM_STATE && model->states == 1) ||
            (added->parameter == PARAM_VELOCITY && !velocity_varies))
            added->label = NULL;
        if (added->parameter == PARAM_COURANT && velocity_varies)
            added->label = "largest Courant number ";
    }
}

static void describe_mesh(const struct mesh *mesh, struct model *model)
{
    model->least_velocity = mesh->least_velocity;
    model->largest_velocity = mesh->largest_velocity;
    if (mesh->largest_velocity > 0)
        model->constants[model->constant_count++] = (struct constant){
            .name = "velocity",
            .symbol = "u",
            .value = mesh->largest_velocity,
            .digits = mesh->velocities.count > 1 ? 3 : 8,
            .is_largest = has_several_velocities(mesh),
            .least = mesh->least_velocity < mesh->largest_velocity ? mesh->least_velocity : 0};
    if (mesh->largest_diffusivity > 0)
        model->constants[model->constant_count++] =
            (struct constant){.name = "diffusivity",
                              .symbol = "ν",
                              .value = mesh->largest_diffusivity,
                              .digits = 3,
                              .is_largest = mesh->diffusivity.n * mesh->diffusivity.count > 1};
    if (mesh->largest_velocity > 0 || mesh->gives[PARAM_COURANT])
        model->advection = mesh->advection == godunov_stencil ? "Godunov" : mesh->advection->name;
    if (mesh->diffusion != diffusion_stencils) /* which is the usual one */
        model->diffusion = mesh->diffusion->name;
}

struct model system_model(const struct system *system)
{
    static const struct model_type type = {.evaluate = system_evaluate,
                                           .observe = system_observe,
                                           .cost = system_cost,
                                           .locate = system_locate,
                                           .add_coordinates = add_coordinates,
                                           .observed_transient = observed_transient,
                                           .share_mode = system_share_mode,
                                           .advection_alone = system_advection_alone,
                                           .matrices = matrices,
                                           .solve_exactly = system_solve_exactly,
                                           .run = system_run,
                                           .time_scales = system_time_scales,
                                           .first_pole = system_first_pole,
                                           .growth_rate = system_growth_rate,
                                           .count_modes = count_modes,
                                           .lay_waves = system_lay_waves,
                                           .evaluate_modes = system_evaluate_modes};
    static const enum parameter of_mesh[] = {PARAM_DX, PARAM_COURANT, PARAM_DIFFUSION_NUMBER};
    const bool grid = has_grid(system);
    struct model model = {.type = &type,
                          .name = grid ? "grid" : "system",
                          .formula = grid ? "y_t + u y_x = ν y_xx + R y" : "y′ = (A + D + R) y",
                          .data = system,
                          .variables = system->n,
                          .states = system->states,
                          .naming = system->naming,
                          .is_expensive = true,
                          .has_transients = true,
                          .runs_by_squaring = true,
                          .norm = "the maximum norm of balanced variables"};
    if (grid)
        describe_mesh(&system->mesh, &model);
    for (int part = 0; part < PARTS; part++)
        model.rate_factor[part] = system->matrix[part].count || (grid && part != REACTION) ? 0 : 1;
    if (grid)
        model.parameters[model.parameter_count++] = PARAM_WAVENUMBER;
    for (int k = 0; grid && k < COUNT(of_mesh); k++)
        if (system->mesh.gives[of_mesh[k]])
            model.parameters[model.parameter_count++] = of_mesh[k];
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (p == PARAM_DT ? !grid || system->mesh.gives[p] : model.rate_factor[part_of(p)] != 0)
            model.parameters[model.parameter_count++] = p;
    model.parameters[model.parameter_count++] = PARAM_STATE;
    return model;
}
