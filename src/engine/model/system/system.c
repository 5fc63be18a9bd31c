#include "engine/model/system/system.h"

#include "base/progress.h"
#include "base/threads.h"
#include "engine/model/system/analytic.h"
#include "engine/model/system/errors.h"
#include "engine/model/system/modes.h"
#include "engine/model/system/observed.h"
#include "engine/model/system/scales.h"
#include "engine/model/system/waves.h"

enum {
    BLOCK = 256,       /* states or cells that are shared among the threads at a time */
    TYPICAL_WAVES = 16 /* that the search for the worst one tries */
};

/* Work of fewer microseconds is not worth sharing among threads. */
#define WORTH_THREADS 100

/* One quantity at one state. */
struct task {
    const struct method *method;
    struct request request;
    enum detail detail; /* if the quantity is the verdict */
    struct point point;
    double value;
    struct observation seen;
};

static void work(void *context)
{
    struct task *task = context;
    if (task->request.quantity == QUANTITY_VERDICT) {
        task->seen = system_observation(task->method, task->detail, &task->point);
    } else if (task->request.quantity >= QUANTITY_OBSERVED_AMPLIFICATION) {
        task->value = system_observed_quantity(task->method, task->request.quantity, &task->point);
    } else {
        const struct sample worst = system_quantity(task->method, &task->request, &task->point);
        task->value = worst.value;
        task->point.of[PARAM_WAVENUMBER] = worst.x;
    }
}

static double cost(const struct method *method, const struct point *point)
{
    const struct system *system = method->model->data;
    const bool of_sweeps = at_fixed_point(method);
    const int step_blocks = is_multistep(method) ? 1 + method->scheme->rule.substeps : 1;
    const double rows = system->n * (of_sweeps ? scheme_state_size(method->scheme) : step_blocks);
    const bool any_wave = has_grid(system) && point->of[PARAM_WAVENUMBER] == THE_WORST;
    const double stages =
        of_sweeps ? 1 : fmin(fmax(method->sweeps, 2), 30) * fmax(1, method->scheme->rule.substeps);
    const double one =
        system->is_diagonal && !uses_godunov(system, method->scheme)
            ? 1 + system->n * rates_cost(method)
            : 2 + (0.1 + 0.002 * rows) * rows * rows + stages * (1 + 2e-4 * rows * rows * rows);
    return one * (any_wave ? TYPICAL_WAVES : 1) * (point->of[PARAM_STATE] == THE_WORST ? system->states : 1);
}

static void run_tasks(struct task *tasks, int count)
{
#pragma omp parallel for schedule(dynamic)                                                                   \
    num_threads(team_size()) if (count > 1 && count * cost(tasks->method, &tasks->point) > WORTH_THREADS)
    for (int i = 0; i < count; i++) {
        tasks[i].value = tasks[i].request.quantity >= QUANTITY_OBSERVED_AMPLIFICATION ? NAN : INFINITY;
        tasks[i].seen = (struct observation){.verdict = STABMAP_UNDECIDED, .rate = NAN};
        if (!call_must_end(tasks->method->call))
            scratch_run(tasks->method->call, work, &tasks[i]);
        progress_pulse();
    }
}

/* A pole or an overflow is worse than divergence, and that than no answer. */
static int badness(stabmap_verdict verdict)
{
    if (verdict == STABMAP_UNDECIDED)
        return 1;
    return verdict == STABMAP_DIVERGES ? 2 : (int)verdict;
}

static bool is_worse(const struct task *task, const struct task *than)
{
    if (task->request.quantity != QUANTITY_VERDICT)
        return !isnan(than->value) && !(task->value <= than->value);
    if (task->seen.verdict != than->seen.verdict)
        return badness(task->seen.verdict) > badness(than->seen.verdict);
    return task->detail == DETAIL_SWEEPS ? task->seen.sweeps > than->seen.sweeps
                                         : task->seen.rate > than->seen.rate;
}

/* Leaves the task as that of the worst state. */
static void run_every_state(struct task *task)
{
    const int states = task->method->model->states;
    struct task tasks[BLOCK];
    const struct task asked = *task;
    for (int first = 0; first < states; first += BLOCK) {
        const int count = states - first < BLOCK ? states - first : BLOCK;
        for (int i = 0; i < count; i++) {
            tasks[i] = asked;
            tasks[i].point.of[PARAM_STATE] = first + i;
        }
        run_tasks(tasks, count);
        for (int i = 0; i < count; i++)
            if (first + i == 0 || is_worse(&tasks[i], task))
                *task = tasks[i];
    }
}

