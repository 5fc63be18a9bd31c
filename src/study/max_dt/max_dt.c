#include "study/max_dt/max_dt.h"

#include "base/progress.h"
#include "study/max_dt/breakdown.h"
#include "study/max_dt/curves.h"

/* Limits that differ by less than this share have one rank. */
#define TIE 1e-7

stabmap_status max_dt_run(Pool *pool, const struct max_dt_request *request, struct max_dt_result *result)
{
    struct max_dt_answer *answers = result->answers;
    result->count = request->count;
    const bool by_state =
        request->with_curves && request->rates.states && !rates_vary(&request->rates, PARAM_DX);
    const int stages = 1 + has_practical_limit(request->criteria) + by_state + request->with_curves;
    progress_start(PROGRESS_OF_A_SEARCH * request->count * stages);
    for (int i = 0; i < request->count; i++) {
        struct rates rates = request->rates, practical_rates = rates;
        answers[i] = answer_start(&request->criteria[i]);
        answers[i].curves = POOL_NEW(pool, struct max_dt_curves, 1);
        if (rates_vary(&rates, PARAM_DX))
            TRY(find_limits_by_dx(pool, &rates, &practical_rates, &answers[i]));
        TRY(answer_find(&rates, &practical_rates, &answers[i]));
        if (request->with_pairing)
            TRY(find_paired_limits(pool, &rates, &answers[i]));
        if (by_state)
            TRY(find_limits_by_state(pool, &rates, &answers[i]));
    }
    for (int i = 0; i < request->count; i++) {
        for (int other = 0; other < request->count; other++)
            answers[i].rank += answers[other].limit.dt > answers[i].limit.dt * (1 + TIE);
        int place = i;
        for (; place > 0 && answers[result->by_rank[place - 1]].rank > answers[i].rank; place--)
            result->by_rank[place] = result->by_rank[place - 1];
        result->by_rank[place] = i;
    }
    return request->with_curves ? trace_curves(pool, request, result) : STABMAP_OK;
}
