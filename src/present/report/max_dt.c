/* The report of `max-dt`. */
#include "present/report/report.h"

#include "io/write/csv.h"

/* The scheme, and its sweeps if those differ. Free with g_free. */
static char *answer_name(const struct max_dt_request *request, const struct max_dt_answer *answer)
{
    const struct method *method = &answer->criterion->method;
    return request->counts_differ && method_iterates(method)
               ? g_strdup_printf("%s, sweeps %d", method->scheme->name, method->sweeps)
               : g_strdup(method->scheme->name);
}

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

static void append_sources(GString *text, const struct rates *rates, int64_t row)
{
    g_autoptr(GString) sources = g_string_new(NULL);
    for (int t = 0; t < rates->tables; t++) {
        const struct rate_table *table = &rates->table[t];
        const int entry = rates_entry(rates, row, t);
        const char *rate = parameter_names[rate_of(table->part)],
                   *label = table->labels ? table->labels[entry] : "";
        if (!table->spectrum)
            append_phrase(sources, "line %d%s%s", table->lines[entry], *label ? ", " : "", label);
        else if (table->lines)
            append_phrase(sources, "%s is on line %d of %s", rate, table->lines[entry], table->spectrum);
        else if (table->of_matrix)
            append_phrase(sources, "%s is an eigenvalue of %s", rate, table->spectrum);
        else
            append_phrase(sources, "%s is entry [%d] of %s", rate, entry, table->spectrum);
    }
    if (sources->len)
        g_string_append_printf(text, " (%s)", sources->str);
}

/* A forcing sweep's answer depends on it a great deal. */
static void append_guesses(GString *text, const struct max_dt_request *request)
{
    static const char *const stories[] = {
        "A forcing sweep is assumed to start from the reaction at y_0 (--guess spread). A code that "
        "keeps\nthe last step's reaction, as PeleLMeX does, needs --guess previous.\n",
        "With the guess previous, a forcing sweep starts from the last step's reaction.\n"};
    bool used[COUNT(stories)] = {false};
    for (const struct criterion *criterion = request->criteria;
         criterion < request->criteria + request->count; criterion++)
        used[criterion->method.scheme->guess] |=
            !bounds_rho(criterion) && scheme_is_forcing(criterion->method.scheme);
    for (int guess = 0; guess < COUNT(stories); guess++)
        if (used[guess])
            g_string_append(text, stories[guess]);
}

static void put_limits(json_t *object, const char *key, const char *place, const GArray *limits)
{
    json_t *list = limits ? put_array(object, key) : NULL;
    for (unsigned k = 0; limits && k < limits->len; k++) {
        json_t *entry = append_object(list);
        put_number(entry, place, curves_at(limits, k).x);
        put_number(entry, "max_dt", curves_at(limits, k).y);
    }
}

static void put_system(json_t *object, const struct max_dt_request *request,
                       const struct max_dt_answer *answer)
{
    const bool on_grid =
                   model_has(answer->criterion->method.model, PARAM_WAVENUMBER) && isfinite(answer->limit.dt),
               by_dx = rates_vary(&request->rates, PARAM_DX);
    put_number(object, "courant", on_grid ? answer->limit.at.of[PARAM_COURANT] : NAN);
    put_number(object, "diffusion_number", on_grid ? answer->limit.at.of[PARAM_DIFFUSION_NUMBER] : NAN);
    put_flag(object, "transient_limited", answer->diagnosis.transient_limited);
    if (request->with_pairing)
        put_number(object, "max_dt_by_pairing", answer->paired_dt);
    put_limits(object, by_dx ? "by_dx" : "by_state", by_dx ? "dx" : "state", answer->limits);
    put_limits(object, "by_state_by_pairing", "state", answer->paired_limits);
}

static void put_answer(json_t *object, const struct max_dt_request *request,
                       const struct max_dt_answer *answer)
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
    json_object_set_new(object, "limiting_point", json_null());
    json_object_set_new(object, "confirmed", json_null());
    if (isinf(limit->dt))
        return;
    json_t *point = put_object(object, "limiting_point");
    put_point(point, method->model, &limit->at);
    put_sources(point, &request->rates, limit->row);
    put_flag(object, "confirmed", answer->limit.confirmation.confirmed);
    if (limit->dt > 0) {
        put_trial(put_object(object, "below"), &answer->limit.confirmation.below);
        put_trial(put_object(object, "above"), &answer->limit.confirmation.above);
    }
}

