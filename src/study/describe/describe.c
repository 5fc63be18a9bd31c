#include "study/describe/describe.h"

#include "base/progress.h"

enum {
    CELLS = 240
};

stabmap_status describe_run(const struct describe_request *request, struct description *all)
{
    progress_start(request->count);
    for (int i = 0; i < request->count; i++) {
        TRY(describe_method(&request->methods[i], request->margin, &all[i]));
        progress_add(1);
    }
    return STABMAP_OK;
}

/* Two factors that agree at a few arbitrary complex points are the same function. */
static bool treats_implicit_parts_alike(const struct method *method)
{
    static const double probes[][2] = {{-0.7, 0.4}, {-13, 5}, {0.3, 2.9}};
    bool alike = true;
    for (int k = 0; k < COUNT(probes); k++) {
        const struct point d = {{[PARAM_DT] = 1, [PARAM_D] = probes[k][0], [PARAM_D_IM] = probes[k][1]}},
                           r = {{[PARAM_DT] = 1, [PARAM_R] = probes[k][0], [PARAM_R_IM] = probes[k][1]}};
        const double of_d = evaluate_at(method, QUANTITY_AMPLIFICATION, &d);
        alike &= fabs(evaluate_at(method, QUANTITY_AMPLIFICATION, &r) - of_d) <= 1e-10 * of_d;
    }
    return alike;
}

struct layers *describe_layers(Pool *pool, const struct describe_request *request,
                               const struct description *all)
{
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    double reach = 2;
    int first = ADVECTION, last = DIFFUSION;
    for (int i = 0; i < request->count; i++) {
        const double longer = fmax(all[i].real_interval, all[i].imaginary_interval);
        reach = fmax(reach, isfinite(longer) ? fmin(longer, 50) : 10);
        first = MAX(first, (int)first_part(&request->methods[i].scheme->tableau));
        last = treats_implicit_parts_alike(&request->methods[i]) ? last : REACTION;
    }
    const int parts = last - first + 1;
    reach = ceil(1.2 * reach);
    for (int k = 0; k < request->count * parts; k++) {
        const enum part part = first + k % parts;
        const double half = part == ADVECTION || isnan(all[k / parts].angle[part]) ? reach : 20;
        const double middle = half == reach ? -floor(half / 3) : 5;
        const struct window window = {.x = {.lo = middle - half, .hi = middle + half},
                                      .y = {.lo = -half, .hi = half},
                                      .nx = CELLS,
                                      .ny = CELLS};
        struct plane *plane = POOL_NEW(pool, struct plane, 1);
        *plane = (struct plane){.method = request->methods[k / parts],
                                .fixed = {{[PARAM_DT] = 1}},
                                .x = rate_of(part),
                                .y = rate_of(part) + 1};
        struct layer *layer =
            layers_add(layers, (struct raster){.window = window,
                                               .analytic = plane_function(plane, QUANTITY_AMPLIFICATION),
                                               .comparison = COMPARE_GROWTH,
                                               .classifier.classification = CLASSIFY_BELOW_ONE});
        layer->plane = plane;
        layer->boundary = plane_contour(pool, plane, &window, QUANTITY_AMPLIFICATION, NEUTRAL_GROWTH);
    }
    layers_scan(pool, layers, true);
    return layers;
}
