#include "study/facts.h"

#include <stdatomic.h>

#include "base/pool.h"
#include "base/progress.h"
#include "scan/rounding.h"

void facts_gather(const struct enquiry *enquiry, int64_t first, struct facts *facts)
{
    const int count = facts->count = (int)MIN(FACT_POINTS, rates_rows(&enquiry->rates) - first);
    facts->first = first;
    for (int i = 0; i < count; i++)
        facts->point[i] = rates_row(&enquiry->rates, first + i);
    const struct cells cells = cells_of_points(facts->point, count);
    struct point frozen_points[FACT_POINTS];
    for (int p = 0; p < PARAMETERS; p++) {
        const double factor = ode_frozen_factor(&enquiry->ode, p);
        for (int i = 0; i < count; i++)
            frozen_points[i].of[p] = factor * facts->point[i].of[p];
    }
    const struct cells frozen = cells_of_points(frozen_points, count);
    const bool linear = enquiry->ode.equation == EQUATION_LINEAR;
    struct method method = enquiry->method;
    evaluate(&method, QUANTITY_RHO, &frozen, facts->rho);
    if (!enquiry->brief)
        estimate_errors(&method, QUANTITY_RHO, &frozen, facts->rho, facts->rho_error);
    if (linear)
        observe(&method, DETAIL_RATE, &cells, facts->seen);
    else
        ode_observe(&enquiry->ode, &method, false, &cells, facts->seen);
    for (int k = 0; k < enquiry->steps; k++) {
        struct step_facts *step = &facts->step[k];
        method.sweeps = enquiry->sweeps[k];
        evaluate(&method, QUANTITY_AMPLIFICATION, &frozen, step->amplification);
        if (!enquiry->brief)
            estimate_errors(&method, QUANTITY_AMPLIFICATION, &frozen, step->amplification,
                            step->amplification_error);
        if (linear) {
            if (!enquiry->brief)
                evaluate(&method, QUANTITY_OBSERVED_AMPLIFICATION, &cells, step->observed);
            evaluate(&method, QUANTITY_ERROR, &cells, step->error);
            continue;
        }
        for (int i = 0; i < count; i++) {
            const struct advance advance = ode_advance(&enquiry->ode, &method, &facts->point[i], 0, 1);
            step->observed[i] = advance.y;
            step->error[i] = advance.error;
        }
    }
}

void facts_tabulate(const struct enquiry *enquiry, const struct fact_sink *sink)
{
    const int64_t count = rates_rows(&enquiry->rates);
    atomic_bool stopped = false;
    progress_start(count);
#pragma omp parallel
    {
        g_autofree struct facts *facts = g_new(struct facts, 1);
#pragma omp for schedule(dynamic) ordered
        for (int64_t first = 0; first < count; first += FACT_POINTS) {
            if (stopped)
                continue;
            facts_gather(enquiry, first, facts);
            void *formatted = sink->format(sink->context, facts);
#pragma omp ordered
            if (!sink->deliver(sink->context, formatted))
                stopped = true;
        }
    }
}

struct coefficients facts_coefficients(const struct enquiry *enquiry, const struct point *point)
{
    const struct cells cells = cells_around(point, 1);
    const double *of = point->of, dt = of[PARAM_DT];
    struct coefficients found = {0};
    if (enquiry->ode.equation != EQUATION_LINEAR)
        return found;
    if (has_coefficients(enquiry->method.scheme))
        for (; found.count < COEFFICIENTS; found.count++)
            evaluate(&enquiry->method, QUANTITY_ALPHA + found.count, &cells, &found.at[found.count]);
    else if (of[PARAM_A] == 0 && !is_complex_point(point))
        found.count = closed_form(enquiry->method.scheme, of[PARAM_D] * dt, of[PARAM_R] * dt, found.at);
    return found;
}
