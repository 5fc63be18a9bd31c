#include "engine/search/diagnosis.h"

/* An error of order up to 40 still has this share of its size at a step that is SOMEWHAT_SMALLER. */
#define STILL_GROWING 0.01

static bool is_set_by_margin(const struct criterion *criterion, struct point point)
{
    point.of[PARAM_DT] *= SOMEWHAT_SMALLER;
    const struct cells cells = cells_around(&point, 1);
    struct evaluation found = {0};
    criterion_evaluate(criterion, &cells, &found);
    return criterion_value(criterion, found.violation) - 1 >
           STILL_GROWING * (criterion->margin + CRITERION_ROUNDING);
}

static bool is_set_by_transient(const struct criterion *criterion, struct point point)
{
    point.of[PARAM_DT] *= 1 + 1e-6;
    return criterion->method.model->has_transients &&
           evaluate_at(&criterion->method, QUANTITY_TRANSIENT, &point) > MAX_TRANSIENT_GROWTH &&
           evaluate_at(&criterion->method, QUANTITY_GROWTH, &point) <= criterion_level(criterion);
}

struct diagnosis diagnose_limit(const struct criterion *criterion, const struct limit *limit)
{
    struct diagnosis found = {0};

    if (is_limited(limit) && bounds_growth(criterion)) {
        found.transient_limited = is_set_by_transient(criterion, limit->at);
        found.margin_limited = !found.transient_limited && is_set_by_margin(criterion, limit->at);
    }
    return found;
}
