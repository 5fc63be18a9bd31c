/* The practical limit of a grid. The largest step allows each wave only its own exact growth. Where some
 * waves truly grow, a small shift of the boundary between growth and decay then ends it, long before a run
 * breaks. The practical limit allows every wave of a state the exact growth of that state's fastest wave:
 *
 *     amplification(theta) <= (1 + margin) max(1, the largest exact amplification over theta).
 *
 * Transient growth counts only past that growth too. So this limit is never below the largest step. */
#pragma once

#include "engine/search/max_dt.h"

#define LEAST_PRACTICAL_MARGIN 0.01

static inline bool has_practical_limit(const struct criterion *criterion)
{
    return bounds_growth(criterion) && model_has(criterion->method.model, PARAM_WAVENUMBER);
}

/* From the criterion of the largest step. */
static inline struct criterion practical_criterion(struct criterion criterion)
{
    criterion.allows_fastest_wave = true;
    criterion.margin = fmax(criterion.margin, LEAST_PRACTICAL_MARGIN);
    return criterion;
}

/* Finds and confirms it, given the largest step and the criterion of that. If it comes upon a failure below
 * the largest step, it lowers that too. Its dt is NaN where there is no such thing. */
stabmap_status practical_limit_find(const struct criterion *criterion, const struct rates *rates,
                                    int64_t progress, struct limit *largest, struct limit *practical);
