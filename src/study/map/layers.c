#include "study/map/layers.h"

#include "base/progress.h"

void layers_scan(Pool *pool, struct layers *layers, bool drawn)
{
    progress_start((int64_t)layers->count * layers->at->raster.window.ny);
    for (struct layer *layer = layers->at; layer < layers->at + layers->count; layer++) {
        struct raster *raster = &layer->raster;
        if (raster->classifier.classification == CLASSIFY_OVER)
            raster->cells = layers->at->raster.cells;
        else if (drawn)
            raster->cells = POOL_NEW(pool, uint8_t, (size_t)raster->window.nx * raster->window.ny);
        if (!raster_scan(raster, &layer->counts))
            g_error("no memory to scan in");
        counts_merge(&layers->all, &layer->counts);
    }
}
