#include "study/pde.h"

#include "base/progress.h"

enum {
    REGION_CELLS = 400,
    MESH_RESOLUTION = 40 /* of the predicted boundary, which is smooth, and expensive at each point */
};

struct pde_run *pde_runs(Pool *pool, const struct pde_request *request)
{
    const struct pde *pde = &request->pde;
    const int count = request->count;
    struct pde_run *runs = POOL_NEW(pool, struct pde_run, count);
    for (int i = 0; i < count; i++) {
        runs[i].changes = POOL_NEW(pool, double, request->methods[i].budget.max_sweeps);
        runs[i].profile = request->t_end > 0 ? POOL_NEW(pool, double, pde->intervals + 1) : NULL;
    }
    progress_start((int64_t)2 * count);
#pragma omp parallel for schedule(dynamic)
    for (int task = 0; task < 2 * count; task++) {
        const struct method *method = &request->methods[task % count];
        struct pde_run *run = &runs[task % count];
        if (task >= count && !method_iterates(method)) {
            run->first.rate = run->predicted = NAN;
        } else if (task >= count) {
            run->first = pde_first_step(pde, method, pde_is_mild(pde), run->changes);
            run->predicted = pde_predicted_rho(pde, pde->intervals, method);
        } else if (run->profile) {
            run->front = pde_advance(pde, method, request->t_end, run->profile);
            run->front_error = pde_front_error(pde, &run->front, run->profile);
        }
        progress_add(1);
    }
    return runs;
}

struct layers *pde_regions(Pool *pool, const struct pde_request *request)
{
    struct point lo, hi;
    pde_spectrum_box(&request->pde, &lo, &hi);
    const double dt = request->pde.dt, wide = fmax(-1.4 * lo.of[PARAM_D], 1 / dt),
                 tall = fmax(2.5 * fmax(-lo.of[PARAM_R], hi.of[PARAM_R]), 0.1 / dt);
    const struct window window = {.x = {.lo = -wide, .hi = 0.1 * wide},
                                  .y = {.lo = -tall, .hi = tall},
                                  .nx = REGION_CELLS,
                                  .ny = REGION_CELLS};
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    struct plane *plane = POOL_NEW(pool, struct plane, request->count);
    for (int i = 0; i < request->count; i++, plane++) {
        *plane = (struct plane){
            .method = request->methods[i], .fixed = {{[PARAM_DT] = dt}}, .x = PARAM_D, .y = PARAM_R};
        struct layer *layer = layers_add(
            layers, (struct raster){
                        .window = window,
                        .analytic = plane_function(plane, QUANTITY_RHO),
                        .classifier = {.classification = CLASSIFY_RAMP,
                                       .bar = {.lo = 0.1, .hi = 10, .scale = SCALE_LOG, .threshold = 0}}});
        layer->plane = plane;
        layer->boundary = plane_contour(pool, plane, &window, QUANTITY_RHO, 1);
        layer->poles = plane_poles(pool, plane, &window);
    }
    layers_scan(pool, layers, true);
    return layers;
}

struct mesh_case {
    struct pde pde;
    const struct method *method;
};

static void predicted_at(const struct function *self, const double *x, const double *y, int y_stride,
                         int count, double *out)
{
    struct mesh_case one = *(const struct mesh_case *)self->context;
    for (int i = 0; i < count; i++) {
        one.pde.dt = y[(ptrdiff_t)i * y_stride];
        out[i] = pde_predicted_rho(&one.pde, x[i], one.method);
    }
}

static void observe_row(const struct function *self, const double *x, double y, int count,
                        struct observation *out)
{
    struct mesh_case one = *(const struct mesh_case *)self->context;
    one.pde.dt = y;
    for (int i = 0; i < count; i++) {
        one.pde.intervals = (int)lround(x[i]);
        out[i] = pde_first_step(&one.pde, one.method, true, NULL);
    }
}

struct layers *pde_map(Pool *pool, const struct pde_request *request, const struct sink *sink)
{
    struct layers *layers = POOL_NEW(pool, struct layers, 1);
    struct mesh_case *one = POOL_NEW(pool, struct mesh_case, request->count);
    for (int i = 0; i < request->count; i++, one++) {
        *one = (struct mesh_case){request->pde, &request->methods[i]};
        struct layer *layer =
            layers_add(layers, (struct raster){.window = request->window,
                                               .analytic = {.at = predicted_at,
                                                            .context = one,
                                                            .quantity = QUANTITY_RHO,
                                                            .observe_row = NULL},
                                               .observed = {.at = NULL,
                                                            .context = one,
                                                            .quantity = QUANTITY_VERDICT,
                                                            .observe_row = observe_row},
                                               .observed_is_value = true,
                                               .classifier.classification = CLASSIFY_PREDICTION,
                                               .sink = sink,
                                               .place = i});
        if (request->drawn)
            function_contours(pool,
                              (struct tracing){.function = &layer->raster.analytic,
                                               .window = &request->window,
                                               .resolution = MESH_RESOLUTION,
                                               .levels = (const double[]){1},
                                               .count = 1},
                              &layer->boundary);
    }
    layers_scan(pool, layers, request->drawn);
    return layers;
}
