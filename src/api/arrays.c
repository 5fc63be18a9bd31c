/* The public functions over arrays. */
#include "api/arguments.h"

#include "base/threads.h"
#include "model/rounding.h"

enum {
    BLOCK = 8 * BATCH /* points that a thread takes at a time */
};

/* Copies the block that starts at `first` into `points`. */
static struct cells take_block(const struct columns *columns, size_t first, size_t count,
                               struct point *points)
{
    const int size = count - first < BLOCK ? (int)(count - first) : BLOCK;
    for (int i = 0; i < size; i++)
        points[i] = columns_point(columns, first + i);
    return cells_of_points(points, size);
}

stabmap_status stabmap_evaluate(const stabmap_scheme *scheme, stabmap_quantity quantity, int sweeps,
                                const stabmap_column *columns, int column_count, size_t count,
                                double *results)
{
    static const enum quantity own[] = {[STABMAP_RHO] = QUANTITY_RHO,
                                        [STABMAP_RHO_ERROR] = QUANTITY_RHO,
                                        [STABMAP_AMPLIFICATION] = QUANTITY_AMPLIFICATION,
                                        [STABMAP_CONTRACTION] = QUANTITY_CONTRACTION};
    if (!scheme || (!results && count > 0))
        return BAD_INPUT("the scheme and the place for the results must not be NULL");
    if ((unsigned)quantity >= COUNT(own))
        return BAD_INPUT("the quantity %d is unknown to this release", (int)quantity);
    if (quantity == STABMAP_CONTRACTION && (sweeps < 1 || sweeps > MAX_DESIGN_SWEEPS))
        return BAD_INPUT("sweeps is %d; the contraction takes 1 to %d", sweeps, MAX_DESIGN_SWEEPS);
    struct method method;
    struct columns all;
    TRY(method_start(&method, scheme));
    if (own[quantity] != QUANTITY_RHO) {
        TRY(check_sweeps(sweeps, 0, MAX_SWEEPS));
        method.sweeps = sweeps;
    }
    TRY(columns_take(&all, columns, column_count, count));
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > BLOCK)
    for (size_t first = 0; first < count; first += BLOCK) {
        if (interrupted(&method))
            continue;
        struct point points[BLOCK];
        double rho[BLOCK];
        const struct cells cells = take_block(&all, first, count, points);
        evaluate(&method, own[quantity], &cells, quantity == STABMAP_RHO_ERROR ? rho : results + first);
        if (quantity == STABMAP_RHO_ERROR)
            estimate_errors(&method, QUANTITY_RHO, &cells, rho, results + first);
    }
    return check_interrupt(&method);
}

stabmap_status stabmap_observe_all(const stabmap_scheme *scheme, int max_sweeps,
                                   const stabmap_column *columns, int column_count, size_t count,
                                   stabmap_verdict *verdicts, double *rates, int *sweeps)
{
    if (!scheme || (!verdicts && count > 0))
        return BAD_INPUT("the scheme and the place for the verdicts must not be NULL");
    if (max_sweeps < 0 || max_sweeps > MAX_SWEEPS)
        return BAD_INPUT("max_sweeps is %d; give 1 to %d, or 0 for the default", max_sweeps, MAX_SWEEPS);
    struct method method;
    struct columns all;
    TRY(method_start(&method, scheme));
    TRY(columns_take(&all, columns, column_count, count));
    if (max_sweeps > 0) {
        method.budget.max_sweeps = max_sweeps;
        method.budget.squaring = false;
    }
#pragma omp parallel for schedule(dynamic) num_threads(team_size()) if (count > BLOCK)
    for (size_t first = 0; first < count; first += BLOCK) {
        if (interrupted(&method))
            continue;
        struct point points[BLOCK];
        struct observation seen[BLOCK];
        const struct cells cells = take_block(&all, first, count, points);
        observe(&method, DETAIL_RATE, &cells, seen);
        for (int i = 0; i < cells.count; i++) {
            verdicts[first + i] = seen[i].verdict;
            if (rates)
                rates[first + i] = seen[i].rate;
            if (sweeps)
                sweeps[first + i] = seen[i].sweeps;
        }
    }
    return check_interrupt(&method);
}
