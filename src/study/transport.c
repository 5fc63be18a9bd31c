#include "study/transport.h"

enum {
    FACTOR,
    GROWTH,
    RESOLUTION = 300
};

static void quantity_at(const struct function *self, const double *x, const double *y, int y_stride,
                        int count, double *out)
{
    struct transport transport = *(const struct transport *)self->context;
    for (int i = 0; i < count; i++) {
        transport.courant = x[i];
        transport.lambda_dt = y[(ptrdiff_t)i * y_stride];
        out[i] = self->quantity == GROWTH ? transport_observed_growth(&transport)
                                          : transport_largest_factor(&transport);
    }
}

struct layers *transport_map(Pool *pool, const struct transport_request *request, const struct sink *sink)
{
    const struct features zero[2] = {{.count = 1}, {.count = 1}};
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    layers->levels = request->contours;
    for (int i = 0; i < request->count; i++) {
        const struct function factor = {
            .at = quantity_at, .context = &request->cases[i], .quantity = FACTOR, .observe_row = NULL};
        struct layer *layer = layers_add(layers, (struct raster){.window = request->window,
                                                                 .analytic = factor,
                                                                 .observed = {.at = quantity_at,
                                                                              .context = &request->cases[i],
                                                                              .quantity = GROWTH,
                                                                              .observe_row = NULL},
                                                                 .comparison = COMPARE_GROWTH,
                                                                 .band = request->band,
                                                                 .classifier = request->classifier,
                                                                 .sink = sink,
                                                                 .place = i});
        if (!request->drawn && !request->outlined)
            continue;
        double levels[MAX_LEVELS] = {NEUTRAL_GROWTH};
        const GArray *curves[MAX_LEVELS] = {NULL};
        memcpy(levels + 1, request->contours.at, sizeof request->contours.at);
        function_contours(pool,
                          (struct tracing){.function = &factor,
                                           .window = &request->window,
                                           .features = zero,
                                           .resolution = RESOLUTION,
                                           .levels = levels,
                                           .count = 1 + request->contours.count},
                          curves);
        layer->boundary = curves[0];
        memcpy(layer->contours, curves + 1, sizeof layer->contours);
    }
    layers_scan(pool, layers, request->drawn);
    return layers;
}

struct transport_line *transport_lines(Pool *pool, const struct transport_request *request)
{
    struct transport_line *lines = POOL_NEW(pool, struct transport_line, request->count);
    for (int i = 0; i < request->count; i++) {
        struct transport one = request->cases[i];
        struct transport_line *line = &lines[i];
        line->count = request->courant_varies || request->lambda_varies ? TRANSPORT_SAMPLES : 1;
        for (int k = 0; k < line->count; k++) {
            if (request->courant_varies)
                one.courant = axis_value(&request->window.x, k / (TRANSPORT_SAMPLES - 1.0));
            if (request->lambda_varies)
                one.lambda_dt = axis_value(&request->window.y, k / (TRANSPORT_SAMPLES - 1.0));
            line->at[k] = (struct cell_report){.x = one.courant,
                                               .y = one.lambda_dt,
                                               .analytic = transport_largest_factor(&one),
                                               .observed = transport_observed_growth(&one),
                                               .badness = 0};
            tally_add(&line->counts.tally, COMPARE_GROWTH, request->band, line->at[k]);
            line->counts.analytic_good += line->at[k].analytic < NEUTRAL_GROWTH;
        }
    }
    return lines;
}
