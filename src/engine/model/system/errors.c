#include "engine/model/system/errors.h"

#include "engine/model/system/scales.h"
#include "numerics/analytic/blocks.h"
#include "numerics/dense/exponential.h"

enum {
    INTERVALS = 8 /* between the waves of a grid, which are evenly spaced from 0 to pi */
};

/* A run at one state and one wavenumber. */
struct task {
    const struct method *method;
    struct point point;
    int steps;
    double error, size;
};

/* Finds |P^steps - e^(steps (A + D + R))| over the block that takes y to y, from the usual first guess, and
 * the norm of that exponential. */
static void find_error(void *context)
{
    struct task *task = context;
    const struct method *method = task->method;
    struct parts parts;
    struct blocks blocks;
    parts_at(method->model->data, method->scheme, &task->point, 0, &parts);
    parts_add_tails(method->scheme, 0, &parts);
    blocks_start(&blocks, method->scheme, &parts, &task->point.of[PARAM_WAVENUMBER], 1);
    if (!at_fixed_point(method)) /* which needs no solves */
        method_solves(method, &blocks.solves);
    blocks_invert(&blocks, 0);
    const struct matrix step = method_type(method->scheme)->matrix(&blocks, method->sweeps),
                        run = matrix_power(&step, task->steps), identity = blocks_identity(&blocks);
    struct matrix first = matrix_zeros(step.rows, parts.n), sum = blocks_sum(&blocks);
    matrix_place(&first, 0, 0, &identity);
    for (int m = 1; m * parts.n < step.rows; m++) {
        struct matrix integral = matrix_like(&blocks.of[REACTION]);
        matrix_add(&integral, method->scheme->rule.h[m], &blocks.of[REACTION]);
        matrix_place(&first, m * parts.n, 0, &integral);
    }
    matrix_scale(&sum, task->steps);
    const struct matrix last = matrix_product(&run, &first), y = matrix_block(&last, 0, 0, parts.n, parts.n),
                        exact = matrix_exponential(&sum), error = matrix_sum(&y, -1, &exact);
    task->size = matrix_norm(&exact);
    task->error = matrix_norm(&error);
}

struct run_error system_run(const struct method *method, const struct point *point, double t_end, int steps,
                            const struct solution *exact)
{
    (void)exact; /* which is only a size */
    const struct model *model = method->model;
    const bool all_states = point->of[PARAM_STATE] == THE_WORST,
               all_waves = is_worst_over(model, point, PARAM_WAVENUMBER);
    const struct system *system = model->data;
    /* With a real reaction, -theta gives the conjugate of what theta gives. */
    const bool both_signs = point->of[PARAM_R_IM] != 0 || system->matrix[REACTION].is_complex;
    const int states = all_states ? model->states : 1, last_wave = all_waves ? INTERVALS : 0;
    struct run_error worst = {.error = 0, .noise = DBL_MIN};
    const int velocities = count_velocities(model, point);
    for (int k = 0; k < states * velocities; k++)
        for (int wave = both_signs ? -last_wave : 0; wave <= last_wave; wave++) {
            struct task task = {.method = method, .point = *point, .steps = steps, .error = INFINITY};
            const int state = k / velocities;
            task.point.of[PARAM_DT] = t_end / steps;
            task.point.of[PARAM_VELOCITY] = sampled_velocity(model, point, k % velocities);
            if (all_states)
                task.point.of[PARAM_STATE] = state;
            if (all_waves)
                task.point.of[PARAM_WAVENUMBER] = M_PI * wave / INTERVALS;
            scratch_run(method->call, find_error, &task);
            const double stiffness = system_time_scales(method, &task.point).fastest * t_end;
            worst.error = fmax(worst.error, task.error);
            /* Squaring e^X - I leaves an error of its own, however small e^X is. */
            worst.noise = fmax(worst.noise, DBL_EPSILON * (1 + (steps + 4 + stiffness) * task.size));
        }
    return worst;
}

bool system_solve_exactly(const struct method *method, const struct point *point, double t_end,
                          struct solution *exact)
{
    struct point whole = *point;
    whole.of[PARAM_DT] = t_end;
    *exact = (struct solution){.y = evaluate_at(method, QUANTITY_EXACT, &whole)};
    return creal(exact->y) < 1e100;
}
