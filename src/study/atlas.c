#include "study/atlas.h"

#include "base/progress.h"

void atlas_scan(Pool *pool, struct atlas *atlas, bool drawn)
{
    progress_start((int64_t)atlas->count * atlas->layers->survey.window.ny);
    for (struct layer *layer = atlas->layers; layer < atlas->layers + atlas->count; layer++) {
        struct survey *survey = &layer->survey;
        if (survey->brush.painting == PAINT_OVER)
            survey->cells = atlas->layers->survey.cells;
        else if (drawn)
            survey->cells = POOL_NEW(pool, uint8_t, (size_t)survey->window.nx * survey->window.ny);
        layer->findings = survey_run(survey);
        findings_merge(&atlas->all, &layer->findings);
    }
}