/* Either `values` or `seen` receives the results. */
static void run_cells(struct task task, const struct cells *cells, double *values, struct observation *seen)
{
    const int states = task.method->model->states;
    for (int first = 0; first < cells->count; first += BATCH) {
        const int count = cells_part(cells, first, BATCH).count;
        struct task tasks[BATCH];
        bool open = false;
        for (int i = 0; i < count; i++) {
            tasks[i] = task;
            tasks[i].point = cell_point(cells, first + i);
            if (states == 1)
                tasks[i].point.of[PARAM_STATE] = 0;
            open |= tasks[i].point.of[PARAM_STATE] == THE_WORST;
        }
        if (!open)
            run_tasks(tasks, count);
        for (int i = 0; i < count; i++) {
            if (open && tasks[i].point.of[PARAM_STATE] == THE_WORST)
                run_every_state(&tasks[i]);
            else if (open)
                run_tasks(&tasks[i], 1);
            if (values)
                values[first + i] = tasks[i].value;
            else
                seen[first + i] = tasks[i].seen;
        }
    }
}

static void evaluate_system(const struct method *method, const struct request *request,
                            const struct cells *cells, double *out)
{
    const bool per_digit = request->quantity == QUANTITY_SWEEPS_PER_DIGIT;
    struct task task = {.method = method, .request = *request};
    if (per_digit)
        task.request.quantity = QUANTITY_RHO;
    run_cells(task, cells, out, NULL);
    for (int i = 0; per_digit && i < cells->count; i++)
        out[i] = sweeps_per_digit(out[i]);
}

static void observe_system(const struct method *method, enum detail detail, const struct cells *cells,
                           struct observation *out)
{
    run_cells((struct task){.method = method, .request.quantity = QUANTITY_VERDICT, .detail = detail}, cells,
              NULL, out);
}

static void locate_worst(const struct method *method, const struct request *request, struct point *point)
{
    const struct system *system = method->model->data;
    struct task task = {.method = method, .request = *request, .point = *point};
    if (system->states == 1)
        task.point.of[PARAM_STATE] = 0;
    if (task.point.of[PARAM_STATE] == THE_WORST)
        run_every_state(&task);
    else if (has_grid(system) && point->of[PARAM_WAVENUMBER] == THE_WORST)
        run_tasks(&task, 1);
    *point = task.point;
    if (has_grid(system))
        mesh_complete(&system->mesh, point);
}

static void find_exact_hump(void *context)
{
    struct task *task = context;
    struct parts parts;
    parts_at(task->method->model->data, task->method->scheme, &task->point, 0, &parts);
    const stabmap_scheme *scheme = task->method->scheme;
    const double theta = task->point.of[PARAM_WAVENUMBER];
    task->value =
        exact_hump(scheme, &parts, parts_units(&parts), theta, exact_exponent(scheme, &parts, theta, 0));
}

static double observed_transient(const struct method *method, const struct point *point)
{
    struct task task = {.method = method, .point = *point, .value = NAN};
    scratch_run(method->call, find_exact_hump, &task);
    return evaluate_at(method, QUANTITY_OBSERVED_HUMP, point) / task.value;
}

static void add_coordinates(const struct model *model, const struct point *point, struct coordinates *list)
{
    static const struct coordinate own[] = {
        {.parameter = PARAM_STATE, .label = "state ", .digits = 9, .is_place = true},
        {.parameter = PARAM_WAVENUMBER, .label = "wavenumber ", .digits = 4, .is_place = true},
        {.parameter = PARAM_DX, .label = "dx = ", .digits = 6},
        {.parameter = PARAM_COURANT, .label = "Courant number ", .digits = 6},
        {.parameter = PARAM_DIFFUSION_NUMBER, .label = "diffusion number ", .digits = 6}};
    for (int k = 0; k < (has_grid(model->data) ? COUNT(own) : 1); k++) {
        struct coordinate *added = &list->at[list->count++];
        *added = own[k];
        added->value[0] = point->of[added->parameter];
        if (added->parameter == PARAM_STATE && model->states == 1)
            added->label = NULL;
    }
}

static void describe_mesh(const struct mesh *mesh, struct model *model)
{
    if (mesh->velocity > 0)
        model->constants[model->constant_count++] =
            (struct constant){.symbol = "u", .value = mesh->velocity, .digits = 8};
    if (mesh->largest_diffusivity > 0)
        model->constants[model->constant_count++] =
            (struct constant){.symbol = "ν",
                              .value = mesh->largest_diffusivity,
                              .digits = 3,
                              .is_largest = mesh->diffusivity.n * mesh->diffusivity.count > 1};
    if (mesh->velocity > 0 || mesh->gives[PARAM_COURANT])
        model->advection = mesh->advection == godunov_stencil ? "Godunov" : mesh->advection->name;
    if (mesh->diffusion != diffusion_stencils) /* which is the usual one */
        model->diffusion = mesh->diffusion->name;
}

struct model system_model(const struct system *system)
{
    static const struct model_type type = {.evaluate = evaluate_system,
                                           .observe = observe_system,
                                           .cost = cost,
                                           .locate = locate_worst,
                                           .add_coordinates = add_coordinates,
                                           .observed_transient = observed_transient,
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
