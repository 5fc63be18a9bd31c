#include "study/map/plane.h"

#include "engine/model/rounding.h"
#include "numerics/scheme/poles.h"
#include "study/map/scaled.h"

enum {
    RESOLUTION = 400,
    GUIDE_RESOLUTION = 100 /* for poles and the neutral line, which have no fine structure */
};

/* The microseconds that the map of an expensive model may take for its analytic values. */
#define SPENT_ON_A_MAP 1e6
#define MIN_CELLS 24

int affordable_cells(const struct plane *plane, int wanted)
{
    struct point point = plane->fixed;
    point.of[plane->x] = point.of[plane->y] = 1;
    const double cells = 8 * floor(sqrt(SPENT_ON_A_MAP / point_cost(&plane->method, &point)) / 8);
    return plane->method.model->is_expensive ? (int)fmin(wanted, fmax(MIN_CELLS, cells)) : wanted;
}

struct cells plane_cells(const struct plane *plane, const double *x, const double *y, int y_stride, int count)
{
    struct cells cells = cells_around(&plane->fixed, count);
    cells_vary(&cells, plane->x, x);
    cells_vary(&cells, plane->y, y);
    cells.stride[plane->y] = y_stride;
    return cells;
}

static void signed_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                      double *out)
{
    const struct plane *plane = self->context;
    const struct cells cells = plane_cells(plane, x, y, y_stride, count);
    evaluate(&plane->method, self->quantity, &cells, out);
}

static void size_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                    double *out)
{
    signed_at(self, x, y, y_stride, count, out);
    for (int i = 0; i < count; i++)
        out[i] = fabs(out[i]);
}

static void observe_row(const struct function *self, const double *x, double y, int count,
                        struct observation *out)
{
    const struct plane *plane = self->context;
    const struct cells cells = plane_cells(plane, x, &y, 0, count);
    struct method method = plane->method;
    method.in_bulk = true;
    observe(&method, detail_for(self->quantity), &cells, out);
}

struct function plane_function(const struct plane *plane, enum quantity quantity)
{
    return (struct function){.at = quantity < QUANTITY_VERDICT ? size_at : NULL,
                             .context = plane,
                             .quantity = (int)quantity,
                             .observe_row = quantity < QUANTITY_VERDICT ? NULL : observe_row};
}

struct function plane_signed_function(const struct plane *plane, enum quantity quantity)
{
    return (struct function){.at = signed_at, .context = plane, .quantity = (int)quantity};
}

static void error_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                     double *out)
{
    const struct plane *plane = self->context;
    const struct cells cells = plane_cells(plane, x, y, y_stride, count);
    g_autofree double *values = g_new(double, count);
    evaluate(&plane->method, self->quantity, &cells, values);
    estimate_errors(&plane->method, &(struct request){.quantity = self->quantity}, &cells, values, out);
}

struct function plane_error_function(const struct plane *plane, enum quantity quantity)
{
    return (struct function){.at = error_at, .context = plane, .quantity = (int)quantity};
}

/* The implicit solves, with the model's factors taken into their steps. One that involves a part which is no
 * scalar rate is left out. */
static struct solves solves_of(const struct plane *plane)
{
    const double *factor = plane->method.model->rate_factor;
    struct solves all = printed_solves, solves = {0};
    if (!plane->method.printed)
        method_solves(&plane->method, &all);
    for (const struct solve *solve = all.at; solve < all.at + all.count; solve++)
        if ((solve->d == 0 || factor[DIFFUSION] != 0) && (solve->r == 0 || factor[REACTION] != 0) &&
            model_has(plane->method.model, PARAM_DT))
            solves_add(&solves, (struct solve){solve->d * factor[DIFFUSION], solve->r * factor[REACTION]});
    return solves;
}

/* The real or the imaginary part of h_d D + h_r R, which is 1 on the solve's pole. */
static double solved_part(struct solve solve, const struct point *point, bool imaginary)
{
    return (solve.d * point->of[PARAM_D + imaginary] + solve.r * point->of[PARAM_R + imaginary]) *
           point->of[PARAM_DT];
}

