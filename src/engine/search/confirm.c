#include "engine/search/confirm.h"

static struct trial try_step(const struct criterion *criterion, struct point point, double dt)
{
    point.of[PARAM_DT] = dt;
    struct method method = criterion->method;
    method.budget = budget_to_confirm(&method);

    const struct cells cells = cells_around(&point, 1);
    struct trial trial = {.dt = dt, .allowed = criterion_allows(criterion, &point), .transient = NAN};
    if (!bounds_rho(criterion)) {
        evaluate(&method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, &trial.observed);
        if (method.model->has_transients)
            trial.transient = method.model->type->observed_transient(&method, &point);
        trial.fails = trial.observed > trial.allowed || trial.transient > MAX_TRANSIENT_GROWTH;
        trial.holds = trial.observed <= trial.allowed && !trial.fails;
        return trial;
    }
    struct observation seen;
    observe(&method, DETAIL_RATE, &cells, &seen);
    trial.seen = seen;
    trial.observed = seen.rate;
    trial.verdict = verdict_names[seen.verdict];
    trial.holds = seen.verdict == STABMAP_CONVERGES && (trial.allowed == 1 || !(seen.rate >= trial.allowed));
    trial.fails = !trial.holds && seen.verdict != STABMAP_UNDECIDED;
    return trial;
}

static struct confirmation confirm_limit(const struct criterion *criterion, const struct limit *limit)
{
    struct confirmation result = {0};
    /* The failing stretch may be thin, so a step of 1% may jump over it. */
    for (int digits = 2; digits <= 5; digits++) {
        const double offset = pow(10, -digits);
        const struct trial below = try_step(criterion, limit->at, limit->dt * (1 - offset));
        const struct trial above = try_step(criterion, limit->at, limit->dt * (1 + offset));
        if (digits == 2 || (below.holds && above.fails))
            result = (struct confirmation){
                .below = below, .above = above, .confirmed = below.holds && above.fails};
        if (!above.holds)
            break;
    }
    return result;
}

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
    if (!is_limited(limit))
        return found;
    found.confirmation = confirm_limit(criterion, limit);
    if (bounds_growth(criterion)) {
        found.transient_limited = is_set_by_transient(criterion, limit->at);
        found.margin_limited = !found.transient_limited && is_set_by_margin(criterion, limit->at);
    }
    return found;
}
