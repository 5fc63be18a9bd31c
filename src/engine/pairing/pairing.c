#include "engine/pairing/pairing.h"

#include "engine/model/scalar.h"
#include "engine/model/system/system.h"
#include "numerics/dense/eigen.h"
#include "numerics/system/parts.h"

struct task {
    Pool *pool;
    const struct method *method;
    struct point point;
    struct pairing *pairing;
};

static void pair_grid(const struct task *task, const struct parts *parts)
{
    struct pairing *pairing = task->pairing;
    const double dx = task->point.of[PARAM_DX];
    const double complex *numbers = eigenvalues_of(&parts->diffusion_number, &parts->structure, 0);
    const struct system *own = task->method->model->data;
    struct system *system = POOL_NEW(task->pool, struct system, 1);
    struct model *model = POOL_NEW(task->pool, struct model, 1);
    double *ends = POOL_NEW(task->pool, double, 2); /* the largest diffusivity and the least */
    ends[1] = INFINITY;
    for (int i = 0; i < parts->n; i++) {
        ends[0] = fmax(ends[0], creal(numbers[i]) * dx * dx);
        ends[1] = fmin(ends[1], fmax(0, creal(numbers[i]) * dx * dx));
    }
    system->mesh = own->mesh;
    if (own->mesh.velocities.count > 1)
        system->mesh.velocities =
            velocities_of(own->mesh.velocities.values + (int)task->point.of[PARAM_STATE], 1, "pairing");
    /* Without advection, the waves of the largest diffusivity include those of the others. */
    system->mesh.diffusivity = (struct stack){.n = parts->courant > 0 ? 2 : 1,
                                              .count = 1,
                                              .is_complex = false,
                                              .holds_diagonals = true,
                                              .values = ends,
                                              .name = "pairing"};
    system_finish(system);
    *model = system_model(system);
    pairing->criterion.method.model = model;
}

static void pair(void *context)
{
    const struct task *task = context;
    const struct system *system = task->method->model->data;
    struct rates *rates = &task->pairing->rates;
    struct parts parts;
    parts_at(system, task->method->scheme, &task->point, 0, &parts);
    for (int part = 0; part < PARTS; part++) {
        if (!system->matrix[part].count)
            continue;
        const double complex *values = eigenvalues_of(&parts.of[part], &parts.structure, 0);
        struct point *rows = POOL_NEW(task->pool, struct point, parts.n);
        struct rate_table *table = &rates->table[rates->tables++];
        *table = (struct rate_table){.rows = rows, .part = part};
        table->gives[rate_of(part)] = table->gives[rate_of(part) + 1] = true;
        for (int i = 0; i < parts.n; i++)
            if (i == 0 || values[i] != values[i - 1]) {
                rows[table->count].of[rate_of(part)] = creal(values[i]);
                rows[table->count++].of[rate_of(part) + 1] = cimag(values[i]);
            }
    }
    if (has_grid(system))
        pair_grid(task, &parts);
}

const struct pairing *pairing_new(Pool *pool, const struct criterion *criterion, const struct rates *rates,
                                  int state)
{
    struct pairing *pairing = POOL_NEW(pool, struct pairing, 1);
    struct task task = {.pool = pool, .method = &criterion->method, .point = rates->lo, .pairing = pairing};
    *pairing = (struct pairing){*criterion, *rates};
    pairing->criterion.method.model = &scalar_model;
    rates_take_states(&pairing->rates, 0, 1);
    task.point.of[PARAM_STATE] = state;
    task.point.of[PARAM_DT] = 1;
    return scratch_run(criterion->method.call, pair, &task) ? pairing : NULL;
}
