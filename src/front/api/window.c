/* The public functions over a window of two parameters. */
#include "front/api/arguments.h"

#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "study/map/check.h"
#include "study/map/levels.h"

struct stabmap_window {
    const stabmap_system *system;
    struct columns columns; /* of which only the flags are kept */
    struct point fixed;
    struct axis axes[2];
    enum parameter along[2]; /* PARAMETERS until the axis is set */
};

stabmap_status stabmap_window_new(const stabmap_system *system, const stabmap_column *columns,
                                  int column_count, stabmap_window **window)
{
    if (!window)
        return BAD_INPUT("the place for the window must not be NULL");
    stabmap_window made = {.system = system, .along = {PARAMETERS, PARAMETERS}};
    TRY(columns_take(&made.columns, system, columns, column_count, 1));
    made.fixed = columns_point(&made.columns, 0);
    stabmap_window *copy = malloc(sizeof *copy);
    if (!copy)
        return OUT_OF_MEMORY();
    *copy = made;
    *window = copy;
    return STABMAP_OK;
}

void stabmap_window_free(stabmap_window *window)
{
    free(window);
}

stabmap_status stabmap_window_set_axis(stabmap_window *window, char axis, stabmap_parameter parameter,
                                       double lo, double hi, const char *scale, double linthresh)
{
    if (!window || !scale || (axis != 'x' && axis != 'y') || window->along[axis == 'y'] != PARAMETERS)
        return BAD_INPUT("an axis needs a window and a scale, is 'x' or 'y', and is set once");
    struct columns ends;
    struct axis made;
    int index = 0;
    TRY(columns_take(&ends, window->system, &(stabmap_column){parameter, (const double[]){lo, hi}, 1}, 1, 2));
    if (window->columns.given[parameter] || parameter == STABMAP_STATE)
        return BAD_INPUT("%s cannot be an axis%s; take another parameter", parameter_names[parameter],
                         parameter == STABMAP_STATE ? "" : ", since it is given already");
    if (!(lo < hi))
        return BAD_INPUT("the range from %g to %g is empty; give the lower end first", lo, hi);
    if (!(linthresh == 0 || (linthresh >= MIN_DT && linthresh <= MAX_MAGNITUDE)))
        return BAD_INPUT("linthresh is %g; it must lie between %g and %g", linthresh, MIN_DT, MAX_MAGNITUDE);
    TRY(choose_word("scale", scale, scale_names, &index));
    TRY(axis_make(lo, hi, index, &made));
    made.threshold = linthresh > 0 ? linthresh : made.threshold;
    window->axes[axis == 'y'] = made;
    window->along[axis == 'y'] = (enum parameter)parameter;
    window->fixed.of[parameter] = lo;
    window->columns.given[parameter] = true;
    window->columns.has_rate_a |= ends.has_rate_a;
    return STABMAP_OK;
}

stabmap_status stabmap_window_spread(const stabmap_window *window, char axis, int count, double *values)
{
    if (!window || !values || count < 2 || (axis != 'x' && axis != 'y') ||
        window->along[axis == 'y'] == PARAMETERS)
        return BAD_INPUT("give a window, an axis of it that is set, and a place for at least two values");
    const struct axis *range = &window->axes[axis == 'y'];
    for (int k = 1; k < count - 1; k++)
        values[k] = axis_value(range, k / (count - 1.0));
    values[0] = range->lo;
    values[count - 1] = range->hi;
    return STABMAP_OK;
}

/* A quantity over a window. */
struct survey {
    struct call call;
    struct plane plane;
    struct window window;
    enum quantity quantity;
};

