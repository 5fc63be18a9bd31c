#include "engine/search/diagnosis.h"

/* An error of order up to 40 still has this share of its size at a step that is SOMEWHAT_SMALLER. */
#define STILL_GROWING 0.01

/* A limit within this share of that of advection alone is the Courant limit. */
#define NEAR_COURANT_LIMIT 0.05

static bool is_set_by_margin(const struct criterion *criterion, struct point point)
{
    point.of[PARAM_DT] *= SOMEWHAT_SMALLER;
    const struct cells cells = cells_around(&point, 1);
    struct evaluation found = {0};
    criterion_evaluate(criterion, &cells, &found);
    return criterion_value(criterion, found.violation) - 1 >
           STILL_GROWING * (criterion->margin + CRITERION_ROUNDING);
}

static bool is_set_by_transient(struct criterion criterion, struct point point)
{
    const struct cells cells = cells_around(&point, 1);
    const struct request transient = criterion_transient_request(&criterion);
    struct evaluation of_modes = {0};
    point.of[PARAM_DT] *= 1 + 1e-6;
    if (!criterion.method.model->has_transients ||
        !(evaluate_request_at(&criterion.method, &transient, &point) > MAX_TRANSIENT_GROWTH))
        return false;
    criterion.ignores_transient = true;
    criterion_evaluate(&criterion, &cells, &of_modes);
    return of_modes.status == EVALUATION_HOLDS;
}

/* Whether advection alone holds at every wave a little below the limit, and fails at this one a little above.
 */
static bool is_set_by_advection(const struct criterion *criterion, const struct point *point)
{
    const struct method *method = &criterion->method;
    const struct request request = criterion_request(criterion);
    struct point below = *point, above = *point;
    below.of[PARAM_DT] *= 1 - NEAR_COURANT_LIMIT;
    below.of[PARAM_WAVENUMBER] = THE_WORST;
    above.of[PARAM_DT] *= 1 + NEAR_COURANT_LIMIT;
    return model_has(method->model, PARAM_WAVENUMBER) && point->of[PARAM_VELOCITY] > 0 &&
           criterion_violation_of(criterion, method->model->type->advection_alone(method, &request, &above)) >
               0 &&
           criterion_violation_of(criterion,
                                  method->model->type->advection_alone(method, &request, &below)) <= 0;
}

static void find_carriers(const struct criterion *criterion, const struct point *point,
                          struct diagnosis *found)
{
    const struct model *model = criterion->method.model;
    const struct request request = criterion_request(criterion);
    double shares[MAX_VARIABLES];
    if (!model->type->share_mode || !model->type->share_mode(&criterion->method, &request, point, shares))
        return;
    double sum = 0;
    while (sum < MOST_OF_A_MODE && found->carrier_count < MAX_CARRIERS) {
        int largest = 0;
        for (int i = 1; i < model->variables; i++)
            largest = shares[i] > shares[largest] ? i : largest;
        found->carriers[found->carrier_count++] =
            (struct carrier){.variable = largest, .share = shares[largest]};
        sum += shares[largest];
        shares[largest] = 0;
    }
}

struct diagnosis diagnose_limit(const struct criterion *criterion, const struct limit *limit)
{
    struct diagnosis found = {0};
    if (!is_limited(limit))
        return found;
    found.transient_limited = bounds_growth(criterion) && is_set_by_transient(*criterion, limit->at);
    if (found.transient_limited)
        return found;
    found.margin_limited = bounds_growth(criterion) && is_set_by_margin(criterion, limit->at);
    found.courant_limited = is_set_by_advection(criterion, &limit->at);
    find_carriers(criterion, &limit->at, &found);
    return found;
}
