#include "study/map/plane.h"

#include "engine/model/rounding.h"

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
    for (int i = 0; i < count; i++) {
        const struct cells cell = cells_part(&cells, i, 1);
        double value = 0;
        evaluate(&plane->method, self->quantity, &cell, &value);
        estimate_errors(&plane->method, &(struct request){.quantity = self->quantity}, &cell, &value,
                        out + i);
    }
}

struct function plane_error_function(const struct plane *plane, enum quantity quantity)
{
    return (struct function){.at = error_at, .context = plane, .quantity = (int)quantity};
}
