#include "search/confirm.h"

#include "model/system.h"

static struct trial try_step(const struct criterion *criterion, struct point point, double dt)
{
    point.of[PARAM_DT] = dt;
    struct method method = criterion->method;
    if (!method.model->system)
        method.budget.max_sweeps = MAX_SWEEPS; /* which also lengthens the window of the rate */

    const struct cells cells = cells_around(&point, 1);
    struct trial trial = {.dt = dt, .allowed = criterion_allows(criterion, &point), .transient = NAN};
    if (!bounds_rho(criterion)) {
        evaluate(&method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, &trial.observed);
        if (method.model->system)
            trial.transient = observed_transient_growth(&method, &point);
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

struct confirmation confirm_limit(const struct criterion *criterion, const struct limit *limit)
{
    struct confirmation result = {0};
    /* The failing stretch may be thin, so a step of 1% may jump over it. */
    for (int digits = 2; digits <= 5; digits++) {
        const double offset = pow(10, -digits);
        const struct trial below = try_step(criterion, limit->at, limit->dt * (1 - offset));
        const struct trial above = try_step(criterion, limit->at, limit->dt * (1 + offset));
        if (digits == 2 || (below.holds && above.fails))
            result = (struct confirmation){below, above, below.holds && above.fails};
        if (!above.holds)
            break;
    }
    return result;
}
