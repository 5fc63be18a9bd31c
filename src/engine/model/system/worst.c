#include "engine/model/system/worst.h"

#include "base/progress.h"
#include "base/threads.h"
#include "engine/model/system/observed.h"
#include "engine/model/system/waves.h"
#include "numerics/dense/scratch.h"
#include "numerics/system/system.h"

enum {
    BLOCK = 256,        /* states or cells that are shared among the threads at a time */
    TYPICAL_WAVES = 16, /* that the search for the worst one tries */
    /* Of the gaps beside the worst sample of a range of velocities. A smooth maximum is then right to 1e-10.
     */
    VELOCITY_HALVINGS = 14
};

/* Work of fewer microseconds is not worth sharing among threads. */
#define WORTH_THREADS 100

/* Values within this share of each other are level. */
#define PLATEAU 1e-12

/* One quantity at one state. */
struct task {
    const struct method *method;
    struct request request;
    enum detail detail; /* if the quantity is the verdict */
    struct point point;
    double value;
    struct observation seen;
};

static void work_at_one_velocity(struct task *task)
{
    scratch_mark mark = scratch_top();
    if (task->request.quantity == QUANTITY_VERDICT) {
        task->seen = system_observation(task->method, task->detail, &task->point);
    } else if (task->request.quantity >= QUANTITY_OBSERVED_AMPLIFICATION) {
        task->value = system_observed_quantity(task->method, &task->request, &task->point);
    } else {
        const struct sample worst = system_quantity(task->method, &task->request, &task->point);
        task->value = worst.value;
        task->point.of[PARAM_WAVENUMBER] = worst.x;
    }
    scratch_release(mark);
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

static struct task at_velocity(struct task task, double velocity)
{
    task.point.of[PARAM_VELOCITY] = velocity;
    work_at_one_velocity(&task);
    return task;
}

/* Narrows in on the worst velocity within `gap` of a sample, by interval halving. That needs only
 * comparisons, so it serves verdicts as well as numbers. */
static struct task worst_nearby(const struct task *asked, struct task worst, double gap)
{
    const struct model *model = asked->method->model;
    for (int k = 1; k <= VELOCITY_HALVINGS; k++) {
        const double centre = worst.point.of[PARAM_VELOCITY];
        for (int side = -1; side <= 1; side += 2) {
            const double velocity = centre + side * ldexp(gap, -k);
            if (velocity < model->least_velocity || velocity > model->largest_velocity)
                continue;
            const struct task fresh = at_velocity(*asked, velocity);
            worst = is_worse(&fresh, &worst) ? fresh : worst;
        }
    }
    return worst;
}

/* Whether two samples differ by more than rounding, as they do not where a conserved variable makes a
 * plateau.
 */
static bool differ(const struct task *one, const struct task *other)
{
    if (one->request.quantity == QUANTITY_VERDICT)
        return fabs(one->seen.rate - other->seen.rate) > PLATEAU * one->seen.rate;
    return fabs(one->value - other->value) > PLATEAU * one->value;
}

static void work(void *context)
{
    struct task *task = context;
    const struct model *model = task->method->model;
    if (!is_worst_over(model, &task->point, PARAM_VELOCITY)) {
        work_at_one_velocity(task);
        return;
    }
    const struct task asked = *task;
    const double gap = (model->largest_velocity - model->least_velocity) / (VELOCITY_SAMPLES - 1);
    struct task *samples = SCRATCH(struct task, VELOCITY_SAMPLES);
    for (int k = 0; k < VELOCITY_SAMPLES; k++)
        samples[k] = at_velocity(asked, sampled_velocity(model, &asked.point, k));
    *task = samples[VELOCITY_SAMPLES - 1];
    for (int k = 0; k < VELOCITY_SAMPLES && !call_must_end(asked.method->call); k++) {
        const struct task *own = &samples[k], *left = own - (k > 0),
                          *right = own + (k < VELOCITY_SAMPLES - 1);
        const bool is_peak =
            !is_worse(left, own) && !is_worse(right, own) && (differ(own, left) || differ(own, right));
        const struct task found = is_peak ? worst_nearby(&asked, *own, gap) : *own;
        if (is_worse(&found, task))
            *task = found;
    }
}

double system_cost(const struct method *method, const struct point *point)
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
    return one * count_velocities(method->model, point) * (any_wave ? TYPICAL_WAVES : 1) *
           (point->of[PARAM_STATE] == THE_WORST ? system->states : 1);
}

static void run_tasks(struct task *tasks, int count)
{
#pragma omp parallel for schedule(dynamic) num_threads(                                                      \
    team_size()) if (count > 1 && count * system_cost(tasks->method, &tasks->point) > WORTH_THREADS)
    for (int i = 0; i < count; i++) {
        tasks[i].value = tasks[i].request.quantity >= QUANTITY_OBSERVED_AMPLIFICATION ? NAN : INFINITY;
        tasks[i].seen = (struct observation){.verdict = STABMAP_UNDECIDED, .rate = NAN};
        if (!call_must_end(tasks->method->call))
            scratch_run(tasks->method->call, work, &tasks[i]);
        progress_pulse();
    }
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

void system_evaluate(const struct method *method, const struct request *request, const struct cells *cells,
                     double *out)
{
    const bool per_digit = request->quantity == QUANTITY_SWEEPS_PER_DIGIT;
    struct task task = {.method = method, .request = *request};
    if (per_digit)
        task.request.quantity = QUANTITY_RHO;
    run_cells(task, cells, out, NULL);
    for (int i = 0; per_digit && i < cells->count; i++)
        out[i] = sweeps_per_digit(out[i]);
}

void system_observe(const struct method *method, enum detail detail, const struct cells *cells,
                    struct observation *out)
{
    run_cells((struct task){.method = method, .request.quantity = QUANTITY_VERDICT, .detail = detail}, cells,
              NULL, out);
}

void system_locate(const struct method *method, const struct request *request, struct point *point)
{
    const struct system *system = method->model->data;
    struct task task = {.method = method, .request = *request, .point = *point};
    if (system->states == 1)
        task.point.of[PARAM_STATE] = 0;
    if (task.point.of[PARAM_STATE] == THE_WORST)
        run_every_state(&task);
    else if (is_worst_over(method->model, point, PARAM_WAVENUMBER) ||
             is_worst_over(method->model, point, PARAM_VELOCITY))
        run_tasks(&task, 1);
    *point = task.point;
    if (has_grid(system))
        mesh_complete(&system->mesh, point);
}
