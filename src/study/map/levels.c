#include "study/map/levels.h"

#include "study/map/agreement.h"
#include "study/map/scaled.h"
#include "study/map/solves.h"

enum {
    RESOLUTION = 400
};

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

struct relay {
    struct receiver receiver;
    const struct scaled_plane *scaled; /* in which the curves were traced; or NULL */
    int signs;                         /* of each level */
};

static void pass_on(void *context, int k, struct polylines curves)
{
    const struct relay *relay = context;
    relay->receiver.take(relay->receiver.context, k / relay->signs,
                         relay->scaled ? unscaled_curves(relay->scaled, curves) : curves);
}

/* The level that is traced for one that is asked for. */
static double traced_level(enum quantity quantity, double level)
{
    if (quantity == QUANTITY_SWEEPS_PER_DIGIT)
        return pow(10, -1 / level); /* of rho, which is finite on both sides of it */
    /* Whole lines and areas can be exactly neutral. */
    return (quantity == QUANTITY_AMPLIFICATION || quantity == QUANTITY_ORDER_STAR) && level == 1
               ? NEUTRAL_GROWTH
               : level;
}

bool plane_trace(const struct plane *plane, const struct window *window, enum quantity asked,
                 const double *levels, int count, struct receiver receiver)
{
    const enum quantity quantity = asked == QUANTITY_SWEEPS_PER_DIGIT ? QUANTITY_RHO : asked;
    struct features features[2] = {features_along(plane, plane->x, plane->y),
                                   features_along(plane, plane->y, plane->x)};
    /* A change of sign gives away a strip, however thin. */
    const bool straightened = has_curved_poles(plane, window),
               with_sign = has_sign(plane, quantity, straightened),
               of_step = with_sign && quantity == QUANTITY_AMPLIFICATION;
    const struct function plain = with_sign ? plane_signed_function(plane, of_step ? QUANTITY_STEP : quantity)
                                            : plane_function(plane, quantity);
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
    struct relay relay = {
        .receiver = receiver, .scaled = straightened ? &scaled : NULL, .signs = 1 + with_sign};
    double signed_levels[2 * MAX_LEVELS];
    for (int k = 0; k < count * relay.signs; k++)
        signed_levels[k] = (k % relay.signs ? -1 : 1) * traced_level(asked, levels[k / relay.signs]);
    return count == 0 || trace_contours((struct tracing){
                             .function = &function,
                             .window = &traced,
                             .features = features,
                             .resolution = (int)(crowding * affordable_cells(plane, RESOLUTION)),
                             .levels = signed_levels,
                             .count = count * relay.signs,
                             .receiver = {pass_on, &relay}});
}
