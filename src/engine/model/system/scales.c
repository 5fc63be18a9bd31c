#include "engine/model/system/scales.h"

#include "engine/model/system/analytic.h"
#include "numerics/dense/eigen.h"
#include "numerics/system/parts.h"

/* An eigenvalue below this share of its matrix's norm is taken for a zero, as conservation leaves. */
#define ROUNDOFF 1e-11

/* Past this norm of a matrix times dt, rounding moves its small eigenvalues by 1e-4. */
#define LARGEST_NORM 1e12

/* Rounding may end a search before STIFF_LIMIT. Past this, the slowest rate times dt is near enough to it. */
#define NEARLY_STIFF_LIMIT 1e6

/* An exponential that dies away before its phase is this large does not oscillate. */
#define TURN 4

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

/* A matrix's eigenvalues, component by component. A variable that is a component by itself keeps all its
 * digits, however stiff the others are. */
struct spectrum {
    double complex *values;
    bool has_rounded_zero; /* some value was too small to be told from 0, and has been set to it */
    double coupled_norm;   /* the largest of a component of several variables */
};

static struct spectrum spectrum_of(const struct matrix *m, const struct structure *structure)
{
    struct spectrum spectrum = {.values = SCRATCH(double complex, m->rows)};
    double complex *next = spectrum.values;
    for (int c = 0; c < structure->components; c++) {
        scratch_mark mark = scratch_top();
        const struct matrix block = component_block(m, structure, c);
        const double complex *values = eigenvalues_of(&block, &ONE_COMPONENT, 0);
        const double norm = block.rows > 1 ? matrix_norm(&block) : 0;
        spectrum.coupled_norm = fmax(spectrum.coupled_norm, norm);
        for (int i = 0; i < block.rows; i++) {
            const bool is_rounded_zero = !m->is_diagonal && cabs(values[i]) < ROUNDOFF * norm;
            spectrum.has_rounded_zero |= is_rounded_zero;
            *next++ = is_rounded_zero ? 0 : values[i];
        }
        scratch_release(mark);
    }
    return spectrum;
}

static struct matrix sum_of(const struct matrix of[PARTS])
{
    const struct matrix two = matrix_sum(&of[ADVECTION], 1, &of[DIFFUSION]);
    return matrix_sum(&two, 1, &of[REACTION]);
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
            !coupled && own[part] ? own[part] : spectrum_of(&m, &parts->structure).values;
        own[part] = coupled ? own[part] : values;
        for (int i = 0; i < parts->n; i++)
            if (fabs(cimag(values[i])) <= POLE_WIDTH * fabs(creal(values[i])))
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

/* Takes a matrix's norm and eigenvalues into the scales. Returns whether rounding hides how slow one is. */
static bool take_spectrum(const struct matrix *m, const struct structure *structure, bool is_exponentiated,
                          struct time_scales *scales)
{
    const struct spectrum spectrum = spectrum_of(m, structure);
    scales->swamped_from = fmin(scales->swamped_from, LARGEST_NORM / spectrum.coupled_norm);
    for (const double complex *value = spectrum.values; value < spectrum.values + m->rows; value++) {
        const double lasts_to = creal(*value) < 0 ? DIED_AWAY / creal(*value) : INFINITY;
        if (*value != 0)
            scales->slowest = fmin(scales->slowest, cabs(*value));
        if (is_exponentiated && fabs(cimag(*value)) * lasts_to > TURN) {
            scales->frequency = fmax(scales->frequency, fabs(cimag(*value)));
            scales->oscillates_to = fmax(scales->oscillates_to, lasts_to);
        }
    }
    return spectrum.has_rounded_zero;
}

static void find_scales(void *context)
{
    struct task *task = context;
    struct parts *parts = &task->parts;
    struct time_scales scales = {.slowest = INFINITY, .swamped_from = INFINITY};
    bool hides_slowest = false;
    start(task);
    if (parts->diffusion) {
        /* Long waves are never stiff. In the one whose D is 1, A^2 is u^2 dt / nu, so that is a rate too. */
        const double diffusion = matrix_norm(&parts->diffusion_number);
        if (parts->courant > 0)
            scales.slowest = parts->courant * parts->courant / diffusion;
        parts->of[ADVECTION] = matrix_scalar(parts->n, parts->courant * stencil_size(parts->advection));
        parts->of[DIFFUSION] = parts->diffusion_number;
        matrix_scale(&parts->of[DIFFUSION], stencil_size(parts->diffusion));
    } else { /* the parts may nearly cancel */
        const struct matrix sum = sum_of(parts->of);
        hides_slowest = take_spectrum(&sum, &parts->structure, false, &scales);
    }
    for (int part = 0; part < PARTS; part++) {
        const bool is_exact = part == REACTION && scheme_integrates_reaction(task->method->scheme);
        scales.fastest = fmax(scales.fastest, matrix_norm(&parts->of[part]));
        scales.fastest_inexact = is_exact ? scales.fastest_inexact : scales.fastest;
        hides_slowest |= take_spectrum(&parts->of[part], &parts->structure, is_exact, &scales);
    }
    if (isinf(scales.slowest))
        scales.slowest = scales.fastest;
    scales.stiff_from = STIFF / scales.slowest;
    scales.last_step = fmin(fmin(STIFF_LIMIT / scales.slowest, scales.swamped_from), MAX_MAGNITUDE);
    scales.cut_short = hides_slowest || scales.last_step * scales.slowest < NEARLY_STIFF_LIMIT;
    task->scales = scales;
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
    const double theta = task->point.of[PARAM_WAVENUMBER];
    start(task);
    task->answer = exact_exponent(task->method->scheme, &task->parts, theta == THE_WORST ? 0 : theta, 0);
}

double system_growth_rate(const struct method *method, const struct point *point)
{
    struct task task = {.method = method, .point = *point};
    scratch_run(method->call, find_growth_rate, &task);
    return task.answer;
}
