#include "engine/model/system/scales.h"

#include "numerics/dense/eigen.h"
#include "numerics/system/parts.h"

/* An eigenvalue below this share of its matrix's norm is taken for a zero, as conservation leaves. */
#define ROUNDOFF 1e-11

/* Past this norm of a matrix times dt, rounding moves its small eigenvalues by 1e-4. */
#define LARGEST_NORM 1e12

struct task {
    const struct method *method;
    struct point point;
    struct parts parts;
    double answer;
    struct time_scales scales;
};

static void start(struct task *task)
{
    task->point.of[PARAM_DT] = 1;
    parts_at(task->method->model->data, task->method->scheme, &task->point, 0, &task->parts);
}

/* Among all the waves of a grid only the longest counts, since diffusion moves the others away from a pole.
 */
static void find_pole(void *context)
{
    struct task *task = context;
    const struct parts *parts = &task->parts;
    const double complex *own[PARTS] = {NULL};
    struct solves solves;
    const double theta = task->point.of[PARAM_WAVENUMBER];
    double nearest = 0;
    start(task);
    if (parts->diffusion && theta != THE_WORST)
        task->parts.of[DIFFUSION] = matrix_sum(&parts->of[DIFFUSION], stencil_symbol(parts->diffusion, theta),
                                               &parts->diffusion_number);
    method_solves(task->method, &solves);
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++) {
        const enum part part = solve->r == 0 ? DIFFUSION : REACTION;
        const double h = part == DIFFUSION ? solve->d : solve->r;
        const bool coupled = solve->d != 0 && solve->r != 0;
        const struct matrix m =
            coupled ? matrix_sum(&parts->of[REACTION], solve->d / h, &parts->of[DIFFUSION]) : parts->of[part];
        const double complex *values =
            !coupled && own[part] ? own[part] : eigenvalues_of(&m, &parts->structure, 0);
        const double least = m.is_diagonal ? 0 : ROUNDOFF * matrix_norm(&m);
        own[part] = coupled ? own[part] : values;
        for (int i = 0; i < parts->n; i++)
            if (fabs(cimag(values[i])) <= POLE_WIDTH * fabs(creal(values[i])) && cabs(values[i]) > least)
                nearest = fmax(nearest, h * creal(values[i]));
    }
    task->answer = nearest > 0 ? 1 / nearest : INFINITY;
}

double system_first_pole(const struct method *method, const struct point *point)
{
    struct task task = {.method = method, .point = *point, .answer = INFINITY};
    scratch_run(method->call, find_pole, &task);
    return task.answer;
}

static double slowest_eigenvalue(const struct matrix *m, const struct structure *structure)
{
    const double complex *values = eigenvalues_of(m, structure, 0);
    const double least = m->is_diagonal ? 0 : ROUNDOFF * matrix_norm(m);
    double slowest = INFINITY;
    for (int i = 0; i < m->rows; i++)
        if (cabs(values[i]) > least)
            slowest = fmin(slowest, cabs(values[i]));
    return slowest;
}

static void find_scales(void *context)
{
    struct task *task = context;
    struct parts *parts = &task->parts;
    double fastest = 0, inexact = 0, slowest = INFINITY;
    start(task);
    if (parts->diffusion) {
        parts->of[ADVECTION] = matrix_scalar(parts->n, parts->courant * stencil_size(parts->advection));
        parts->of[DIFFUSION] = parts->diffusion_number;
        matrix_scale(&parts->of[DIFFUSION], stencil_size(parts->diffusion));
    }
    for (int part = 0; part < PARTS; part++) {
        fastest = fmax(fastest, matrix_norm(&parts->of[part]));
        inexact = part == REACTION && scheme_integrates_reaction(task->method->scheme) ? inexact : fastest;
        slowest = fmin(slowest, slowest_eigenvalue(&parts->of[part], &parts->structure));
    }
    slowest = isinf(slowest) ? fastest : slowest;
    const struct system *system = task->method->model->data;
    const double stiff_from = STIFF / slowest,
                 swamped_from = system->is_diagonal ? INFINITY : LARGEST_NORM / fastest,
                 last = fmin(system->is_diagonal ? STIFF_LIMIT / slowest : swamped_from, MAX_MAGNITUDE);
    task->scales = (struct time_scales){.fastest = fastest,
                                        .slowest = slowest,
                                        .fastest_inexact = inexact,
                                        .stiff_from = stiff_from,
                                        .last_step = last,
                                        .cut_short = last < stiff_from,
                                        .swamped_from = swamped_from};
}

struct time_scales system_time_scales(const struct method *method, const struct point *point)
{
    struct task task = {.method = method, .point = *point};
    scratch_run(method->call, find_scales, &task);
    return task.scales;
}

static void find_growth_rate(void *context)
{
    struct task *task = context;
    const struct matrix *of = task->parts.of;
    start(task);
    const struct matrix two = matrix_sum(&of[ADVECTION], 1, &of[DIFFUSION]),
                        sum = matrix_sum(&two, 1, &of[REACTION]);
    task->answer = spectral_abscissa(&sum, &task->parts.structure, 0);
}

double system_growth_rate(const struct method *method, const struct point *point)
{
    struct task task = {.method = method, .point = *point};
    scratch_run(method->call, find_growth_rate, &task);
    return task.answer;
}