static struct phrase plain_limit(const struct limit *limit)
{
    struct phrase phrase = {"no limit"};
    if (isfinite(limit->dt))
        phrase = plain_number(rounded_down(limit->dt));
    else if (limit->cut_short)
        g_snprintf(phrase.text, sizeof phrase.text, "none up to %.6g", rounded_down(limit->searched_to));
    return phrase;
}

static void append_trial(GString *text, const struct trial *trial, bool with_transient)
{
    if (!trial->verdict && isnan(trial->observed))
        g_string_append_printf(text, "  at dt = %.7g rounding error swamps the steps\n", trial->dt);
    else if (with_transient)
        g_string_append_printf(text, "  at dt = %.7g the transient growth is %.4g, where %g is allowed\n",
                               trial->dt, trial->transient, MAX_TRANSIENT_GROWTH);
    else if (!trial->verdict)
        g_string_append_printf(text, "  at dt = %.7g the amplification is %.9g, where %.9g is allowed\n",
                               trial->dt, trial->observed, trial->allowed);
    else
        g_string_append_printf(text, "  at dt = %.7g the verdict is %s, with a rate of %s\n", trial->dt,
                               trial->verdict, plain_rate(&trial->seen).text);
}

static void append_worst(GString *text, const struct worst *worst, double error)
{
    if (worst->value + error > 1 - 1e-9)
        g_string_append(text, "  But the worst rho tends to 1 as dt grows, so a digit costs ever more "
                              "sweeps; try --target-rho 0.5.\n");
    else
        g_string_append_printf(text, "  The worst rho at any step is %s, at which a digit costs %s sweeps.\n",
                               plain_factor(worst->value, error).text, plain_cost(worst->value, error).text);
}

static void append_doubt(GString *text, const struct limit *limit)
{
    if (isfinite(limit->doubtful_from))
        g_string_append_printf(text,
                               "  From about dt = %.2g on, rounding error is large enough to hide a slight "
                               "failure,\n  and a code in double precision will feel it too.\n",
                               limit->doubtful_from);
}

static const char *why_search_ended(const struct max_dt_answer *answer)
{
    if (!answer->limit.cut_short)
        return "nor beyond: each set of rates was followed into its stiff limit";
    if (answer->limit.searched_to >= MAX_MAGNITUDE)
        return "the largest step that can be tried";
    return answer->criterion->method.model->has_scalar_factor ? "where overflow ended the search"
                                                              : "where overflow or rounding ended the search";
}

static void append_details(GString *text, const struct max_dt_request *request,
                           const struct max_dt_answer *answer, const char *name)
{
    const struct limit *limit = &answer->limit;
    if (isinf(limit->dt)) {
        g_string_append_printf(text, "\n%s has no limit up to dt = %s, %s.\n", name,
                               plain_number(rounded_down(limit->searched_to)).text, why_search_ended(answer));
        if (isfinite(answer->worst.value))
            append_worst(text, &answer->worst, answer->worst_error);
        append_doubt(text, limit);
        return;
    }
    g_string_append_printf(text, "\n%s is limited at %s", name,
                           plain_point(answer->criterion->method.model, &limit->at).text);
    append_sources(text, &request->rates, limit->row);
    if (limit->dt == 0) {
        g_string_append(text, ", where even the smallest step tried fails.\n");
        return;
    }
    g_string_append(text, answer->limit.confirmation.confirmed
                              ? ". Really iterating there confirms it:\n"
                              : ". Really iterating there could NOT confirm it:\n");
    append_trial(text, &answer->limit.confirmation.below, answer->diagnosis.transient_limited);
    append_trial(text, &answer->limit.confirmation.above, answer->diagnosis.transient_limited);
    if (answer->diagnosis.transient_limited)
        g_string_append(
            text, "  Transient growth sets this step: the eigenvalues of a step would allow a larger one.\n");
    append_doubt(text, limit);
    if (answer->diagnosis.margin_limited)
        g_string_append_printf(
            text,
            "  The margin sets this step, not an instability: smaller steps grow too, by less than it.\n"
            "  With --margin %g the largest dt is: %s.\n",
            answer->looser_margin, plain_limit(&answer->looser_limit).text);
    if (answer->roundoff_limited)
        g_string_append_printf(
            text,
            "  That eigenvalue is so small beside the largest that it is probably a zero with round-off, "
            "as\n  conservation leaves. With all such taken as 0, the largest dt is: %s.\n",
            plain_limit(&answer->cleaned_limit).text);
    if (limit->cut_short)
        g_string_append_printf(
            text,
            "  Overflow or rounding ended the search of some rates at dt = %s. They may fail beyond that.\n",
            plain_number(rounded_down(limit->searched_to)).text);
}

