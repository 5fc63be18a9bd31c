/* An answer as a record. */
#include "study/max_dt/answer.h"

#include "study/records.h"

static void record_trial(Record *record, const char *group, const struct trial *trial)
{
    record->group = group;
    record_number(record, "dt", trial->dt);
    record_text(record, "verdict", trial->verdict);
    record_number(record, "observed", trial->observed);
    record_number(record, "allowed", trial->allowed);
    record_number(record, "transient_growth", trial->transient);
    record->group = NULL;
}

/* Where a limit lies, and what sets it. */
static void record_cause(Record *record, const char *group, const struct model *model,
                         const struct limit *limit, const struct diagnosis *diagnosis)
{
    if (!isfinite(limit->dt)) {
        record_number(record, group, NAN);
        return;
    }
    double variables[MAX_CARRIERS], shares[MAX_CARRIERS];
    for (int k = 0; k < diagnosis->carrier_count; k++) {
        variables[k] = diagnosis->carriers[k].variable;
        shares[k] = diagnosis->carriers[k].share;
    }
    record->group = group;
    record_point(record, model, &limit->at);
    record_number(record, "wavelength_in_cells",
                  model_has(model, PARAM_WAVENUMBER) ? wavelength_in_cells(&limit->at) : NAN);
    record_flag(record, "confirmed", limit->confirmation.confirmed);
    record_flag(record, "courant_limited", diagnosis->courant_limited);
    record_flag(record, "margin_limited", diagnosis->margin_limited);
    record_flag(record, "transient_limited", diagnosis->transient_limited);
    record_array(record, "variables", variables, diagnosis->carrier_count, 0);
    record_array(record, "shares", shares, diagnosis->carrier_count, 0);
    record->group = NULL;
}

static void record_system(Record *record, const struct max_dt_answer *answer)
{
    const struct model *model = answer->criterion->method.model;
    const bool on_grid = model_has(model, PARAM_WAVENUMBER) && isfinite(answer->limit.dt),
               has_practical = has_practical_limit(answer->criterion);
    record_number(record, "courant", on_grid ? answer->limit.at.of[PARAM_COURANT] : NAN);
    record_number(record, "diffusion_number", on_grid ? answer->limit.at.of[PARAM_DIFFUSION_NUMBER] : NAN);
    record_flag(record, "transient_limited", answer->diagnosis.transient_limited);
    record_flag(record, "courant_limited", answer->diagnosis.courant_limited);
    record_number(record, "practical_dt", answer->practical.dt);
    record_number(record, "practical_margin",
                  has_practical ? practical_criterion(*answer->criterion).margin : NAN);
    record_number(record, "practical_searched_to", has_practical ? answer->practical.searched_to : NAN);
    record_cause(record, "practical_point", model, &answer->practical, &answer->practical_diagnosis);
    if (is_limited(&answer->practical)) {
        record_trial(record, "practical_point.below", &answer->practical.confirmation.below);
        record_trial(record, "practical_point.above", &answer->practical.confirmation.above);
    }
}

void record_answer(Record *record, const struct max_dt_answer *answer)
{
    const struct method *method = &answer->criterion->method;
    const struct limit *limit = &answer->limit;
    const bool by_rho = bounds_rho(answer->criterion);
    record_text(record, "scheme", method->scheme->name);
    record_number(record, "max_dt", limit->dt);
    record_number(record, "searched_to", limit->searched_to);
    record_count(record, "rank", answer->rank);
    record_count(record, "sweeps", method->sweeps);
    record_number(record, "target_rho", by_rho ? answer->criterion->target : NAN);
    record_number(record, "margin", by_rho ? NAN : answer->criterion->margin);
    record_text(record, "guess",
                scheme_is_forcing(method->scheme) ? guess_names[method->scheme->guess] : NULL);
    record_flag(record, "roundoff_limited", answer->roundoff_limited);
    record_number(record, "max_dt_without_roundoff",
                  answer->roundoff_limited ? answer->cleaned_limit.dt : NAN);
    record_flag(record, "cut_short", limit->cut_short);
    record_number(record, "rounding_hides_from", isinf(limit->doubtful_from) ? NAN : limit->doubtful_from);
    record_flag(record, "margin_limited", answer->diagnosis.margin_limited);
    record_number(record, "looser_margin", answer->looser_margin);
    record_number(record, "max_dt_at_looser_margin", answer->looser_limit.dt);
    record_count(record, "order", method_order(method) > 0 ? method_order(method) : -1);
    record_number(record, "solves_per_step", answer->solves_per_step);
    record_number(record, "solves_per_time", answer->solves_per_time);
    record_work(record, method->scheme,
                isnan(answer->solves_per_step) ? STABMAP_FIXED_POINT : answer->costed_sweeps);
    record_number(record, "worst_rho", answer->worst.value);
    record_system(record, answer);
    record_cause(record, "limiting_point", method->model, limit, &answer->diagnosis);
    if (isinf(limit->dt))
        record_number(record, "confirmed", NAN);
    else
        record_flag(record, "confirmed", limit->confirmation.confirmed);
    if (is_limited(limit)) {
        record_trial(record, "below", &limit->confirmation.below);
        record_trial(record, "above", &limit->confirmation.above);
    }
}
