/* The JSON of `max-dt`. */
#include "present/report/max_dt.h"

static void put_trial(json_t *object, const struct trial *trial)
{
    put_number(object, "dt", trial->dt);
    put_text(object, "verdict", trial->verdict);
    put_number(object, "observed", trial->observed);
    put_number(object, "allowed", trial->allowed);
    put_number(object, "transient_growth", trial->transient);
}

/* Where in the user's files that row of the rates comes from. */
static void put_sources(json_t *point, const struct rates *rates, int64_t row)
{
    for (int t = 0; t < rates->tables; t++) {
        const struct rate_table *table = &rates->table[t];
        const int entry = rates_entry(rates, row, t), line = table->lines ? table->lines[entry] : -1;
        if (t == 0) {
            put_count(point, "line", line);
            put_text(point, "label", table->labels ? table->labels[entry] : NULL);
        }
        if (!table->spectrum)
            continue;
        g_autofree char *key = g_strconcat(parameter_names[rate_of(table->part)], "_spectrum", NULL);
        json_t *source = put_object(point, key);
        put_text(source, "file", table->spectrum);
        put_count(source, "line", line);
        put_count(source, "index", table->of_matrix ? -1 : entry);
    }
}

static void put_limits(json_t *object, const struct max_dt_request *request,
                       const struct max_dt_answer *answer)
{
    const struct model *model = answer->criterion->method.model;
    const bool by_dx = rates_vary(&request->rates, PARAM_DX);
    json_t *list = answer->limits ? put_array(object, by_dx ? "by_dx" : "by_state") : NULL;
    for (unsigned k = 0; list && k < answer->limits->len; k++) {
        const struct limits_at *at = &g_array_index(answer->limits, struct limits_at, k);
        json_t *entry = append_object(list);
        put_number(entry, by_dx ? "dx" : "state", at->place);
        put_number(entry, "max_dt", at->dt);
        put_number(entry, "practical_dt", at->practical_dt);
        put_number(entry, "searched_to", at->searched_to);
        if (!by_dx)
            put_labels(entry, model, (int)k);
    }
    list = answer->paired_limits ? put_array(object, "by_state_by_pairing") : NULL;
    for (unsigned k = 0; list && k < answer->paired_limits->len; k++) {
        json_t *entry = append_object(list);
        put_number(entry, "state", curves_at(answer->paired_limits, k).x);
        put_number(entry, "max_dt", curves_at(answer->paired_limits, k).y);
    }
}

/* Where a limit lies, and what sets it. Returns the new member, or NULL if there is no limit. */
static json_t *put_cause(json_t *object, const char *key, const struct rates *rates,
                         const struct model *model, const struct limit *limit,
                         const struct diagnosis *diagnosis)
{
    if (!isfinite(limit->dt)) {
        json_object_set_new(object, key, json_null());
        return NULL;
    }
    json_t *point = put_object(object, key);
    put_point(point, model, &limit->at);
    put_sources(point, rates, limit->row);
    put_labels(point, model, (int)limit->at.of[PARAM_STATE]);
    put_number(point, "wavelength_in_cells",
               model_has(model, PARAM_WAVENUMBER) ? wavelength_in_cells(&limit->at) : NAN);
    put_flag(point, "confirmed", limit->confirmation.confirmed);
    put_flag(point, "courant_limited", diagnosis->courant_limited);
    put_flag(point, "margin_limited", diagnosis->margin_limited);
    put_flag(point, "transient_limited", diagnosis->transient_limited);
    json_t *variables = put_array(point, "variables"), *shares = put_array(point, "shares");
    for (int k = 0; k < diagnosis->carrier_count; k++) {
        g_autofree char *name = variable_name(model, diagnosis->carriers[k].variable);
        json_array_append_new(variables, json_string(name));
        json_array_append_new(shares, json_real(diagnosis->carriers[k].share));
    }
    return point;
}

static void put_trials(json_t *object, const struct limit *limit)
{
    if (!is_limited(limit))
        return;
    put_trial(put_object(object, "below"), &limit->confirmation.below);
    put_trial(put_object(object, "above"), &limit->confirmation.above);
}

static void put_system(json_t *object, const struct max_dt_request *request,
                       const struct max_dt_answer *answer)
{
    const struct model *model = answer->criterion->method.model;
    const bool on_grid = model_has(model, PARAM_WAVENUMBER) && isfinite(answer->limit.dt),
               has_practical = has_practical_limit(answer->criterion);
    put_number(object, "courant", on_grid ? answer->limit.at.of[PARAM_COURANT] : NAN);
    put_number(object, "diffusion_number", on_grid ? answer->limit.at.of[PARAM_DIFFUSION_NUMBER] : NAN);
    put_flag(object, "transient_limited", answer->diagnosis.transient_limited);
    put_flag(object, "courant_limited", answer->diagnosis.courant_limited);
    put_number(object, "practical_dt", answer->practical.dt);
    put_number(object, "practical_margin",
               has_practical ? practical_criterion(*answer->criterion).margin : NAN);
    put_number(object, "practical_searched_to", has_practical ? answer->practical.searched_to : NAN);
    put_trials(put_cause(object, "practical_point", &request->rates, model, &answer->practical,
                         &answer->practical_diagnosis),
               &answer->practical);
    if (request->with_pairing)
        put_number(object, "max_dt_by_pairing", answer->paired_dt);
    put_limits(object, request, answer);
}

void put_answer(json_t *object, const struct max_dt_request *request, const struct max_dt_answer *answer)
{
    const struct method *method = &answer->criterion->method;
    const struct limit *limit = &answer->limit;
    const bool by_rho = bounds_rho(answer->criterion);
    put_text(object, "scheme", method->scheme->name);
    put_number(object, "max_dt", limit->dt);
    put_number(object, "searched_to", limit->searched_to);
    put_count(object, "rank", answer->rank);
    put_count(object, "sweeps", method->sweeps);
    put_number(object, "target_rho", by_rho ? answer->criterion->target : NAN);
    put_number(object, "margin", by_rho ? NAN : answer->criterion->margin);
    put_text(object, "guess", scheme_is_forcing(method->scheme) ? guess_names[method->scheme->guess] : NULL);
    put_flag(object, "roundoff_limited", answer->roundoff_limited);
    put_number(object, "max_dt_without_roundoff", answer->roundoff_limited ? answer->cleaned_limit.dt : NAN);
    put_flag(object, "cut_short", limit->cut_short);
    put_number(object, "rounding_hides_from", limit->doubtful_from);
    put_flag(object, "margin_limited", answer->diagnosis.margin_limited);
    put_number(object, "looser_margin", answer->looser_margin);
    put_number(object, "max_dt_at_looser_margin", answer->looser_limit.dt);
    put_count(object, "order", method_order(method) > 0 ? method_order(method) : -1);
    put_number(object, "solves_per_step", answer->solves_per_step);
    put_number(object, "solves_per_time", answer->solves_per_time);
    put_work(object, answer->work, !isnan(answer->solves_per_step));
    put_number(object, "worst_rho", answer->worst.value);
    put_system(object, request, answer);
    put_cause(object, "limiting_point", &request->rates, method->model, limit, &answer->diagnosis);
    json_object_set_new(object, "confirmed",
                        isinf(limit->dt) ? json_null() : json_boolean(limit->confirmation.confirmed));
    put_trials(object, limit);
}
