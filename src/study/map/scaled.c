#include "study/map/scaled.h"
#include "base/integers.h"

struct window scaled_window(const struct scaled_plane *plane, double *crowding)
{
    struct window window = *plane->window;
    struct axis *rate = plane->rate_is_x ? &window.x : &window.y;
    const struct axis plain = *rate, dt = plane->rate_is_x ? window.y : window.x;
    const double least_dt = fmax(dt.lo, axis_value(&dt, 0.02));
    rate->lo = fmin(plain.lo * dt.lo, plain.lo * dt.hi);
    rate->hi = fmax(plain.hi * dt.lo, plain.hi * dt.hi);
    rate->scale = plain.scale == SCALE_LOG ? SCALE_LOG : SCALE_SYMLOG;
    rate->threshold = least_dt * (plain.scale == SCALE_SYMLOG ? plain.threshold : fmax(-plain.lo, plain.hi));
    *crowding = fmin(3, 1 / (axis_position(rate, plain.hi * dt.hi) - axis_position(rate, plain.lo * dt.hi)) +
                            log(dt.hi / least_dt) / 6);
    return window;
}

static void scaled_at(const struct function *self, const double *x, const double *y, int y_stride, int count,
                      double *out)
{
    enum {
        CHUNK = 256
    };
    const struct scaled_plane *plane = self->context;
    for (int first = 0; first < count; first += CHUNK) {
        double plain_x[CHUNK], plain_y[CHUNK];
        const int size = imin(CHUNK, count - first);
        for (int i = 0; i < size; i++) {
            const double at_x = x[first + i], at_y = y[(ptrdiff_t)(first + i) * y_stride];
            plain_x[i] = plane->rate_is_x ? at_x / at_y : at_x;
            plain_y[i] = plane->rate_is_x ? at_y : at_y / at_x;
        }
        plane->plain->at(plane->plain, plain_x, plain_y, 1, size, out + first);
    }
}

struct function scaled_function(const struct scaled_plane *plane)
{
    return (struct function){.at = scaled_at, .context = plane};
}

/* From here on, x is the rate and y is dt. */
static void add_vertex(struct polylines *curves, const struct scaled_plane *plane, struct vertex at)
{
    curves->at[curves->count++] = plane->rate_is_x ? at : (struct vertex){at.y, at.x};
}

static struct vertex on_edge(const struct axis *rate, struct vertex inside, struct vertex outside)
{
    const double edge = outside.x > rate->hi ? rate->hi : rate->lo;
    return (struct vertex){edge,
                           inside.y + (outside.y - inside.y) * (edge - inside.x) / (outside.x - inside.x)};
}

struct polylines unscaled_curves(const struct scaled_plane *plane, struct polylines curves)
{
    const struct axis *rate = plane->rate_is_x ? &plane->window->x : &plane->window->y;
    struct polylines kept = {.at = SCRATCH(struct vertex, 2 * (size_t)curves.count)};
    struct vertex before = {NAN, NAN};
    bool was_inside = false;
    for (int i = 0; i < curves.count; i++) {
        const struct vertex scaled = curves.at[i];
        const double dt = plane->rate_is_x ? scaled.y : scaled.x;
        const struct vertex at = {(plane->rate_is_x ? scaled.x : scaled.y) / dt, dt};
        const bool inside = at.x >= rate->lo && at.x <= rate->hi;
        if (inside != was_inside && !isnan(at.x + before.x))
            add_vertex(&kept, plane, inside ? on_edge(rate, at, before) : on_edge(rate, before, at));
        if (inside)
            add_vertex(&kept, plane, at);
        else if (was_inside)
            add_vertex(&kept, plane, (struct vertex){NAN, NAN});
        before = at;
        was_inside = inside;
    }
    return kept;
}
