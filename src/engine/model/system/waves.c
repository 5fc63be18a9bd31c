#include "engine/model/system/waves.h"

#include "base/threads.h"
#include "engine/model/system/analytic.h"
#include "engine/model/system/modes.h"
#include "numerics/system/wavenumber.h"

/* The quantity at one state and one step, as a function of the wave. */
struct function_of_wave {
    struct wave_function function;
    const struct method *method;
    const struct request *request;
    struct parts parts;
    const double *units;
};

static bool needs_exponents(const struct method *method, const struct request *request)
{
    return request->quantity == QUANTITY_GROWTH && !is_scalar_problem(method, request);
}

static const double *units_for(const struct method *method, const struct request *request,
                               const struct parts *parts)
{
    return needs_exponents(method, request) && request->bounds_transient ? parts_units(parts) : NULL;
}

static void take_parts(const struct method *method, const struct request *request, const struct point *point,
                       struct parts *parts)
{
    const bool is_scalar =
        is_scalar_problem(method, request); /* whose kernels have their own jitter and tails */
    parts_at(method->model->data, method->scheme, point, is_scalar ? 0 : request->jitter, parts);
    if (!is_scalar && request->quantity != QUANTITY_EXACT)
        parts_add_tails(method->scheme, request->jitter, parts);
}

static void exact_at(const struct wave_function *function, struct wave *waves, int count)
{
    const struct function_of_wave *self = (const struct function_of_wave *)function;
    find_exact_waves(self->method, &self->parts, waves, count);
}

/* Each plus 1, since the search for a maximum has a relative precision, and many exponents are 0 but for
 * rounding. */
static void exponents_at(const struct wave_function *function, struct wave *waves, int count, double *values)
{
    exact_at(function, waves, count);
    for (int i = 0; i < count; i++)
        values[i] = 1 + waves[i].exponent;
}

/* The logarithm of the largest exact amplification of any wave, if the request allows every wave that. */
static double fastest_exponent(const struct method *method, const struct request *request,
                               const struct point *point)
{
    const struct system *system = method->model->data;
    if (!request->allows_fastest_wave)
        return 0;
    scratch_mark mark = scratch_top();
    struct function_of_wave self = {.function = {.at = exponents_at, .modes = 1, .enough = INFINITY},
                                    .method = method};
    parts_at(system, method->scheme, point, request->jitter, &self.parts);
    /* Advection and diffusion only damp a variable that is coupled to no other. */
    const double exponent = system->is_diagonal ? exact_exponent(method->scheme, &self.parts, 0, 0)
                                                : worst_wave(&self.function, &self.parts).value - 1;
    scratch_release(mark);
    return exponent;
}

static void modes_at(const struct wave_function *function, struct wave *waves, int count, double *values)
{
    const struct function_of_wave *self = (const struct function_of_wave *)function;
    scratch_mark mark = scratch_top();
    struct mode_cell *cells = SCRATCH(struct mode_cell, count);
    if (needs_exponents(self->method, self->request) && !waves->has_exponent)
        exact_at(function, waves, count);
    for (int i = 0; i < count; i++) {
        cells[i] =
            (struct mode_cell){.parts = &self->parts, .theta = waves[i].theta, .exponent = waves[i].exponent};
        cells[i].values = values + (size_t)i * function->modes;
    }
    find_modes(self->method, self->request, self->units, cells, count);
    scratch_release(mark);
}

/* Leaves the parts to the caller. */
static void start_function(struct function_of_wave *self, const struct method *method,
                           const struct request *request)
{
    self->function = (struct wave_function){.at = modes_at,
                                            .modes = count_modes(method, request),
                                            .exact = request->quantity == QUANTITY_GROWTH ? exact_at : NULL,
                                            .enough = INFINITY};
    self->method = method;
    self->request = request;
    self->units = NULL;
}

struct sample system_quantity(const struct method *method, const struct request *request,
                              const struct point *point)
{
    struct function_of_wave self;
    struct wave wave = {.theta = point->of[PARAM_WAVENUMBER]};
    const bool is_scalar = is_scalar_problem(method, request);
    start_function(&self, method, request);
    take_parts(method, request, point, &self.parts);
    self.parts.fastest_exponent = fastest_exponent(method, request, point);
    if (is_worst_over(method->model, point, PARAM_WAVENUMBER)) {
        self.units = units_for(method, request, &self.parts);
        const struct sample worst = worst_wave(&self.function, &self.parts);
        if (is_scalar)
            return worst;
        wave.theta = worst.x;
    }
    if (!is_scalar)
        return (struct sample){wave.theta, wave_quantity(method, request, &self.parts, wave.theta)};
    double *values = SCRATCH(double, self.function.modes);
    modes_at(&self.function, &wave, 1, values);
    return (struct sample){wave.theta, values[0]};
}

