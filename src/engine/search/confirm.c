#include "engine/search/confirm.h"

#include "base/threads.h"

/* An observed value is good to this share. */
#define OBSERVED_TO 1e-6

struct trial try_step(const struct criterion *criterion, struct point point, double dt)
{
    point.of[PARAM_DT] = dt;
    struct method method = criterion->method;
    method.budget = budget_to_confirm(&method);

    const struct cells cells = cells_around(&point, 1);
    struct trial trial = {.dt = dt, .allowed = criterion_allows(criterion, &point), .transient = NAN};
    if (!bounds_rho(criterion)) {
        evaluate(&method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, &trial.observed);
        if (method.model->has_transients)
            trial.transient = method.model->type->observed_transient(
                &method, &point,
                criterion->allows_fastest_wave ? trial.allowed / criterion_level(criterion) : 1);
        trial.fails = trial.observed > trial.allowed || trial.transient > MAX_TRANSIENT_GROWTH;
        trial.fails_clearly =
            trial.observed > trial.allowed * (1 + OBSERVED_TO) ||
            (isfinite(trial.observed) && trial.transient > MAX_TRANSIENT_GROWTH * (1 + OBSERVED_TO));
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
    /* A rate is that good only if it is from repeated squaring. */
    trial.fails_clearly =
        trial.fails && seen.rate_error > 0 && seen.rate - seen.rate_error > trial.allowed * (1 + OBSERVED_TO);
    return trial;
}

struct confirmation confirm_limit(const struct criterion *criterion, const struct point *point)
{
    struct confirmation result = {0};
    /* The failing stretch may be thin, so a step of 1% may jump over it. */
    for (int digits = 2; digits <= 5; digits++) {
        const double offset = pow(10, -digits);
        struct trial sides[2];
#pragma omp parallel for num_threads(team_size())
        for (int k = 0; k < 2; k++)
            sides[k] = try_step(criterion, *point, point->of[PARAM_DT] * (k == 0 ? 1 - offset : 1 + offset));
        const struct trial below = sides[0], above = sides[1];
        if (digits == 2 || below.fails || (below.holds && above.fails))
            result = (struct confirmation){
                .below = below, .above = above, .confirmed = below.holds && above.fails};
        if (!above.holds || below.fails)
            break;
    }
    return result;
}
