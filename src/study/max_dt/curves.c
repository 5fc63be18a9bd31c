#include "study/max_dt/curves.h"

#include "base/progress.h"
#include "base/sort.h"
#include "engine/pairing/pairing.h"

enum {
    CURVE_SAMPLES = 400,
    MIN_CURVE_SAMPLES = 30,
    LONG_LIST = 20000 /* rows, past which a curve has an eighth of those samples */
};

/* The microseconds that the curve of an expensive model may take. */
#define SPENT_ON_A_CURVE 1e6

static struct axis span_of(const struct max_dt_result *result)
{
    double lo = INFINITY, hi = 0;
    for (int i = 0; i < result->count; i++) {
        const struct max_dt_answer *answer = &result->answers[i];
        if (is_limited(&answer->limit)) {
            lo = fmin(lo, answer->limit.dt);
            hi = fmax(hi, is_limited(&answer->practical) ? answer->practical.dt : answer->limit.dt);
        }
    }
    if (hi > 0)
        return (struct axis){.lo = lo / 4, .hi = hi * 2.5, .scale = SCALE_LOG, .threshold = 0};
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

/* At the limiting point, over the steps from just below the least such limit to just above the largest. It
 * rises so steeply that half of the samples lie close to the answer's own. */
static void trace_transient(const struct max_dt_result *result, const struct max_dt_answer *answer)
{
    enum {
        SAMPLES = 31
    };
    double dt[2 * SAMPLES], growth[2 * SAMPLES], lo = INFINITY, hi = 0;
    for (const struct max_dt_answer *one = result->answers; one < result->answers + result->count; one++)
        if (one->diagnosis.transient_limited) {
            lo = fmin(lo, 0.9 * one->limit.dt);
            hi = fmax(hi, 1.1 * one->limit.dt);
        }
    for (int k = 0; k < SAMPLES; k++) {
        dt[k] = lo + (hi - lo) * k / (SAMPLES - 1);
        dt[SAMPLES + k] = answer->limit.dt * (0.9 + 0.2 * k / (SAMPLES - 1));
    }
    struct cells cells = cells_around(&answer->limit.at, sort_distinct(dt, 2 * SAMPLES));
    cells_vary(&cells, PARAM_DT, dt);
    const struct request transient = criterion_transient_request(answer->criterion);
    evaluate_request(&answer->criterion->method, &transient, &cells, growth);
    for (int k = 0; k < cells.count; k++)
        curves_add(answer->curves->transient_curve, dt[k], growth[k]);
}

static struct rates at_limiting_dx(struct rates rates, const struct limit *limit)
{
    if (rates_vary(&rates, PARAM_DX) && isfinite(limit->dt))
        rates.lo.of[PARAM_DX] = limit->at.of[PARAM_DX];
    rates.hi.of[PARAM_DX] = rates.lo.of[PARAM_DX];
    return rates;
}

stabmap_status trace_curves(Pool *pool, const struct max_dt_request *request, struct max_dt_result *result)
{
    result->span = span_of(result);
    for (struct max_dt_answer *answer = result->answers; answer < result->answers + result->count; answer++) {
        struct criterion criterion = *answer->criterion;
        const struct rates rates = at_limiting_dx(request->rates, &answer->limit);
        criterion.ignores_transient = true;
        answer->curves->curve = curves_new(pool);
        TRY(trace_worst(&criterion, &rates, &result->span, &answer->limit, answer->curves->curve));
        if (has_practical_limit(&criterion)) {
            const struct criterion practical = practical_criterion(criterion);
            const struct rates own = at_limiting_dx(request->rates, &answer->practical);
            answer->curves->practical_curve = curves_new(pool);
            TRY(trace_worst(&practical, &own, &result->span, &answer->practical,
                            answer->curves->practical_curve));
        }
        if (answer->diagnosis.transient_limited) {
            answer->curves->transient_curve = curves_new(pool);
            trace_transient(result, answer);
        }
        if (request->with_pairing && !rates.states) {
            const struct pairing *pairing =
                pairing_new(pool, &criterion, &rates, (int)rates.lo.of[PARAM_STATE]);
            answer->curves->paired_curve = curves_new(pool);
            TRY(pairing ? trace_worst(&pairing->criterion, &pairing->rates, &result->span, NULL,
                                      answer->curves->paired_curve)
                        : OUT_OF_MEMORY());
        }
        progress_add(PROGRESS_OF_A_SEARCH);
    }
    return STABMAP_OK;
}
