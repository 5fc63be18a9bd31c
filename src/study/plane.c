#include "study/plane.h"

#include "scheme/poles.h"

enum {
    CHUNK = 8 * BATCH,
    RESOLUTION = 400,
    GUIDE_RESOLUTION = 100 /* for poles and the neutral line, which have no fine structure */
};

static struct cells cells_in(const struct plane *plane, const double *x, const double *y, int y_stride,
                             int count)
{
    struct cells cells = cells_around(&plane->fixed, count);
    cells_vary(&cells, plane->x, x);
    cells_vary(&cells, plane->y, y);
    cells.stride[plane->y] = y_stride;
    return cells;
}

void evaluate_frozen(const struct ode *ode, const struct method *method, enum quantity quantity,
                     const struct cells *cells, double *out)
{
    if (ode->equation == EQUATION_LINEAR) {
        evaluate(method, quantity, cells, out);
        return;
    }
    for (int first = 0; first < cells->count; first += CHUNK) {
        struct point frozen[CHUNK];
        const int size = MIN(CHUNK, cells->count - first);
        for (int p = 0; p < PARAMETERS; p++) {
            const double factor = ode_frozen_factor(ode, p);
            for (int i = 0; i < size; i++)
                frozen[i].of[p] = factor * cell_value(cells, p, first + i);
        }
        const struct cells chunk = cells_of_points(frozen, size);
        evaluate(method, quantity, &chunk, out + first);
    }
}

static void signed_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                      double *out)
{
    const struct plane *plane = self->context;
    const struct cells cells = cells_in(plane, x, y, y_stride, count);
    evaluate_frozen(&plane->ode, &plane->method, self->quantity, &cells, out);
}

static void size_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                    double *out)
{
    signed_at(self, x, y, y_stride, count, out);
    for (int i = 0; i < count; i++)
        out[i] = fabs(out[i]);
}

static void watch(const struct function *self, const double *x, double y, int count, struct observation *out)
{
    const struct plane *plane = self->context;
    const struct cells cells = cells_in(plane, x, &y, 0, count);
    if (plane->ode.equation == EQUATION_LINEAR)
        observe(&plane->method,
                self->quantity == QUANTITY_RATE     ? DETAIL_RATE
                : self->quantity == QUANTITY_SWEEPS ? DETAIL_SWEEPS
                                                    : DETAIL_VERDICT,
                &cells, out);
    else
        ode_observe(&plane->ode, &plane->method, true, &cells, out);
}

struct function plane_function(const struct plane *plane, enum quantity quantity)
{
    return (struct function){quantity < QUANTITY_VERDICT ? size_at : NULL, plane, (int)quantity,
                             quantity < QUANTITY_VERDICT ? NULL : watch};
}

/* The solves that have poles along `rate`. */
static struct solves solves_of(const struct plane *plane, enum parameter rate)
{
    struct solves solves = {0};
    if (rate != PARAM_D && rate != PARAM_R)
        return solves;
    if (plane->method.printed)
        return printed_solves;
    scheme_solves(plane->method.scheme, plane->method.sweeps, rate == PARAM_D ? DIFFUSION : REACTION,
                  &solves);
    return solves;
}

static struct features features_along(const struct plane *plane, enum parameter axis)
{
    struct features features = {.count = 1}; /* zero */
    for (int rate = 0; rate < PARAMETERS; rate++) {
        /* A pole is parallel to an axis if one of rate and dt is that axis, and the other is fixed. */
        const enum parameter other = axis == PARAM_DT ? (enum parameter)rate : PARAM_DT;
        if ((axis != PARAM_DT && rate != (int)axis) || plane_has_axis(plane, other))
            continue;
        const struct solves solves = solves_of(plane, rate);
        for (int k = 0; k < solves.count; k++)
            features.at[features.count++] =
                1 / solves.step[k] / (ode_frozen_factor(&plane->ode, rate) * plane->fixed.of[other]);
    }
    return features;
}

/* Whether the quantity is the size of a real number, whose poles are all among the features. */
static bool has_sign(const struct plane *plane, enum quantity quantity)
{
    if (plane_is_complex(plane) || plane_has_axis(plane, PARAM_DT) || carries_over(&plane->method))
        return false;
    return quantity == QUANTITY_AMPLIFICATION ? plane->method.sweeps != STABMAP_FIXED_POINT
                                              : quantity >= QUANTITY_ALPHA && quantity <= QUANTITY_DELTA;
}

