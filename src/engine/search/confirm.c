#include "engine/search/confirm.h"

#include "base/threads.h"

/* An observed value is good to this share. */
#define OBSERVED_TO 1e-6

enum {
    SIDES = 2 /* of a limit */
};

static struct trial trial_of_growth(const struct criterion *criterion, const struct method *method,
                                    const struct point *point)
{
    struct trial trial = {.dt = point->of[PARAM_DT],
                          .observed = evaluate_at(method, QUANTITY_OBSERVED_AMPLIFICATION, point),
                          .allowed = criterion_allows(criterion, point),
                          .transient = NAN};
    const double excused_growth =
        model_has(method->model, PARAM_WAVENUMBER) ? trial.allowed / criterion_level(criterion) : 1;
    if (method->model->has_transients)
        trial.transient = method->model->type->observed_transient(method, point, excused_growth);
    trial.fails = trial.observed > trial.allowed || trial.transient > MAX_TRANSIENT_GROWTH;
    trial.fails_clearly =
        trial.observed > trial.allowed * (1 + OBSERVED_TO) ||
        (isfinite(trial.observed) && trial.transient > MAX_TRANSIENT_GROWTH * (1 + OBSERVED_TO));
    trial.holds = trial.observed <= trial.allowed && !trial.fails;
    return trial;
}

static struct trial trial_of_rho(const struct criterion *criterion, const struct point *point,
                                 struct observation seen)
{
    struct trial trial = {.dt = point->of[PARAM_DT],
                          .observed = seen.rate,
                          .allowed = criterion_allows(criterion, point),
                          .transient = NAN,
                          .seen = seen,
                          .verdict = verdict_names[seen.verdict]};
    trial.holds = seen.verdict == STABMAP_CONVERGES && (trial.allowed == 1 || !(seen.rate >= trial.allowed));
    trial.fails = !trial.holds && seen.verdict != STABMAP_UNDECIDED;
    /* A rate is that good only if it is from repeated squaring. */
    trial.fails_clearly =
        trial.fails && seen.rate_error > 0 && seen.rate - seen.rate_error > trial.allowed * (1 + OBSERVED_TO);
    return trial;
}

/* Up to SIDES points. Sweeps near rho = 1 take long, so they share the lanes of one run. */
static void try_points(const struct criterion *criterion, const struct point *points, int count,
                       struct trial *trials)
{
    struct method method = criterion->method;
    method.budget = budget_to_confirm(&method);
    if (bounds_rho(criterion)) {
        const struct cells cells = cells_of_points(points, count);
        struct observation seen[SIDES];
        observe(&method, DETAIL_RATE, &cells, seen);
        for (int k = 0; k < count; k++)
            trials[k] = trial_of_rho(criterion, &points[k], seen[k]);
        return;
    }
#pragma omp parallel for num_threads(team_size()) if (count > 1 && method.model->is_expensive)
    for (int k = 0; k < count; k++)
        trials[k] = trial_of_growth(criterion, &method, &points[k]);
}

struct trial try_step(const struct criterion *criterion, struct point point, double dt)
{
    struct trial trial;
    point.of[PARAM_DT] = dt;
    try_points(criterion, &point, 1, &trial);
    return trial;
}

struct confirmation confirm_limit(const struct criterion *criterion, const struct point *point)
{
    struct confirmation result = {0};
    /* The failing stretch may be thin, so a step of 1% may jump over it. */
    for (int digits = 2; digits <= 5; digits++) {
        const double offset = pow(10, -digits);
        struct point points[SIDES] = {*point, *point};
        struct trial sides[SIDES];
        points[0].of[PARAM_DT] *= 1 - offset;
        points[1].of[PARAM_DT] *= 1 + offset;
        try_points(criterion, points, SIDES, sides);
        const struct trial below = sides[0], above = sides[1];
        if (digits == 2 || below.fails || (below.holds && above.fails))
            result = (struct confirmation){
                .below = below, .above = above, .confirmed = below.holds && above.fails};
        if (!above.holds || below.fails)
            break;
    }
    return result;
}
