#include "model/system.h"

#include "analytic/system_quantity.h"
#include "base/progress.h"
#include "base/threads.h"
#include "empirical/system_observe.h"

enum {
    BLOCK = 256,       /* states or cells that are shared among the threads at a time */
    TYPICAL_WAVES = 16 /* that the search for the worst one tries */
};

/* Work of fewer microseconds is not worth sharing among threads. */
#define WORTH_THREADS 100

/* One quantity at one state. */
struct job {
    const struct method *method;
    enum quantity quantity;
    enum detail detail; /* if the quantity is the verdict */
    struct point point;
    double value;
    struct observation seen;
};

static void work(void *context)
{
    struct job *job = context;
    if (job->quantity == QUANTITY_VERDICT) {
        job->seen = system_observation(job->method, job->detail, &job->point);
    } else if (job->quantity >= QUANTITY_OBSERVED_AMPLIFICATION) {
        job->value = system_observed_quantity(job->method, job->quantity, &job->point);
    } else {
        const struct sample worst = system_quantity(job->method, job->quantity, &job->point);
        job->value = worst.value;
        job->point.of[PARAM_WAVENUMBER] = worst.x;
    }
}

static double cost(const struct method *method, const struct point *point)
{
    const struct system *system = method->model->system;
    const bool of_sweeps = at_fixed_point(method);
    const double rows = system->n * (of_sweeps              ? scheme_state_size(method->scheme)
                                     : is_multistep(method) ? 1 + method->scheme->rule.substeps
                                                            : 1);
    const bool any_wave = has_grid(system) && point->of[PARAM_WAVENUMBER] == THE_WORST;
    const double stages =
        of_sweeps ? 1 : fmin(fmax(method->sweeps, 2), 30) * fmax(1, method->scheme->rule.substeps);
    const double one =
        system->is_diagonal && !uses_godunov(system, method->scheme)
            ? 1 + system->n * scalar_model.type->cost(method, point)
            : 2 + (0.1 + 0.002 * rows) * rows * rows + stages * (1 + 2e-4 * rows * rows * rows);
    return one * (any_wave ? TYPICAL_WAVES : 1) * (point->of[PARAM_STATE] == THE_WORST ? system->states : 1);
}

static void run_jobs(struct job *jobs, int count)
{
#pragma omp parallel for schedule(dynamic)                                                                   \
    num_threads(team_size()) if (count > 1 && count * cost(jobs->method, &jobs->point) > WORTH_THREADS)
    for (int i = 0; i < count; i++) {
        jobs[i].value = jobs[i].quantity >= QUANTITY_OBSERVED_AMPLIFICATION ? NAN : INFINITY;
        jobs[i].seen = (struct observation){STABMAP_UNDECIDED, NAN};
        if (!interrupted(jobs->method))
            scratch_run(work, &jobs[i]);
        progress_pulse();
    }
}

/* A pole or an overflow is worse than divergence, and that than no answer. */
static int badness(stabmap_verdict verdict)
{
    return verdict == STABMAP_DIVERGES ? 2 : verdict == STABMAP_UNDECIDED ? 1 : (int)verdict;
}

static bool is_worse(const struct job *job, const struct job *than)
{
    if (job->quantity != QUANTITY_VERDICT)
        return !isnan(than->value) && !(job->value <= than->value);
    if (job->seen.verdict != than->seen.verdict)
        return badness(job->seen.verdict) > badness(than->seen.verdict);
    return job->detail == DETAIL_SWEEPS ? job->seen.sweeps > than->seen.sweeps
                                        : job->seen.rate > than->seen.rate;
}