static bool depends_on(struct solve solve, enum parameter parameter, bool imaginary)
{
    return (solve.d != 0 && (int)parameter == PARAM_D + imaginary) ||
           (solve.r != 0 && (int)parameter == PARAM_R + imaginary) || (parameter == PARAM_DT && !imaginary);
}

/* The value along an axis at which that part of a solve has the wanted value. It is linear in each parameter.
 */
static double solve_for(const struct plane *plane, struct solve solve, enum parameter axis, bool imaginary,
                        double wanted)
{
    struct point point = plane->fixed;
    point.of[axis] = axis == PARAM_DT;
    if (axis == PARAM_DT)
        return wanted / solved_part(solve, &point, imaginary);
    const double step = (int)axis == PARAM_D + imaginary ? solve.d : solve.r;
    return (wanted - solved_part(solve, &point, imaginary)) / (step * point.of[PARAM_DT]);
}

/* Zero, and the poles that cross the axis at right angles. */
static struct features features_along(const struct plane *plane, enum parameter axis, enum parameter other)
{
    const struct solves solves = solves_of(plane);
    struct features features = {.count = 1};
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++)
        if (depends_on(*solve, axis, false) && !depends_on(*solve, other, false))
            features.at[features.count++] = solve_for(plane, *solve, axis, false, 1);
    return features;
}

/* Whether dt is one axis, and a pole runs through the window that rate times dt would make straight. */
static bool has_curved_poles(const struct plane *plane, const struct window *window)
{
    const enum parameter rate = plane->x == PARAM_DT ? plane->y : plane->x;
    if (!plane_has_axis(plane, PARAM_DT) || (rate != PARAM_D && rate != PARAM_R))
        return false;
    const struct solves solves = solves_of(plane);
    struct point lo = plane->fixed, hi = plane->fixed;
    lo.of[plane->x] = window->x.lo, lo.of[plane->y] = window->y.lo;
    hi.of[plane->x] = window->x.hi, hi.of[plane->y] = window->y.hi;
    bool found = false;
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++) {
        if (solve->d != 0 && solve->r != 0 && plane->fixed.of[rate == PARAM_D ? PARAM_R : PARAM_D] != 0)
            return false;
        found |= depends_on(*solve, rate, false) && solved_part(*solve, &lo, false) < 1 &&
                 solved_part(*solve, &hi, false) > 1;
    }
    return found;
}

/* Whether the quantity is the size of a real number, whose poles are all among the features. */
static bool has_sign(const struct plane *plane, enum quantity quantity, bool straightened)
{
    if (plane_is_complex(plane) || (plane_has_axis(plane, PARAM_DT) && !straightened) ||
        is_multistep(&plane->method) || !plane->method.model->has_scalar_factor)
        return false;
    return quantity == QUANTITY_AMPLIFICATION ? !at_fixed_point(&plane->method)
                                              : quantity >= QUANTITY_ALPHA && quantity <= QUANTITY_DELTA;
}

void plane_contours(Pool *pool, const struct plane *plane, const struct window *window,
                    enum quantity quantity, const double *levels, int count, const GArray **curves)
{
    if (count == 0)
        return;
    g_autoptr(Pool) scratch = pool_new();
    struct features features[2] = {features_along(plane, plane->x, plane->y),
                                   features_along(plane, plane->y, plane->x)};
    /* A change of sign gives away a strip, however thin. */
    const bool straightened = has_curved_poles(plane, window),
               with_sign = has_sign(plane, quantity, straightened),
               of_step = with_sign && quantity == QUANTITY_AMPLIFICATION;
    const struct function plain = {.at = with_sign ? signed_at : size_at,
                                   .context = plane,
                                   .quantity = (int)(of_step ? QUANTITY_STEP : quantity),
                                   .observe_row = NULL};
    const struct scaled_plane scaled = {.plain = &plain, .window = window, .rate_is_x = plane->y == PARAM_DT};
    const struct function function = straightened ? scaled_function(&scaled) : plain;
    double crowding = 1;
    const struct window traced = straightened ? scaled_window(&scaled, &crowding) : *window;
    if (straightened) {
        struct plane unit_step = *plane;
        unit_step.fixed.of[PARAM_DT] = 1;
        features[!scaled.rate_is_x] =
            features_along(&unit_step, scaled.rate_is_x ? plane->x : plane->y, PARAM_A);
    }
    features[0].crowded = features[1].crowded = of_step;
    const struct lattice *lattice = lattice_new(scratch, &function, &traced, features,
                                                (int)(crowding * affordable_cells(plane, RESOLUTION)));
    for (int k = 0; k < count; k++) {
        GArray *found = contour(pool, lattice, levels[k]);
        const GArray *negative = with_sign ? contour(scratch, lattice, -levels[k]) : NULL;
        if (negative)
            g_array_append_vals(found, negative->data, negative->len);
        curves[k] = straightened ? unscaled_curves(pool, &scaled, found) : found;
    }
}