/* Some waves of one state, at some steps. */
struct task {
    const struct method *method;
    const struct request *request;
    const struct point *point; /* at whose step the waves' exponents hold */
    const double *dt;
    int steps;
    struct wave *waves;
    int count;
    double *values;
    size_t stride;       /* of the values from one step to the next */
    struct parts *parts; /* at the point's step */
    const double *units;
};

static void lay(void *context)
{
    struct task *task = context;
    struct function_of_wave self;
    start_function(&self, task->method, task->request);
    parts_at(task->method->model->data, task->method->scheme, task->point, 0, &self.parts);
    task->count = lay_waves(&self.function, &self.parts, fmax(0, task->request->bound - 1), task->waves);
}

int system_lay_waves(const struct method *method, const struct request *request, const struct point *point,
                     struct wave waves[MAX_WAVES])
{
    struct task task = {.method = method, .request = request, .point = point, .waves = waves, .count = 1};
    waves[0] = (struct wave){.theta = 0}; /* in case memory runs out */
    scratch_run(method->call, lay, &task);
    return task.count;
}

/* The exact exponents are proportional to the step, so those at the point's step serve for all. */
static void add_exponents(void *context)
{
    const struct task *task = context;
    if (needs_exponents(task->method, task->request) && !task->waves->has_exponent)
        find_exact_waves(task->method, task->parts, task->waves, task->count);
    task->parts->fastest_exponent = fastest_exponent(task->method, task->request, task->point);
}

static void evaluate_steps(void *context)
{
    const struct task *task = context;
    const size_t modes = (size_t)count_modes(task->method, task->request);
    struct parts *parts = SCRATCH(struct parts, task->steps);
    struct mode_cell *cells = SCRATCH(struct mode_cell, (size_t)task->steps * task->count);
    int count = 0;
    for (int k = 0; k < task->steps; k++) {
        const double share = task->dt[k] / task->point->of[PARAM_DT];
        parts_at_share(task->parts, share, &parts[k]);
        if (!is_scalar_problem(task->method, task->request))
            parts_add_tails(task->method->scheme, 0, &parts[k]);
        for (int i = 0; i < task->count; i++)
            if (task->waves[i].needed_from <= share)
                cells[count++] = (struct mode_cell){.parts = &parts[k],
                                                    .theta = task->waves[i].theta,
                                                    .exponent = task->waves[i].exponent * share,
                                                    .values = task->values + k * task->stride + i * modes};
    }
    find_modes(task->method, task->request, task->units, cells, count);
}

/* This run waits for other threads, so it leaves all use of BLAS, which may take a lock, to inner ones. */
static void share_out_steps(void *context)
{
    struct task all = *(const struct task *)context;
    const struct method *method = all.method;
    struct parts parts;
    parts_at(method->model->data, method->scheme, all.point, 0, &parts);
    all.parts = &parts;
    all.units = units_for(method, all.request, &parts);
    scratch_run(method->call, add_exponents, &all);
    const struct tile tile = tile_for_a_thread(method, all.request, (struct tile){all.steps, all.count});
    const size_t modes = (size_t)count_modes(method, all.request);
    const bool is_shared = all.steps > tile.steps || all.count > tile.waves;
    all.stride = all.count * modes;
#pragma omp parallel for collapse(2) schedule(dynamic) num_threads(team_size()) if (is_shared)
    for (int step = 0; step < all.steps; step += tile.steps)
        for (int wave = 0; wave < all.count; wave += tile.waves) {
            struct task task = all;
            task.dt += step;
            task.steps = all.steps - step < tile.steps ? all.steps - step : tile.steps;
            task.waves += wave;
            task.count = all.count - wave < tile.waves ? all.count - wave : tile.waves;
            task.values += step * all.stride + wave * modes;
            if (!call_must_end(method->call))
                scratch_run(method->call, evaluate_steps, &task);
        }
}

void system_evaluate_modes(const struct method *method, const struct request *request,
                           const struct point *point, const double *dt, int steps, struct wave *waves,
                           int count, double *values)
{
    struct task task = {.method = method,
                        .request = request,
                        .point = point,
                        .dt = dt,
                        .steps = steps,
                        .waves = waves,
                        .count = count};
    task.values = values;
    scratch_run(method->call, share_out_steps, &task);
}