static void write_curves(const struct max_dt_request *request, const struct max_dt_result *result,
                         const struct files *files)
{
    g_autoptr(GString) text = g_string_new("dt,worst,name\n");
    for (const struct max_dt_answer *answer = result->answers; answer < result->answers + result->count;
         answer++) {
        g_autofree char *name = answer_name(request, answer);
        for (unsigned k = 0; k < answer->curve->len; k++) {
            csv_number(text, curves_at(answer->curve, k).x, ',');
            csv_number(text, curves_at(answer->curve, k).y, ',');
            csv_text(text, name, '\n');
        }
    }
    files_write_text(files, FORMAT_CSV, text);
}

void report_max_dt(struct report *report, const struct max_dt_request *request,
                   const struct max_dt_result *result, const struct files *files)
{
    const struct criterion *criterion = request->criteria;
    g_autoptr(GString) rows =
        g_string_new("rank\tscheme\tlargest dt\torder\tsweeps\tsolves per step\tsolves per unit time\n"),
                       details = g_string_new(NULL);
    bool coupled = false;
    for (int i = 0; i < request->count; i++)
        put_answer(append_object(report->json), request, &result->answers[i]);
    for (int k = 0; k < result->count; k++) {
        const struct max_dt_answer *answer = &result->answers[result->by_rank[k]];
        g_autofree char *name = answer_name(request, answer);
        g_string_append_printf(
            rows, "%d\t%s\t%s\t%s\t%s\t%s\t%s\n", answer->rank, answer->criterion->method.scheme->name,
            plain_limit(&answer->limit).text, plain_order(method_order(&answer->criterion->method)).text,
            plain_number(answer->costed_sweeps > 0 ? (double)answer->costed_sweeps : NAN).text,
            plain_number(answer->solves_per_step).text, plain_number(answer->solves_per_time).text);
        append_details(details, request, answer, name);
        if (request->with_pairing)
            g_string_append_printf(details, "  Pairing eigenvalues would give: %s.\n",
                                   plain_limit(&(struct limit){.dt = answer->paired_dt}).text);
        coupled |= answer->work.coupled > 0;
    }
    g_string_append(report->text, "The largest dt such that it and every smaller step have ");
    if (bounds_rho(criterion))
        g_string_append_printf(report->text,
                               "rho < %g.\nThe cost is for as many sweeps as the scheme's order.\n",
                               criterion->target);
    else
        g_string_append_printf(
            report->text, "no spurious growth:\namplification <= (1 + %g) max(1, the exact one)%s.\n",
            criterion->margin,
            criterion->method.model->has_transients ? ", and transient growth <= 100" : "");
    append_guesses(report->text, request);
    table_append(g_string_append_c(report->text, '\n'), rows->str);
    g_string_append(report->text, coupled ? COUPLED_SOLVES : "");
    g_string_append(report->text, details->str);
    if (rates_ranges(&request->rates) > 0 || model_has(criterion->method.model, PARAM_WAVENUMBER))
        g_string_append(report->text, "\nA limit is confirmed at its own point only. The rest of the ranges "
                                      "was searched, which is no proof.\n");
    if (request->with_curves)
        write_curves(request, result, files);
}
