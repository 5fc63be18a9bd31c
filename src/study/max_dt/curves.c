#include "study/max_dt/curves.h"

#include "base/maximise.h"
#include "base/progress.h"
#include "base/sort.h"
#include "engine/pairing/pairing.h"

enum {
    CURVE_SAMPLES = 400,
    MIN_CURVE_SAMPLES = 30,
    LONG_LIST = 20000, /* rows, past which a curve has an eighth of those samples */
    SPACINGS = 17
};

/* The microseconds that the curve of an expensive model may take. */
#define SPENT_ON_A_CURVE 1e6

static struct axis span_of(const struct max_dt_result *result)
{
    double lo = INFINITY, hi = 0;
    for (int i = 0; i < result->count; i++) {
        const double dt = result->answers[i].limit.dt;
        if (dt > 0 && isfinite(dt)) {
            lo = fmin(lo, dt);
            hi = fmax(hi, dt);
        }
    }
    if (hi > 0)
        return axis_of_decades(lo / 20, hi * 3);
    const struct limit *limit = &result->answers->limit;
    const double end = limit->searched_to * (limit->cut_short ? 1 : 1e-6);
    return axis_of_decades(end * 1e-8, end);
}

static int samples_for(const struct criterion *criterion, const struct rates *rates)
{
    if (!criterion->method.model->is_expensive)
        return rates_rows(rates) > LONG_LIST ? CURVE_SAMPLES / 8 : CURVE_SAMPLES;
    const double cost = point_cost(&criterion->method, &rates->lo) * (double)rates_rows(rates);
    return (int)CLAMP(SPENT_ON_A_CURVE / cost / (rates_ranges(rates) ? 100 : 1), MIN_CURVE_SAMPLES,
                      CURVE_SAMPLES);
}

static stabmap_status trace_worst(const struct criterion *criterion, const struct rates *rates,
                                  const struct axis *span, const struct limit *limit, GArray *curve)
{
    const bool limited = limit && is_limited(limit);
    int count = samples_for(criterion, rates), failures = 0;
    double dt[CURVE_SAMPLES + 1];
    struct worst worst[CURVE_SAMPLES + 1];
    for (int k = 0; k < count; k++)
        dt[k] = axis_value(span, k / (count - 1.0));
    dt[count] = limited ? limit->dt : span->lo;
    count = sort_distinct(dt, count + 1);
    const struct candidate limiting =
        limited ? (struct candidate){.violation = 0, .row = limit->row, .point = limit->at}
                : (struct candidate){0};
#pragma omp parallel for schedule(dynamic) reduction(+ : failures)
    for (int k = 0; k < count; k++)
        failures += worst_at(criterion, rates, dt[k], REPRESENTATIVE_ROWS, limited ? &limiting : NULL,
                             &worst[k]) != STABMAP_OK;
    for (int k = 0; k < count && !failures; k++)
        curves_add(curve, dt[k], worst[k].value);
    return failures ? OUT_OF_MEMORY() : STABMAP_OK;
}

/* At the limiting point, and closely around the limit, since it rises so steeply there. */
static void trace_transient(const struct max_dt_answer *answer)
{
    enum {
        SAMPLES = 41
    };
    double dt[SAMPLES], growth[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        dt[k] = answer->limit.dt * (0.9 + 0.2 * k / (SAMPLES - 1));
    struct cells cells = cells_around(&answer->limit.at, SAMPLES);
    cells_vary(&cells, PARAM_DT, dt);
    evaluate(&answer->criterion->method, QUANTITY_TRANSIENT, &cells, growth);
    for (int k = 0; k < SAMPLES; k++)
        curves_add(answer->transient_curve, dt[k], growth[k]);
}

stabmap_status trace_curves(Pool *pool, const struct max_dt_request *request, struct max_dt_result *result)
{
    result->span = span_of(result);
    for (struct max_dt_answer *answer = result->answers; answer < result->answers + result->count; answer++) {
        struct criterion criterion = *answer->criterion;
        struct rates rates = request->rates;
        criterion.ignores_transient = true;
        if (rates_vary(&rates, PARAM_DX) && isfinite(answer->limit.dt))
            rates.lo.of[PARAM_DX] = answer->limit.at.of[PARAM_DX];
        rates.hi.of[PARAM_DX] = rates.lo.of[PARAM_DX];
        answer->curve = curves_new(pool);
        TRY(trace_worst(&criterion, &rates, &result->span, &answer->limit, answer->curve));
        if (answer->diagnosis.transient_limited) {
            answer->transient_curve = curves_new(pool);
            trace_transient(answer);
        }
        if (request->with_pairing && !rates.states) {
            const struct pairing *pairing =
                pairing_new(pool, &criterion, &rates, (int)rates.lo.of[PARAM_STATE]);
            answer->paired_curve = curves_new(pool);
            TRY(pairing ? trace_worst(&pairing->criterion, &pairing->rates, &result->span, NULL,
                                      answer->paired_curve)
                        : OUT_OF_MEMORY());
        }
        progress_add(PROGRESS_OF_A_SEARCH);
    }
    return STABMAP_OK;
}

stabmap_status trace_states(Pool *pool, const struct rates *rates, struct max_dt_answer *answer)
{
    const int groups = MIN(rates->states, MAX_STATE_GROUPS);
    const double least = answer->limit.dt, limiting = answer->limit.at.of[PARAM_STATE];
    double found[MAX_STATE_GROUPS];
    int failures = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : failures)
    for (int k = 0; k < groups; k++) {
        const int first = k * rates->states / groups, end = (k + 1) * rates->states / groups;
        struct rates own = *rates;
        struct limit limit = answer->limit;
        rates_take_states(&own, first, end - first);
        if (least > 0 && isfinite(least) && !(limiting >= first && limiting < end))
            failures += max_dt_within(&(struct domain){.criterion = answer->criterion,
                                                       .rates = &own,
                                                       .dt_lo = least,
                                                       .dt_hi = LIMIT_REACH * least},
                                      0, &limit) != STABMAP_OK;
        found[k] = limit.dt;
    }
    answer->limits = curves_new(pool);
    for (int k = 0; k < groups; k++) {
        const int first = k * rates->states / groups;
        curves_add(answer->limits, first, found[k]);
    }
    return failures ? OUT_OF_MEMORY() : STABMAP_OK;
}

