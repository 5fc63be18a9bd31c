#include "model/frozen.h"

enum {
    CHUNK = 8 * BATCH
};

static void evaluate_frozen(const struct method *method, enum quantity quantity, const struct cells *cells,
                            double *out)
{
    for (int first = 0; first < cells->count; first += CHUNK) {
        const struct cells part = cells_part(cells, first, CHUNK);
        struct point frozen[CHUNK];
        for (int p = 0; p < RATE_PARAMETERS; p++) {
            const double factor = ode_frozen_factor(method->model->ode, p);
            for (int i = 0; i < part.count; i++)
                frozen[i].of[p] = factor * cell_value(&part, p, i);
        }
        const struct cells chunk = cells_of_points(frozen, part.count);
        evaluate_rates(method, quantity, &chunk, out + first);
    }
}

static void observe_ode(const struct method *method, enum detail detail, const struct cells *cells,
                        struct observation *out)
{
    (void)detail;
    ode_observe(method->model->ode, method, method->in_bulk, cells, out);
}

static double cost(const struct method *method, const struct point *point)
{
    return scalar_model.type->cost(method, point);
}

struct model frozen_model(const struct ode *ode)
{
    static const struct model_type type = {.evaluate = evaluate_frozen, .observe = observe_ode, .cost = cost};
    struct model model = scalar_model;
    model.type = &type;
    model.name = equation_names[ode->equation];
    model.formula = equation_formulas[ode->equation];
    for (int part = 0; part < PARTS; part++)
        model.rate_factor[part] = ode_frozen_factor(ode, rate_of(part));
    model.scales_with_dt = false;
    model.ode = ode;
    return model;
}
