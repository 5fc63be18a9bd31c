#include "engine/model/frozen.h"

#include "engine/model/frozen_errors.h"
#include "engine/model/scalar.h"

enum {
    CHUNK = 8 * BATCH
};

static void evaluate_frozen(const struct method *method, const struct request *request,
                            const struct cells *cells, double *out)
{
    for (int first = 0; first < cells->count; first += CHUNK) {
        const struct cells part = cells_part(cells, first, CHUNK);
        struct point frozen[CHUNK];
        for (int p = 0; p < RATE_PARAMETERS; p++) {
            const double factor = ode_frozen_factor(method->model->data, p);
            for (int i = 0; i < part.count; i++)
                frozen[i].of[p] = factor * cell_value(&part, p, i);
        }
        const struct cells chunk = cells_of_points(frozen, part.count);
        evaluate_rates(method, request, &chunk, out + first);
    }
}

static void observe_ode(const struct method *method, enum detail detail, const struct cells *cells,
                        struct observation *out)
{
    (void)detail;
    ode_observe(method->model->data, method, method->in_bulk, cells, out);
}

static double cost(const struct method *method, const struct point *point)
{
    return scalar_model.type->cost(method, point);
}

static struct time_scales time_scales(const struct method *method, const struct point *point)
{
    return scalar_model.type->time_scales(method, point);
}

static struct solution take_step(const struct method *method, const struct point *point)
{
    const struct advance advance = ode_advance(method->model->data, method, point, 0, 1);
    return (struct solution){.y = advance.y, .uncertainty = advance.error};
}

struct model frozen_model(const struct ode *ode)
{
    static const struct model_type type = {.evaluate = evaluate_frozen,
                                           .observe = observe_ode,
                                           .cost = cost,
                                           .take_step = take_step,
                                           .solve_exactly = frozen_solve_exactly,
                                           .run = frozen_run,
                                           .time_scales = time_scales};
    struct model model = scalar_model;
    model.type = &type;
    model.name = equation_names[ode->equation];
    model.formula = equation_formulas[ode->equation];
    for (int part = 0; part < PARTS; part++)
        model.rate_factor[part] = ode_frozen_factor(ode, rate_of(part));
    model.scales_with_dt = false;
    model.runs_by_squaring = false;
    model.is_prediction = true;
    model.y0 = ode->y0;
    model.data = ode;
    return model;
}