struct spacing_search {
    const struct criterion *criterion;
    struct rates rates;
    stabmap_status status;
};

/* Minus the logarithm of the largest step at dx = e^x, so that its maximum is the strictest limit. */
static double tightness(void *context, double x)
{
    struct spacing_search *search = context;
    struct limit limit = {.dt = NAN};
    search->rates.lo.of[PARAM_DX] = search->rates.hi.of[PARAM_DX] = exp(x);
    if (!search->status)
        search->status = max_dt_find(search->criterion, &search->rates, 0, &limit);
    return -log(limit.dt);
}

stabmap_status trace_spacings(Pool *pool, struct rates *rates, struct max_dt_answer *answer)
{
    const struct axis range = {
        .lo = rates->lo.of[PARAM_DX], .hi = rates->hi.of[PARAM_DX], .scale = SCALE_LOG, .threshold = 0};
    struct spacing_search search = {.criterion = answer->criterion, .rates = *rates};
    struct sample at[SPACINGS];
    int top = 0;
    answer->limits = curves_new(pool);
    for (int k = 0; k < SPACINGS; k++) {
        const double dx = axis_value(&range, k / (SPACINGS - 1.0));
        at[k] = (struct sample){log(dx), tightness(&search, log(dx))};
        curves_add(answer->limits, dx, exp(-at[k].value));
        top = at[k].value > at[top].value ? k : top;
    }
    struct sample worst = at[top];
    for (int k = 1; k < SPACINGS - 1; k++)
        if (isfinite(at[k].value) && at[k].value > at[k - 1].value && at[k].value >= at[k + 1].value) {
            const struct sample peak =
                maximise(tightness, &search, at[k - 1], at[k], at[k + 1], 1e-4, worst.value);
            worst = peak.value > worst.value ? peak : worst;
        }
    rates->lo.of[PARAM_DX] = rates->hi.of[PARAM_DX] =
        worst.x == at[top].x ? curves_at(answer->limits, (unsigned)top).x : exp(worst.x);
    return search.status;
}

stabmap_status find_paired_limits(Pool *pool, const struct rates *rates, struct max_dt_answer *answer)
{
    const int states = MAX(rates->states, 1), groups = MIN(states, MAX_STATE_GROUPS);
    GArray *limits = curves_new(pool);
    answer->paired_dt = INFINITY;
    for (int k = 0; k < groups; k++) {
        const int first = k * states / groups;
        double least = INFINITY;
        for (int state = first; state < (k + 1) * states / groups; state++) {
            g_autoptr(Pool) own = pool_new();
            const struct pairing *pairing =
                pairing_new(own, answer->criterion, rates, (int)rates->lo.of[PARAM_STATE] + state);
            struct limit limit;
            if (!pairing)
                return OUT_OF_MEMORY();
            TRY(max_dt_find(&pairing->criterion, &pairing->rates, 0, &limit));
            least = fmin(least, limit.dt);
        }
        curves_add(limits, first, least);
        answer->paired_dt = fmin(answer->paired_dt, least);
    }
    answer->paired_limits = rates->states && !answer->limits ? limits : NULL;
    return STABMAP_OK;
}