const GArray *plane_contour(Pool *pool, const struct plane *plane, const struct window *window,
                            enum quantity quantity, double level)
{
    const GArray *curves = NULL;
    plane_contours(pool, plane, window, quantity, &level, 1, &curves);
    return curves;
}

struct pole_function {
    const struct plane *plane;
    struct solve solve;
};

static void solved_part_at(const struct function *self, const double *x, const double *y, int y_stride,
                           int count, double *out)
{
    const struct pole_function *pole = self->context;
    const struct cells cells = plane_cells(pole->plane, x, y, y_stride, count);
    for (int i = 0; i < count; i++) {
        const struct point point = cell_point(&cells, i);
        out[i] = solved_part(pole->solve, &point, false);
    }
}

GArray *plane_poles(Pool *pool, const struct plane *plane, const struct window *window)
{
    const struct solves solves = solves_of(plane);
    struct point unit_step = plane->fixed;
    unit_step.of[PARAM_DT] = 1;
    GArray *all = curves_new(pool);
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++) {
        if (depends_on(*solve, plane->x, true) || depends_on(*solve, plane->y, true) ||
            solved_part(*solve, &unit_step, true) != 0)
            continue;
        g_autoptr(Pool) scratch = pool_new();
        const struct function function = {.at = solved_part_at,
                                          .context = &(struct pole_function){plane, *solve}};
        const GArray *curves =
            contour(scratch, lattice_new(scratch, &function, window, NULL, GUIDE_RESOLUTION), 1);
        g_array_append_vals(all, curves->data, curves->len);
    }
    return all;
}

GArray *plane_pole_points(Pool *pool, const struct plane *plane, const struct window *window)
{
    const struct solves solves = solves_of(plane);
    GArray *points = curves_new(pool);
    for (const struct solve *solve = solves.at; solve < solves.at + solves.count; solve++) {
        /* One axis must make the imaginary part 0, and the other the real part 1. */
        const bool x_is_imaginary = depends_on(*solve, plane->x, true);
        const enum parameter imaginary = x_is_imaginary ? plane->x : plane->y,
                             real = x_is_imaginary ? plane->y : plane->x;
        if (!depends_on(*solve, imaginary, true) || !depends_on(*solve, real, false))
            continue;
        const double re = solve_for(plane, *solve, real, false, 1),
                     im = solve_for(plane, *solve, imaginary, true, 0);
        const struct vertex pole = x_is_imaginary ? (struct vertex){im, re} : (struct vertex){re, im};
        if (window_holds(window, pole.x, pole.y))
            curves_add(points, pole.x, pole.y);
    }
    return points;
}

static void growth_rate_at(const struct function *self, const double *x, const double *y, int y_stride,
                           int count, double *out)
{
    const struct cells cells = plane_cells(self->context, x, y, y_stride, count);
    for (int i = 0; i < count; i++) {
        const struct point point = cell_point(&cells, i);
        out[i] = growth_rate(&point);
    }
}

GArray *plane_neutral_line(Pool *pool, const struct plane *plane, const struct window *window)
{
    const struct function function = {.at = growth_rate_at, .context = plane};
    return contour(pool, lattice_new(pool, &function, window, NULL, GUIDE_RESOLUTION), 0);
}