/* Leaves the job as that of the worst state. */
static void run_every_state(struct job *job)
{
    const int states = job->method->model->system->states;
    struct job jobs[BLOCK];
    const struct job asked = *job;
    for (int first = 0; first < states; first += BLOCK) {
        const int count = states - first < BLOCK ? states - first : BLOCK;
        for (int i = 0; i < count; i++) {
            jobs[i] = asked;
            jobs[i].point.of[PARAM_STATE] = first + i;
        }
        run_jobs(jobs, count);
        for (int i = 0; i < count; i++)
            if (first + i == 0 || is_worse(&jobs[i], job))
                *job = jobs[i];
    }
}

/* Either `values` or `seen` receives the results. */
static void run_cells(struct job job, const struct cells *cells, double *values, struct observation *seen)
{
    const int states = job.method->model->system->states;
    for (int first = 0; first < cells->count; first += BATCH) {
        const int count = cells_part(cells, first, BATCH).count;
        struct job jobs[BATCH];
        bool open = false;
        for (int i = 0; i < count; i++) {
            jobs[i] = job;
            jobs[i].point = cell_point(cells, first + i);
            if (states == 1)
                jobs[i].point.of[PARAM_STATE] = 0;
            open |= jobs[i].point.of[PARAM_STATE] == THE_WORST;
        }
        if (!open)
            run_jobs(jobs, count);
        for (int i = 0; i < count; i++) {
            if (open && jobs[i].point.of[PARAM_STATE] == THE_WORST)
                run_every_state(&jobs[i]);
            else if (open)
                run_jobs(&jobs[i], 1);
            if (values)
                values[first + i] = jobs[i].value;
            else
                seen[first + i] = jobs[i].seen;
        }
    }
}

static void evaluate_system(const struct method *method, enum quantity quantity, const struct cells *cells,
                            double *out)
{
    const bool per_digit = quantity == QUANTITY_SWEEPS_PER_DIGIT;
    run_cells((struct job){method, per_digit ? QUANTITY_RHO : quantity}, cells, out, NULL);
    for (int i = 0; per_digit && i < cells->count; i++)
        out[i] = sweeps_per_digit(out[i]);
}

static void observe_system(const struct method *method, enum detail detail, const struct cells *cells,
                           struct observation *out)
{
    run_cells((struct job){method, QUANTITY_VERDICT, detail}, cells, NULL, out);
}

static void locate_worst(const struct method *method, enum quantity quantity, struct point *point)
{
    const struct system *system = method->model->system;
    struct job job = {method, quantity, .point = *point};
    if (system->states == 1)
        job.point.of[PARAM_STATE] = 0;
    if (job.point.of[PARAM_STATE] == THE_WORST)
        run_every_state(&job);
    else if (has_grid(system) && point->of[PARAM_WAVENUMBER] == THE_WORST)
        run_jobs(&job, 1);
    *point = job.point;
    if (has_grid(system))
        mesh_complete(&system->mesh, point);
}

static void find_exact_hump(void *context)
{
    struct job *job = context;
    struct parts parts;
    parts_at(job->method->model->system, job->method->scheme, &job->point, 0, &parts);
    job->value = exact_hump(job->method, &parts, job->point.of[PARAM_WAVENUMBER]);
}

double observed_transient_growth(const struct method *method, const struct point *point)
{
    struct job job = {method, .point = *point, .value = NAN};
    scratch_run(find_exact_hump, &job);
    return evaluate_at(method, QUANTITY_OBSERVED_HUMP, point) / job.value;
}

struct model system_model(const struct system *system)
{
    static const struct model_type type = {.evaluate = evaluate_system,
                                           .observe = observe_system,
                                           .cost = cost,
                                           .locate = locate_worst,
                                           .first_pole = system_first_pole,
                                           .time_scales = system_time_scales};
    static const enum parameter of_mesh[] = {PARAM_DX, PARAM_COURANT, PARAM_DIFFUSION_NUMBER};
    const bool grid = has_grid(system);
    struct model model = {.type = &type,
                          .name = grid ? "grid" : "system",
                          .formula = grid ? "y_t + u y_x = ν y_xx + R y" : "y′ = (A + D + R) y",
                          .system = system};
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
