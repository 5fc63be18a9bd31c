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
    static const enum quantity own[] = {[STABMAP_RHO] = QUANTITY_RHO,
                                        [STABMAP_RHO_ERROR] = QUANTITY_RHO,
                                        [STABMAP_AMPLIFICATION] = QUANTITY_AMPLIFICATION,
                                        [STABMAP_CONTRACTION] = QUANTITY_CONTRACTION,
                                        [STABMAP_EXACT_AMPLIFICATION] = QUANTITY_EXACT,
                                        [STABMAP_TRANSIENT_GROWTH] = QUANTITY_TRANSIENT};
    if (quantity == STABMAP_TRANSIENT_GROWTH && !system)
        return BAD_INPUT("transient growth is a property of systems; give one");
    if (!scheme || (!results && count > 0))
        return BAD_INPUT("the scheme and the place for the results must not be NULL");
    if ((unsigned)quantity >= COUNT(own))
        return BAD_INPUT("the quantity %d is unknown to this release", (int)quantity);
    if (quantity == STABMAP_CONTRACTION && (sweeps < 1 || sweeps > MAX_DESIGN_SWEEPS))
        return BAD_INPUT("sweeps is %d; the contraction takes 1 to %d", sweeps, MAX_DESIGN_SWEEPS);
    struct call call;
    struct method method;
    struct columns all;
    TRY(columns_take(&all, system, columns, column_count, count));
    TRY(start_method(&method, &call, scheme, system,
                     own[quantity] == QUANTITY_RHO || quantity == STABMAP_CONTRACTION, all.has_rate_a));
    if (own[quantity] != QUANTITY_RHO && method_iterates(&method)) {
        TRY(check_sweeps(sweeps, 0, MAX_SWEEPS));
        method.sweeps = sweeps;
    }
    const size_t block = block_size(&method);
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > block)
    for (size_t first = 0; first < count; first += block) {
        if (call_must_end(&call))
            continue;
        struct point points[BLOCK];
        double rho[BLOCK];
        const struct cells cells = take_block(&all, first, block, count, points);
        evaluate(&method, own[quantity], &cells, quantity == STABMAP_RHO_ERROR ? rho : results + first);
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
    if (max_sweeps < 0 || max_sweeps > MAX_SWEEPS)
        return BAD_INPUT("max_sweeps is %d; give 1 to %d, or 0 for the default", max_sweeps, MAX_SWEEPS);
    struct call call;
    struct method method;
    struct columns all;
    TRY(columns_take(&all, system, columns, column_count, count));
    TRY(start_method(&method, &call, scheme, system, true, all.has_rate_a));
    if (max_sweeps > 0) {
        method.budget.max_sweeps = max_sweeps;
        method.budget.squaring = false;
    }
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
