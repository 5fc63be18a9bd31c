#include "study/map/slider.h"

#include "base/digits.h"
#include "base/progress.h"
#include "base/sort.h"

enum {
    NOTCHES = 50, /* to a factor of 10 */
    DECADES_BELOW = 3,
    DECADES_ABOVE = 2,
    MOST_DECADES = 15, /* that the slider reaches out for the largest step */
    CHUNK = 8 * BATCH
};

/* A value that passes its bound by less than this share may do so by rounding alone. */
#define NEAR_THE_BOUND 1e-6

bool cases_scale_with_dt(const struct cases *cases)
{
    const struct plane *plane = &cases->at->plane;
    return plane->method.model->scales_with_dt && !plane_has_axis(plane, PARAM_DT) &&
           plane_fixed_rate(plane) == PARAMETERS;
}

/* The marks, with the parameters that no file gives as the map has them. */
static struct rates rates_of_marks(const struct map_request *request, const struct map_case *one)
{
    const struct plane *plane = &one->plane;
    struct rates rates = request->marks;
    for (int p = 0; p < PARAMETERS; p++) {
        const struct axis *axis = (int)plane->x == p ? &one->window.x : &one->window.y;
        const bool runs = plane_has_axis(plane, p) && marks_run_along(request, p);
        const double value = rates_list(&rates, p) || plane_has_axis(plane, p) ? 0 : plane->fixed.of[p];
        rates.lo.of[p] = runs ? axis->lo : value;
        rates.hi.of[p] = runs ? axis->hi : value;
    }
    return rates;
}

static stabmap_status find_limit(const struct criterion *criterion, const struct plane *plane,
                                 struct rates rates, struct slider *slider)
{
    const struct model *model = plane->method.model;
    slider->has_limit =
        rates.tables && model->type->first_pole && plane_fixes(plane, PARAM_DT) && !plane->method.printed;
    for (int p = RATE_PARAMETERS; p < PARAMETERS; p++) /* the search takes lists and ranges of rates only */
        slider->has_limit &= !rates_list(&rates, p) && !rates_vary(&rates, p) &&
                             (p < PARAM_COURANT || p == PARAM_VELOCITY || !model_has(model, p));
    if (!slider->has_limit)
        return STABMAP_OK;
    if (model_has(model, PARAM_STATE) && rates.lo.of[PARAM_STATE] == THE_WORST)
        rates_take_states(&rates, 0, model->states);
    TRY(rates_choose_representatives(&rates));
    return max_dt_find(criterion, &rates, 0, &slider->limit);
}

static int index_of(const GArray *steps, double dt)
{
    unsigned k = 0;
    while (k + 1 < steps->len && g_array_index(steps, double, k) < dt)
        k++;
    return (int)k;
}

/* The steps that the user listed. Where one field serves them all, also notches around them, and the largest
 * step as `max-dt` prints it. */
static void lay_steps(const struct map_request *request, const struct map_case *first, struct slider *slider)
{
    GArray *steps = slider->steps;
    const double own = plane_fixes(&first->plane, PARAM_DT) ? first->plane.fixed.of[PARAM_DT] : NAN;
    const bool slides = cases_scale_with_dt(&request->cases),
               shows_limit = slides && slider->has_limit && is_limited(&slider->limit);
    const double limit = shows_limit ? rounded_down(slider->limit.dt) : own;
    g_array_append_val(steps, own);
    if (isnan(own))
        return;
    for (int i = 1; i < request->cases.steps; i++)
        g_array_append_val(steps, first[i].plane.fixed.of[PARAM_DT]);
    g_array_append_vals(steps, request->marked_steps, (unsigned)request->marked_step_count);
    g_array_append_val(steps, limit);
    const int decade = (int)CLAMP(floor(log10(limit / own)), -MOST_DECADES, MOST_DECADES);
    for (int k = NOTCHES * MIN(-DECADES_BELOW, decade - 1);
         slides && k <= NOTCHES * MAX(DECADES_ABOVE, decade + 2); k++) {
        const double dt = k ? rounded(own * pow(10, (double)k / NOTCHES), 3) : own;
        if (dt >= MIN_DT && dt <= MAX_MAGNITUDE)
            g_array_append_val(steps, dt);
    }
    g_array_set_size(steps, (unsigned)sort_distinct((double *)steps->data, (int)steps->len));
    slider->own = index_of(steps, own);
    /* A step of 1 that nobody chose says nothing of points that came with their own. */
    slider->opening = rates_list(&request->marks, PARAM_DT) && !request->cases.has_step
                          ? index_of(steps, limit)
                          : slider->own;
}

