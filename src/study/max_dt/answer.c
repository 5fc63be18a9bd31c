#include "study/max_dt/answer.h"

#include <stdlib.h>

#include "engine/model/rounding.h"

/* Growth of 1% a step is beyond any truncation error that a user would accept. */
#define LOOSER_MARGIN 1e-2

/* An eigenvalue below this share of its spectrum's largest is what rounding leaves of a zero. */
#define ROUNDOFF 1e-13

static stabmap_status ask_without_roundoff(const struct rates *rates, struct max_dt_answer *answer)
{
    size_t total = 1;
    for (int t = 0; t < rates->tables; t++)
        total += rates->table[t].spectrum ? (size_t)rates->table[t].count : 0;
    struct point *room = calloc(total, sizeof *room), *next = room;
    if (!room)
        return OUT_OF_MEMORY();
    struct rates cleaned = *rates;
    bool suspect = false;
    for (int t = 0; t < rates->tables; t++) {
        const struct rate_table *table = &rates->table[t];
        if (!table->spectrum)
            continue;
        struct point *rows = next;
        next += table->count;
        double largest = 0;
        for (int i = 0; i < table->count; i++)
            largest = fmax(largest, rate_size(&table->rows[i], table->part));
        for (int i = 0; i < table->count; i++)
            if (rate_size(&table->rows[i], table->part) > ROUNDOFF * largest)
                rows[i] = table->rows[i];
        const double limiting = rate_size(&answer->limit.at, table->part);
        suspect |= limiting > 0 && limiting <= ROUNDOFF * largest;
        cleaned.table[t].rows = rows;
    }
    const stabmap_status status =
        suspect ? max_dt_find(answer->criterion, &cleaned, 0, &answer->cleaned_limit) : STABMAP_OK;
    answer->roundoff_limited = suspect && answer->cleaned_limit.dt > answer->limit.dt * (1 + 1e-3);
    free(room);
    return status;
}

stabmap_status answer_find(const struct rates *rates, const struct rates *practical_rates,
                           struct max_dt_answer *answer)
{
    const struct criterion *criterion = answer->criterion, practical = practical_criterion(*criterion);
    const struct method *method = &criterion->method;
    TRY(max_dt_find(criterion, rates, PROGRESS_OF_A_SEARCH, &answer->limit));
    TRY(practical_limit_find(criterion, practical_rates,
                             has_practical_limit(criterion) * PROGRESS_OF_A_SEARCH, &answer->limit,
                             &answer->practical));
    const bool limited = is_limited(&answer->limit);
    answer->practical_diagnosis = diagnose_limit(&practical, &answer->practical);
    answer->diagnosis = diagnose_limit(criterion, &answer->limit);
    if (limited)
        TRY(ask_without_roundoff(rates, answer));
    const struct candidate *highest = &answer->limit.highest;
    if (isinf(answer->limit.dt) && bounds_rho(criterion) && isfinite(highest->violation)) {
        TRY(worst_ever(criterion, rates, fmax(answer->limit.searched_to, highest->point.of[PARAM_DT]),
                       *highest, &answer->worst));
        const struct cells cells = cells_around(&answer->worst.at, 1);
        evaluate(method, QUANTITY_RHO, &cells, &answer->worst.value);
        estimate_errors(method, &(struct request){.quantity = QUANTITY_RHO}, &cells, &answer->worst.value,
                        &answer->worst_error);
    }
    const int sweeps_for_order = method->scheme->order > 0 ? method->scheme->order : -1;
    answer->costed_sweeps = bounds_rho(criterion) ? sweeps_for_order : method->sweeps;
    const struct work work = method_type(method->scheme)->work(method->scheme, answer->costed_sweeps);
    answer->work = work;
    answer->solves_per_step =
        answer->costed_sweeps > 0 || !method_iterates(method) ? (double)solves_in(work) : NAN;
    answer->solves_per_time = limited ? answer->solves_per_step / answer->limit.dt : NAN;
    if (!answer->diagnosis.margin_limited)
        return STABMAP_OK;
    struct criterion looser = *criterion;
    answer->looser_margin = looser.margin = fmax(LOOSER_MARGIN, 10 * criterion->margin);
    /* The steps below the limit are known to hold. A few of them show whether a peak lies just past it. */
    return max_dt_within(
        &(struct domain){
            .criterion = &looser, .rates = rates, .dt_lo = answer->limit.dt / 2, .dt_hi = MAX_MAGNITUDE},
        0, &answer->looser_limit);
}
