#include "study/map/explore.h"

#include <float.h>

#include "base/digits.h"
#include "base/progress.h"
#include "model/rounding.h"

enum {
    MOST_DIGITS = 6
};

struct recording {
    const struct raster *raster;
    const struct plane *plane;
    struct explored_case *explored;
};

bool cases_scale_with_dt(const struct cases *cases)
{
    const struct plane *plane = &cases->at->plane;
    return plane->method.model->scales_with_dt && !plane_has_axis(plane, PARAM_DT) &&
           plane_fixed_rate(plane) == PARAMETERS;
}

static bool record_both_paths(const void *context, int place, const struct row *row)
{
    const struct recording *recording = context;
    const struct explored_case *explored = recording->explored;
    const struct cells cells = plane_cells(recording->plane, row->x, &row->y, 0, row->count);
    g_autofree double *errors = g_new(double, row->count);
    (void)place;
    estimate_errors(&recording->plane->method, recording->raster->analytic.quantity, &cells, row->analytic,
                    errors);
    for (int i = 0; i < row->count; i++) {
        const size_t k = (size_t)row->j * row->count + i;
        const double value = row->analytic[i],
                     in_storing = value > 0 ? FLT_EPSILON * value * fabs(log(value)) : 0;
        const struct cell_report cell = {.analytic = value, .observed = row->observed[i]};
        explored->logs[k] = (float)log(value);
        explored->digits[k] = (uint8_t)sure_digits(value, errors[i] + in_storing, MOST_DIGITS);
        explored->verdicts[k] = (uint8_t)verdict_of(recording->raster->comparison, &cell);
    }
    return true;
}

static bool record_shown(const void *context, int place, const struct row *row)
{
    const struct recording *recording = context;
    (void)place;
    for (int i = 0; i < row->count; i++) {
        const bool hidden = row->seen && row->seen[i].verdict >= recording->raster->classifier.least_failure;
        recording->explored->shown_logs[(size_t)row->j * row->count + i] =
            hidden ? NAN : (float)log(row->values[i]);
    }
    return true;
}

static void list_marks(Pool *pool, const struct map_request *request, const struct map_case *one,
                       struct explored_case *explored)
{
    const struct rates *rates = &request->marks;
    const int rows = rates->tables ? (int)rates_rows(rates) : 0;
    explored->marks = pool_array(pool, sizeof(struct listed_label));
    for (int k = 0; k < rows; k++) {
        struct listed_label mark = {map_place(request, one, rates_row(rates, k), 0),
                                    rates->table->labels ? rates->table->labels[rates_entry(rates, k, 0)]
                                                         : ""};
        if (isnan(mark.at.x)) {
            explored->elsewhere++;
            continue;
        }
        mark.at.x = rates->table->spectrum && !rates_list(rates, one->plane.x) ? NAN : mark.at.x;
        mark.at.y = rates->table->spectrum && !rates_list(rates, one->plane.y) ? NAN : mark.at.y;
        g_array_append_val(explored->marks, mark);
    }
}

const struct explored_case *map_explore(Pool *pool, const struct map_request *request)
{
    const struct cases *cases = &request->cases;
    const bool shows_another =
        show_specs[request->show].bar && request->show != SHOW_RHO && request->show != SHOW_AMPLIFICATION;
    struct explored_case *all = POOL_NEW(pool, struct explored_case, cases->count);
    progress_start((int64_t)cases->count * cases->at->window.ny * (1 + shows_another));
    for (int i = 0; i < cases->count; i++) {
        const struct map_case *one = &cases->at[i];
        const size_t size = (size_t)one->window.nx * one->window.ny;
        all[i] = (struct explored_case){POOL_NEW(pool, float, size), POOL_NEW(pool, uint8_t, size),
                                        POOL_NEW(pool, uint8_t, size),
                                        shows_another ? POOL_NEW(pool, float, size) : NULL};
        struct raster raster = {
            .window = one->window,
            .analytic = plane_function(&one->plane, cases->of_steps ? QUANTITY_AMPLIFICATION : QUANTITY_RHO),
            .observed = plane_function(&one->plane,
                                       cases->of_steps ? QUANTITY_OBSERVED_AMPLIFICATION : QUANTITY_VERDICT),
            .comparison = cases->of_steps ? COMPARE_GROWTH : COMPARE_VERDICT};
        const struct recording recording = {&raster, &one->plane, &all[i]};
        const struct sink both_paths = {record_both_paths, &recording}, shown = {record_shown, &recording};
        raster.sink = &both_paths;
        raster_scan(&raster);
        raster = map_raster(request, i, &shown);
        if (shows_another)
            raster_scan(&raster);
        list_marks(pool, request, one, &all[i]);
    }
    return all;
}