static stabmap_status start_survey(struct survey *survey, const stabmap_scheme *scheme,
                                   const stabmap_window *window, stabmap_quantity quantity, int sweeps,
                                   const void *result)
{
    if (!scheme || !window || !result)
        return BAD_INPUT("the scheme, the window and the place for the result must not be NULL");
    if (window->along[0] == PARAMETERS || window->along[1] == PARAMETERS)
        return BAD_INPUT("a map needs two axes; give two of the parameters as ranges");
    survey->plane = (struct plane){.fixed = window->fixed, .x = window->along[0], .y = window->along[1]};
    survey->window = (struct window){.x = window->axes[0], .y = window->axes[1]};
    return start_quantity(&survey->plane.method, &survey->call, scheme, window->system, &window->columns,
                          quantity, sweeps, &survey->quantity);
}

struct gathered {
    struct polylines curves;
    struct call *call;
};

static void gather(void *context, int level, struct polylines curves)
{
    (void)level;
    struct gathered *all = context;
    struct vertex *more =
        realloc(all->curves.at, ((size_t)all->curves.count + curves.count + 1) * sizeof *more);
    if (!more) {
        all->call->out_of_memory = true;
        return;
    }
    memcpy(more + all->curves.count, curves.at, curves.count * sizeof *more);
    all->curves = (struct polylines){more, all->curves.count + curves.count};
}

stabmap_status stabmap_boundary(const stabmap_scheme *scheme, const stabmap_window *window,
                                stabmap_quantity quantity, int sweeps, double level, stabmap_result **result)
{
    struct survey survey;
    TRY(start_survey(&survey, scheme, window, quantity, sweeps, result));
    if (quantity == STABMAP_RHO_ERROR)
        return BAD_INPUT("the error of rho is noise, and has no level curves; take rho");
    if (!(level > 0 && level <= MAX_MAGNITUDE))
        return BAD_INPUT("the level is %g; give a number above 0, and at most %g", level, MAX_MAGNITUDE);
    struct gathered all = {.call = &survey.call};
    if (!plane_trace(&survey.plane, &survey.window, survey.quantity, &level, 1,
                     (struct receiver){gather, &all}))
        survey.call.out_of_memory = true;
    Record record = {0};
    record_array(&record, "vertices", (const double *)all.curves.at, all.curves.count, 2);
    free(all.curves.at);
    return hand_over_record(&record, call_status(&survey.call), result);
}

static bool may_go_on(const void *call, int place, const struct row *row)
{
    (void)place;
    (void)row;
    return !call_must_end(call);
}

stabmap_status stabmap_check(const stabmap_scheme *scheme, const stabmap_window *window,
                             stabmap_quantity quantity, int sweeps, int nx, int ny, int max_sweeps,
                             double band, stabmap_result **result)
{
    struct survey survey;
    TRY(start_survey(&survey, scheme, window, quantity, sweeps, result));
    TRY(take_budget(&survey.plane.method, max_sweeps));
    if (quantity != STABMAP_RHO && quantity != STABMAP_AMPLIFICATION)
        return BAD_INPUT("only rho and the amplification are checked; take one of them");
    if (nx < 0 || ny < 0 || nx > MAX_GRID || ny > MAX_GRID || isnan(band))
        return BAD_INPUT("the grid is %dx%d and the band %g; give whole numbers from 1 to %d, and a number",
                         nx, ny, band, MAX_GRID);
    const int usual = affordable_cells(&survey.plane, USUAL_CELLS);
    const double usual_band = max_sweeps ? DEFAULT_BAND : BAND_WITH_SQUARING;
    survey.window.nx = nx ? nx : usual;
    survey.window.ny = ny ? ny : usual;
    struct raster raster = check_raster(&survey.plane, &survey.window, quantity == STABMAP_AMPLIFICATION,
                                        band < 0 ? usual_band : band);
    struct counts counts;
    raster.sink = &(struct sink){.take = may_go_on, .context = &survey.call};
    if (!raster_scan(&raster, &counts))
        return OUT_OF_MEMORY();
    Record record = {0};
    record_check(&record, &raster, &counts);
    return hand_over_record(&record, call_status(&survey.call), result);
}