struct judge {
    struct criterion criterion;
    struct rates rates;
    double safe_to;      /* the largest step, or 0 */
    enum parameter axis; /* along which each mark is a line; or PARAMETERS */
    const struct axis *range;
    int cells; /* along that */
};

static bool fails(const struct judge *judge, struct point point, double value)
{
    const double violation = criterion_violation_of(&judge->criterion, value);
    if (!(violation > 0) || isinf(value) || judge->criterion.method.model->is_prediction)
        return !(violation <= 0);
    if (violation > NEAR_THE_BOUND && point.of[PARAM_DT] > judge->safe_to)
        return true;
    criterion_locate(&judge->criterion, &point);
    return !evaluation_passes(criterion_evaluate_with_rounding(&judge->criterion, &point));
}

static void judge_points(const struct judge *judge, const struct point *points, int count, bool *failed)
{
    const struct request request = criterion_request(&judge->criterion);
    const struct cells cells = cells_of_points(points, count);
    double values[CHUNK];
    evaluate_request(&judge->criterion.method, &request, &cells, values);
    for (int k = 0; k < count; k++)
        failed[k] = fails(judge, points[k], values[k]);
}

/* Below the largest step the search has shown that it holds. Above, it is tried at the edges of the cells. */
static bool line_fails(const struct judge *judge, struct point point)
{
    bool any = false, failed[CHUNK];
    struct point points[CHUNK];
    const bool is_safe = judge->axis != PARAM_DT && point.of[PARAM_DT] <= judge->safe_to;
    for (int first = 0; first <= judge->cells && !any && !is_safe; first += CHUNK) {
        const int count = MIN(CHUNK, judge->cells + 1 - first);
        for (int k = 0; k < count; k++) {
            point.of[judge->axis] = axis_value(judge->range, (double)(first + k) / judge->cells);
            points[k] = point;
        }
        judge_points(judge, points, count, failed);
        for (int k = 0; k < count; k++)
            any |= failed[k];
    }
    return any;
}

static void judge_step(const struct judge *judge, double dt, uint8_t *failing)
{
    const int rows = (int)rates_rows(&judge->rates);
    for (int first = 0; first < rows; first += CHUNK) {
        const int count = MIN(CHUNK, rows - first);
        struct point points[CHUNK];
        bool failed[CHUNK] = {false};
        for (int k = 0; k < count; k++) {
            points[k] = rates_row(&judge->rates, first + k);
            points[k].of[PARAM_DT] = isnan(dt) ? points[k].of[PARAM_DT] : dt;
        }
        if (judge->axis == PARAMETERS)
            judge_points(judge, points, count, failed);
        for (int k = 0; k < count; k++)
            if (judge->axis == PARAMETERS ? failed[k] : line_fails(judge, points[k]))
                failing[(first + k) / 8] |= 1U << (first + k) % 8;
    }
}

stabmap_status slider_make(Pool *pool, const struct map_request *request, const struct map_case *first,
                           struct slider *slider)
{
    const struct plane *plane = &first->plane;
    const bool along_x = marks_run_along(request, plane->x);
    struct judge judge = {.criterion = request->cases.of_steps
                                           ? criterion_of_growth(plane->method, DEFAULT_MARGIN)
                                           : criterion_of_rho(plane->method, 1),
                          .rates = rates_of_marks(request, first),
                          .axis = along_x ? plane->x : plane->y,
                          .range = along_x ? &first->window.x : &first->window.y,
                          .cells = along_x ? first->window.nx : first->window.ny};
    judge.axis = marks_run_along(request, judge.axis) ? judge.axis : PARAMETERS;
    *slider = (struct slider){.steps = pool_array(pool, sizeof(double))};
    TRY(find_limit(&judge.criterion, plane, judge.rates, slider));
    judge.safe_to = slider->has_limit ? fmin(slider->limit.dt,
                                             slider->limit.cut_short ? slider->limit.searched_to : INFINITY)
                                      : 0;
    lay_steps(request, first, slider);
    const size_t stride = judge.rates.tables ? ((size_t)rates_rows(&judge.rates) + 7) / 8 : 0;
    slider->size = stride * slider->steps->len;
    slider->failing = POOL_NEW(pool, uint8_t, slider->size + 1);
    progress_start(slider->steps->len);
#pragma omp parallel for schedule(dynamic)
    for (unsigned k = 0; k < (stride ? slider->steps->len : 0); k++) {
        judge_step(&judge, g_array_index(slider->steps, double, k), slider->failing + k * stride);
        progress_add(1);
    }
    return STABMAP_OK;
}
