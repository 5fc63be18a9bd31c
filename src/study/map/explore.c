#include "study/map/explore.h"

#include <float.h>

#include "base/digits.h"
#include "engine/model/rounding.h"

enum {
    MOST_DIGITS = 6
};

struct recording {
    const struct map_request *request;
    struct explored_case *all;
};

/* Rho or the amplification, and the verdict on it. What the map's own scan has not found is found here. */
static void record_both_paths(const struct cases *cases, const struct raster *raster, const struct row *row,
                              const struct explored_case *explored)
{
    const struct plane *plane = &cases->at[raster->place].plane;
    const struct request request = {.quantity = cases->of_steps ? QUANTITY_AMPLIFICATION : QUANTITY_RHO};
    const struct cells cells = plane_cells(plane, row->x, &row->y, 0, row->count);
    const bool has_values = row->analytic && raster->analytic.quantity == (int)request.quantity;
    g_autofree double *own_values = g_new(double, row->count), *errors = g_new(double, row->count),
                      *growth = g_new(double, row->count);
    g_autofree struct observation *own_seen = g_new0(struct observation, row->count);
    const double *values = has_values ? row->analytic : own_values;
    const struct observation *seen = row->seen ? row->seen : own_seen;
    if (!has_values)
        evaluate_request(&plane->method, &request, &cells, own_values);
    estimate_errors(&plane->method, &request, &cells, values, errors);
    if (cases->of_steps) {
        evaluate(&plane->method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, growth);
    } else if (!row->seen) {
        const struct function verdicts = plane_function(plane, QUANTITY_VERDICT);
        verdicts.observe_row(&verdicts, row->x, row->y, row->count, own_seen);
    }
    for (int i = 0; i < row->count; i++) {
        const size_t k = (size_t)row->j * row->count + i;
        const double value = values[i], in_storing = value > 0 ? FLT_EPSILON * value * fabs(log(value)) : 0;
        explored->logs[k] = (float)log(value);
        explored->digits[k] = (uint8_t)sure_digits(value, errors[i] + in_storing, MOST_DIGITS);
        explored->verdicts[k] =
            (uint8_t)(cases->of_steps
                          ? verdict_of(COMPARE_GROWTH, &(struct cell_report){.observed = growth[i]})
                          : seen[i].verdict);
    }
}

static void record_row(const void *context, const struct raster *raster, const struct row *row)
{
    const struct recording *recording = context;
    const struct explored_case *explored = &recording->all[raster->place];
    record_both_paths(&recording->request->cases, raster, row, explored);
    for (int i = 0; explored->shown && i < row->count; i++) {
        const bool hidden = row->seen && row->seen[i].verdict >= raster->classifier.least_failure;
        const double stored =
            raster->classifier.bar.scale == SCALE_LOG ? log(row->values[i]) : row->values[i];
        explored->shown[(size_t)row->j * row->count + i] = hidden ? NAN : (float)stored;
    }
}

const struct explored_case *map_explore(Pool *pool, const struct map_request *request,
                                        struct recorder *recorder)
{
    const struct cases *cases = &request->cases;
    const bool shows_another =
        show_specs[request->show].bar && request->show != SHOW_RHO && request->show != SHOW_AMPLIFICATION;
    struct explored_case *all = POOL_NEW(pool, struct explored_case, cases->count);
    for (int i = 0; i < cases->count; i++) {
        const struct map_case *one = &cases->at[i];
        const size_t size = (size_t)one->window.nx * one->window.ny;
        all[i] = (struct explored_case){.logs = POOL_NEW(pool, float, size),
                                        .digits = POOL_NEW(pool, uint8_t, size),
                                        .verdicts = POOL_NEW(pool, uint8_t, size),
                                        .shown = shows_another ? POOL_NEW(pool, float, size) : NULL};
    }
    struct recording *recording = POOL_NEW(pool, struct recording, 1);
    *recording = (struct recording){request, all};
    *recorder = (struct recorder){record_row, recording};
    return all;
}
