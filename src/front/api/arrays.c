/* The public functions over arrays. */
#include "front/api/arguments.h"

#include "base/threads.h"
#include "engine/model/rounding.h"

enum {
    BLOCK = 8 * BATCH /* points that a thread takes at a time */
};

/* A thread takes expensive points one at a time. */
static size_t block_size(const struct method *method)
{
    return method->model->is_expensive ? 1 : BLOCK;
}

/* Copies the block that starts at `first` into `points`. */
static struct cells take_block(const struct columns *columns, size_t first, size_t most, size_t count,
                               struct point *points)
{
    const int size = (int)(count - first < most ? count - first : most);
    for (int i = 0; i < size; i++)
        points[i] = columns_point(columns, first + i);
    return cells_of_points(points, size);
}

stabmap_status stabmap_evaluate(const stabmap_scheme *scheme, stabmap_quantity quantity, int sweeps,
                                const stabmap_column *columns, int column_count, size_t count,
                                double *results)
{
    return stabmap_system_evaluate(scheme, NULL, quantity, sweeps, columns, column_count, count, results);
}

stabmap_status stabmap_observe_all(const stabmap_scheme *scheme, int max_sweeps,
                                   const stabmap_column *columns, int column_count, size_t count,
                                   stabmap_verdict *verdicts, double *rates, int *sweeps)
{
    return stabmap_system_observe(scheme, NULL, max_sweeps, columns, column_count, count, verdicts, rates,
                                  sweeps);
}

stabmap_status stabmap_system_evaluate(const stabmap_scheme *scheme, const stabmap_system *system,
                                       stabmap_quantity quantity, int sweeps, const stabmap_column *columns,
                                       int column_count, size_t count, double *results)
{
    if (!scheme || (!results && count > 0))
        return BAD_INPUT("the scheme and the place for the results must not be NULL");
    struct call call;
    struct method method;
    struct columns all;
    enum quantity own = QUANTITY_RHO;
    TRY(columns_take(&all, system, columns, column_count, count));
    TRY(start_quantity(&method, &call, scheme, system, &all, quantity, sweeps, &own));
    const size_t block = block_size(&method);
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > block)
    for (size_t first = 0; first < count; first += block) {
        if (call_must_end(&call))
            continue;
        struct point points[BLOCK];
        double rho[BLOCK];
        const struct cells cells = take_block(&all, first, block, count, points);
        evaluate(&method, own, &cells, quantity == STABMAP_RHO_ERROR ? rho : results + first);
        if (quantity == STABMAP_RHO_ERROR)
            estimate_errors(&method, &(struct request){.quantity = QUANTITY_RHO}, &cells, rho,
                            results + first);
    }
    return call_status(&call);
}

stabmap_status stabmap_system_observe(const stabmap_scheme *scheme, const stabmap_system *system,
                                      int max_sweeps, const stabmap_column *columns, int column_count,
                                      size_t count, stabmap_verdict *verdicts, double *rates, int *sweeps)
{
    if (!scheme || (!verdicts && count > 0))
        return BAD_INPUT("the scheme and the place for the verdicts must not be NULL");
    struct call call;
    struct method method;
    struct columns all;
    TRY(columns_take(&all, system, columns, column_count, count));
    TRY(start_method(&method, &call, scheme, system, true, all.has_rate_a));
    TRY(take_budget(&method, max_sweeps));
    const size_t block = block_size(&method);
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > block)
    for (size_t first = 0; first < count; first += block) {
        if (call_must_end(&call))
            continue;
        struct point points[BLOCK];
        struct observation seen[BLOCK];
        const struct cells cells = take_block(&all, first, block, count, points);
        observe(&method, DETAIL_RATE, &cells, seen);
        for (int i = 0; i < cells.count; i++) {
            verdicts[first + i] = seen[i].verdict;
            if (rates)
                rates[first + i] = seen[i].rate;
            if (sweeps)
                sweeps[first + i] = seen[i].sweeps;
        }
    }
    return call_status(&call);
}

static stabmap_status write_matrices(const stabmap_scheme *scheme, const stabmap_system *system,
                                     stabmap_quantity quantity, int sweeps, const stabmap_column *columns,
                                     int column_count, size_t count, int *rows, double *results)
{
    if (!scheme || !rows || (!results && count > 0))
        return BAD_INPUT("the scheme and the places for the rows and the results must not be NULL");
    struct call call;
    struct method method;
    struct columns all;
    enum quantity own = QUANTITY_RHO;
    TRY(columns_take(&all, system, columns, column_count, count));
    TRY(start_quantity(&method, &call, scheme, system, &all, quantity, sweeps, &own));
    const struct point example = columns_example(&all);
    if (worst_over_what(method.model, &example))
        return BAD_INPUT("a matrix cannot be the worst over %s; give one of each",
                         worst_over_what(method.model, &example));
    const size_t size = (size_t)matrix_rows(&method, own), block = block_size(&method);
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > block)
    for (size_t first = 0; first < count; first += block) {
        if (call_must_end(&call))
            continue;
        struct point points[BLOCK];
        const struct cells cells = take_block(&all, first, block, count, points);
        method.model->type->matrices(&method, own, &cells, (double complex *)results + first * size * size);
    }
    TRY(call_status(&call));
    *rows = (int)size;
    return STABMAP_OK;
}

stabmap_status stabmap_factor(const stabmap_scheme *scheme, const stabmap_system *system, int sweeps,
                              const stabmap_column *columns, int column_count, size_t count, int *rows,
                              double *results)
{
    return write_matrices(scheme, system, STABMAP_AMPLIFICATION, sweeps, columns, column_count, count, rows,
                          results);
}

stabmap_status stabmap_sweep_matrix(const stabmap_scheme *scheme, const stabmap_system *system,
                                    const stabmap_column *columns, int column_count, size_t count, int *rows,
                                    double *results)
{
    return write_matrices(scheme, system, STABMAP_RHO, STABMAP_FIXED_POINT, columns, column_count, count,
                          rows, results);
}
