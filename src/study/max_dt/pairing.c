#include "study/max_dt/pairing.h"

#include "dense/eigen.h"
#include "system/parts.h"

struct job {
    Pool *pool;
    const struct method *method;
    struct point point;
    struct pairing *pairing;
};

static void pair_grid(const struct job *job, const struct parts *parts)
{
    struct pairing *pairing = job->pairing;
    const double dx = job->point.of[PARAM_DX];
    const double complex *numbers = eigenvalues_of(&parts->diffusion_number, &parts->structure, 0);
    double *ends = pairing->diffusivities;
    ends[1] = INFINITY;
    for (int i = 0; i < parts->n; i++) {
        ends[0] = fmax(ends[0], creal(numbers[i]) * dx * dx);
        ends[1] = fmin(ends[1], fmax(0, creal(numbers[i]) * dx * dx));
    }
    pairing->system.mesh = job->method->model->system->mesh;
    /* Without advection, the waves of the largest diffusivity include those of the others. */
    pairing->system.mesh.diffusivity =
        (struct stack){parts->courant > 0 ? 2 : 1, 1, false, true, ends, "pairing"};
    system_finish(&pairing->system);
    pairing->model = system_model(&pairing->system);
}

static void pair(void *context)
{
    const struct job *job = context;
    const struct system *system = job->method->model->system;
    struct rates *rates = &job->pairing->rates;
    struct parts parts;
    parts_at(system, job->method->scheme, &job->point, 0, &parts);
    for (int part = 0; part < PARTS; part++) {
        if (!system->matrix[part].count)
            continue;
        const double complex *values = eigenvalues_of(&parts.of[part], &parts.structure, 0);
        struct point *rows = POOL_NEW(job->pool, struct point, parts.n);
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
        pair_grid(job, &parts);
}

const struct pairing *pairing_new(Pool *pool, const struct criterion *criterion, const struct rates *rates,
                                  int state)
{
    struct pairing *pairing = POOL_NEW(pool, struct pairing, 1);
    struct job job = {pool, &criterion->method, rates->lo, pairing};
    *pairing = (struct pairing){*criterion, *rates, scalar_model};
    pairing->criterion.method.model = &pairing->model;
    rates_take_states(&pairing->rates, 0, 1);
    job.point.of[PARAM_STATE] = state;
    job.point.of[PARAM_DT] = 1;
    return scratch_run(pair, &job) ? pairing : NULL;
}

stabmap_status find_paired_limits(Pool *pool, const struct rates *rates, struct max_dt_answer *answer)
{
    const int states = MAX(rates->states, 1), groups = MIN(states, MAX_STATE_GROUPS);
    GArray *limits = curves_new(pool);
    answer->paired_dt = INFINITY;
    for (int k = 0; k < groups; k++) {
        const int first = k * states / groups;
        double least = INFINITY;
        for (int state = first; state < (k + 1) * states / groups; state++) {
            g_autoptr(Pool) own = pool_new();
            const struct pairing *pairing =
                pairing_new(own, answer->criterion, rates, (int)rates->lo.of[PARAM_STATE] + state);
            struct limit limit;
            if (!pairing)
                return OUT_OF_MEMORY();
            TRY(max_dt_find(&pairing->criterion, &pairing->rates, &limit));
            least = fmin(least, limit.dt);
        }
        curves_add(limits, first, least);
        answer->paired_dt = fmin(answer->paired_dt, least);
    }
    answer->paired_limits = rates->states && !answer->limits ? limits : NULL;
    return STABMAP_OK;
}
