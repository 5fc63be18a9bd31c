#include "engine/search/practical.h"

#include "base/progress.h"
#include "engine/search/dt_search.h"

/* Two searches that end at the same crossing agree to this share. */
#define SAME_CROSSING 1e-7

/* A step that fails the looser criterion fails the stricter one. */
static stabmap_status lower_largest(const struct criterion *criterion, const struct rates *rates,
                                    const struct limit *practical, struct limit *largest)
{
    const struct crossing crossing = crossing_below(criterion, &practical->at, 0);
    largest->at = practical->at;
    largest->row = practical->row;
    largest->dt = largest->at.of[PARAM_DT] = fmin(crossing.dt, practical->dt);
    criterion_locate(criterion, &largest->at);
    return max_dt_confirm(criterion, rates, largest);
}

stabmap_status practical_limit_find(const struct criterion *criterion, const struct rates *rates,
                                    int64_t progress, struct limit *largest, struct limit *practical)
{
    const struct criterion looser = practical_criterion(*criterion);
    if (!has_practical_limit(criterion) || isinf(largest->dt)) {
        *practical = has_practical_limit(criterion) ? *largest : (struct limit){.dt = NAN};
        progress_add(progress);
        return STABMAP_OK;
    }
    /* The steps below the largest are known to hold. A few of them show whether a peak lies just past it. */
    TRY(max_dt_within(
        &(struct domain){
            .criterion = &looser, .rates = rates, .dt_lo = largest->dt / 2, .dt_hi = MAX_MAGNITUDE},
        progress, practical));
    if (practical->dt == largest->dt / 2) /* which fails already */
        TRY(max_dt_find(&looser, rates, 0, practical));
    else
        TRY(max_dt_confirm(&looser, rates, practical));
    if (practical->dt < largest->dt * (1 - SAME_CROSSING))
        return lower_largest(criterion, rates, practical, largest);
    if (practical->dt < largest->dt * (1 + SAME_CROSSING))
        practical->dt = practical->at.of[PARAM_DT] = largest->dt;
    return STABMAP_OK;
}