void plane_contours(Pool *pool, const struct plane *plane, const struct window *window,
                    enum quantity quantity, const double *levels, int count, const GArray **curves)
{
    g_autoptr(Pool) scratch = pool_new();
    struct features features[2] = {features_along(plane, plane->x), features_along(plane, plane->y)};
    /* A change of sign gives away a strip, however thin. */
    const bool with_sign = has_sign(plane, quantity),
               of_step = with_sign && quantity == QUANTITY_AMPLIFICATION;
    const struct function function = {with_sign ? signed_at : size_at, plane,
                                      (int)(of_step ? QUANTITY_STEP : quantity), NULL};
    features[0].crowded = features[1].crowded = of_step;
    const struct lattice *lattice =
        count ? lattice_new(scratch, &function, window, features, RESOLUTION) : NULL;
    for (int k = 0; k < count; k++) {
        GArray *found = contour(pool, lattice, levels[k]);
        const GArray *negative = with_sign ? contour(scratch, lattice, -levels[k]) : NULL;
        curves[k] = negative ? g_array_append_vals(found, negative->data, negative->len) : found;
    }
}

const GArray *plane_contour(Pool *pool, const struct plane *plane, const struct window *window,
                            enum quantity quantity, double level)
{
    const GArray *curves = NULL;
    plane_contours(pool, plane, window, quantity, &level, 1, &curves);
    return curves;
}

/* One rate times dt, or with `quantity` at PARAMETERS the sum of the real ones. */
static void rate_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                    double *out)
{
    const struct plane *plane = self->context;
    const struct cells cells = cells_in(plane, x, y, y_stride, count);
    for (int i = 0; i < count; i++)
        if (self->quantity == PARAMETERS)
            out[i] = cell_value(&cells, PARAM_A, i) + cell_value(&cells, PARAM_D, i) +
                     cell_value(&cells, PARAM_R, i);
        else
            out[i] = ode_frozen_factor(&plane->ode, self->quantity) * cell_value(&cells, self->quantity, i) *
                     cell_value(&cells, PARAM_DT, i);
}

GArray *plane_poles(Pool *pool, const struct plane *plane, const struct window *window)
{
    GArray *all = curves_new(pool);
    for (int rate = 0; rate < PARAMETERS; rate++) {
        const struct function function = {rate_at, plane, rate, NULL};
        const struct solves solves = solves_of(plane, rate);
        if (solves.count == 0 || plane_has_axis(plane, rate + 1) || plane->fixed.of[rate + 1] != 0)
            continue;
        const struct lattice *lattice = lattice_new(pool, &function, window, NULL, GUIDE_RESOLUTION);
        for (int k = 0; k < solves.count; k++) {
            const GArray *curves = contour(pool, lattice, 1 / solves.step[k]);
            g_array_append_vals(all, curves->data, curves->len);
        }
    }
    return all;
}

GArray *plane_pole_points(Pool *pool, const struct plane *plane, const struct window *window)
{
    GArray *points = curves_new(pool);
    for (int part = DIFFUSION; part < PARTS; part++) {
        /* The imaginary part is 0 there, and the other axis must make the real part times dt a pole. */
        const enum parameter rate = rate_of(part), other = plane->x == rate + 1 ? plane->y : plane->x;
        const struct solves solves = solves_of(plane, rate);
        if (!plane_has_axis(plane, rate + 1) || (other != rate && other != PARAM_DT))
            continue;
        for (int k = 0; k < solves.count; k++) {
            const double at = 1 / solves.step[k] / plane->fixed.of[other == rate ? PARAM_DT : rate];
            const struct vertex pole = other == plane->x ? (struct vertex){at, 0} : (struct vertex){0, at};
            if (window_holds(window, pole.x, pole.y))
                curves_add(points, pole.x, pole.y);
        }
    }
    return points;
}

GArray *plane_neutral_line(Pool *pool, const struct plane *plane, const struct window *window)
{
    const struct function function = {rate_at, plane, PARAMETERS, NULL};
    return contour(pool, lattice_new(pool, &function, window, NULL, GUIDE_RESOLUTION), 0);
}
