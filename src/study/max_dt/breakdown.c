#include "study/max_dt/breakdown.h"

#include "base/maximise.h"
#include "base/progress.h"
#include "engine/pairing/pairing.h"

enum {
    SPACINGS = 17
};

static struct limits_at limits_at(double place, const struct limit *largest, const struct limit *practical)
{
    return (struct limits_at){.place = place,
                              .dt = largest->dt,
                              .practical_dt = practical->dt,
                              .searched_to =
                                  isnan(practical->dt) ? largest->searched_to : practical->searched_to};
}

static stabmap_status limits_of_state(const struct rates *rates, const struct max_dt_answer *answer,
                                      int state, struct limits_at *found)
{
    const double least = answer->limit.dt;
    struct rates own = *rates;
    struct limit largest = answer->limit, practical;
    rates_take_states(&own, state, 1);
    if (!isfinite(least) || state != (int)answer->limit.at.of[PARAM_STATE]) {
        /* The steps below the least limit are known to hold. A few of them show whether a peak lies just past
         * it. */
        const struct domain domain = {.criterion = answer->criterion,
                                      .rates = &own,
                                      .dt_lo = isfinite(least) ? least / 2 : 0,
                                      .dt_hi = MAX_MAGNITUDE};
        TRY(max_dt_within(&domain, 0, &largest));
        TRY(max_dt_confirm(answer->criterion, &own, &largest));
    }
    TRY(practical_limit_find(answer->criterion, &own, 0, &largest, &practical));
    *found = limits_at(state, &largest, &practical);
    return STABMAP_OK;
}

stabmap_status find_limits_by_state(Pool *pool, const struct rates *rates, struct max_dt_answer *answer)
{
    answer->curves->limits =
        g_array_set_size(pool_array(pool, sizeof(struct limits_at)), (unsigned)rates->states);
    int failures = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : failures)
    for (int state = 0; state < rates->states; state++) {
        failures +=
            limits_of_state(rates, answer, state,
                            &g_array_index(answer->curves->limits, struct limits_at, state)) != STABMAP_OK;
        progress_add(PROGRESS_OF_A_SEARCH / rates->states);
    }
    return failures ? OUT_OF_MEMORY() : STABMAP_OK;
}

struct spacing_search {
    const struct criterion *criterion;
    struct rates rates;
    stabmap_status status;
};

static void take_dx(struct rates *rates, double dx)
{
    rates->lo.of[PARAM_DX] = rates->hi.of[PARAM_DX] = dx;
}

/* Minus the logarithm of the limit at dx = e^x, so that its maximum is the strictest limit. */
static double tightness(void *context, double x)
{
    struct spacing_search *search = context;
    struct limit limit = {.dt = NAN};
    take_dx(&search->rates, exp(x));
    if (!search->status)
        search->status = max_dt_find(search->criterion, &search->rates, 0, &limit);
    return -log(limit.dt);
}

/* Narrows the rates to the dx whose limit is least, given the limits at some. */
static stabmap_status take_strictest_dx(const struct criterion *criterion, const double dx[SPACINGS],
                                        const double dt[SPACINGS], struct rates *rates)
{
    struct spacing_search search = {.criterion = criterion, .rates = *rates};
    struct sample at[SPACINGS];
    int top = 0;
    for (int k = 0; k < SPACINGS; k++) {
        at[k] = (struct sample){.x = log(dx[k]), .value = -log(dt[k])};
        top = at[k].value > at[top].value ? k : top;
    }
    struct sample worst = at[top];
    for (int k = 1; k < SPACINGS - 1; k++)
        if (isfinite(at[k].value) && at[k].value > at[k - 1].value && at[k].value >= at[k + 1].value) {
            const struct sample peak =
                maximise(tightness, &search, at[k - 1], at[k], at[k + 1], 1e-4, worst.value);
            worst = peak.value > worst.value ? peak : worst;
        }
    take_dx(rates, worst.x == at[top].x ? dx[top] : exp(worst.x));
    return search.status;
}

stabmap_status find_limits_by_dx(Pool *pool, struct rates *rates, struct rates *practical_rates,
                                 struct max_dt_answer *answer)
{
    const struct criterion *criterion = answer->criterion, looser = practical_criterion(*criterion);
    const struct axis range = {
        .lo = rates->lo.of[PARAM_DX], .hi = rates->hi.of[PARAM_DX], .scale = SCALE_LOG, .threshold = 0};
    double dx[SPACINGS], largest_dt[SPACINGS], practical_dt[SPACINGS];
    answer->curves->limits = pool_array(pool, sizeof(struct limits_at));
    for (int k = 0; k < SPACINGS; k++) {
        struct limit largest, practical;
        dx[k] = axis_value(&range, k / (SPACINGS - 1.0));
        take_dx(rates, dx[k]);
        TRY(max_dt_find(criterion, rates, 0, &largest));
        TRY(practical_limit_find(criterion, rates, 0, &largest, &practical));
        const struct limits_at found = limits_at(dx[k], &largest, &practical);
        g_array_append_val(answer->curves->limits, found);
        largest_dt[k] = largest.dt;
        practical_dt[k] = practical.dt;
    }
    TRY(take_strictest_dx(criterion, dx, largest_dt, rates));
    return has_practical_limit(criterion) ? take_strictest_dx(&looser, dx, practical_dt, practical_rates)
                                          : STABMAP_OK;
}

stabmap_status find_paired_limits(Pool *pool, const struct rates *rates, struct max_dt_answer *answer)
{
    GArray *limits = curves_new(pool);
    answer->paired_dt = INFINITY;
    for (int state = 0; state < MAX(rates->states, 1); state++) {
        g_autoptr(Pool) own = pool_new();
        const struct pairing *pairing =
            pairing_new(own, answer->criterion, rates, (int)rates->lo.of[PARAM_STATE] + state);
        struct limit limit;
        if (!pairing)
            return OUT_OF_MEMORY();
        TRY(max_dt_find(&pairing->criterion, &pairing->rates, 0, &limit));
        curves_add(limits, state, limit.dt);
        answer->paired_dt = fmin(answer->paired_dt, limit.dt);
    }
    answer->curves->paired_limits = rates->states && !answer->curves->limits ? limits : NULL;
    return STABMAP_OK;
}
