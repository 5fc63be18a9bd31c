/* The report of `max-dt`, as text. */
#include "present/report/max_dt.h"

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

static struct phrase plain_limit(const struct limit *limit)
{
    struct phrase phrase = {"no limit"};
    if (isfinite(limit->dt))
        phrase = plain_number(rounded_down(limit->dt));
    else if (limit->cut_short)
        g_snprintf(phrase.text, sizeof phrase.text, "none up to %.6g", rounded_down(limit->searched_to));
    return phrase;
}

static void append_trial(GString *text, const struct trial *trial, bool transient_limited)
{
    /* Just past such a limit, it may be the amplification that fails. */
    const bool with_transient =
        transient_limited && trial->fails == (trial->transient > MAX_TRANSIENT_GROWTH);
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

static const char *why_search_ended(const struct model *model, const struct limit *limit)
{
    if (!limit->cut_short)
        return "nor beyond: each set of rates was followed into its stiff limit";
    if (limit->searched_to >= MAX_MAGNITUDE)
        return "the largest step that can be tried";
    return model->has_scalar_factor ? "where overflow ended the search"
                                    : "where overflow or rounding ended the search";
}

/* The wave, the variables and the kind of limit, in the user's terms. */
static void append_cause(GString *text, const struct model *model, const struct limit *limit,
                         const struct diagnosis *diagnosis)
{
    const bool on_grid = model_has(model, PARAM_WAVENUMBER);
    const double cells = wavelength_in_cells(&limit->at);
    if (on_grid && isfinite(cells))
        g_string_append_printf(text, "  The wave that fails is %.3g cells long.\n", cells);
    else if (on_grid)
        g_string_append(text, "  What fails is the same in every cell.\n");
    g_autoptr(GString) carriers = g_string_new(NULL);
    double sum = 0;
    for (int k = 0; model->variables > 1 && k < diagnosis->carrier_count; k++) {
        g_autofree char *name = variable_name(model, diagnosis->carriers[k].variable);
        append_phrase(carriers, diagnosis->carriers[k].share < 0.01 ? "%s (%.1g%%)" : "%s (%.0f%%)",
                      plain_word(name).text, 100 * diagnosis->carriers[k].share);
        sum += diagnosis->carriers[k].share;
    }
    if (carriers->len)
        g_string_append_printf(text, "  The failing mode is carried by %s%s.\n", carriers->str,
                               sum < MOST_OF_A_MODE ? " and others" : "");
    if (diagnosis->courant_limited)
        g_string_append(text, "  This is simply the Courant limit: advection alone fails within 5% of it.\n");
    else if (on_grid && model->largest_velocity > 0)
        g_string_append(text, "  This is not the Courant limit.\n");
    if (diagnosis->transient_limited)
        g_string_append(
            text, "  Transient growth sets this step: the eigenvalues of a step would allow a larger one.\n");
}

/* From "at" on, for a limit that is finite. */
static void append_limit(GString *text, const struct rates *rates, const struct model *model,
                         const struct limit *limit, const struct diagnosis *diagnosis)
{
    g_string_append_printf(text, "at %s", plain_point(model, &limit->at).text);
    append_sources(text, rates, limit->row);
    if (limit->dt == 0) {
        g_string_append(text, ", where even the smallest step tried fails.\n");
        return;
    }
    g_string_append(text, limit->confirmation.confirmed ? ". Really iterating there confirms it:\n"
                                                        : ". Really iterating there could NOT confirm it:\n");
    append_trial(text, &limit->confirmation.below, diagnosis->transient_limited);
    append_trial(text, &limit->confirmation.above, diagnosis->transient_limited);
    append_cause(text, model, limit, diagnosis);
    append_doubt(text, limit);
    if (limit->cut_short)
        g_string_append_printf(
            text,
            "  Overflow or rounding ended the search of some rates at dt = %s. They may fail beyond that.\n",
            plain_number(rounded_down(limit->searched_to)).text);
}

static void append_largest(GString *text, const struct max_dt_request *request,
                           const struct max_dt_answer *answer, const char *name)
{
    const struct limit *limit = &answer->limit;
    if (isinf(limit->dt)) {
        g_string_append_printf(text, "\n%s has no limit up to dt = %s, %s.\n", name,
                               plain_number(rounded_down(limit->searched_to)).text,
                               why_search_ended(answer->criterion->method.model, limit));
        if (isfinite(answer->worst.value))
            append_worst(text, &answer->worst, answer->worst_error);
        append_doubt(text, limit);
        return;
    }
    g_string_append_printf(text, "\n%s is limited ", name);
    append_limit(text, &request->rates, answer->criterion->method.model, limit, &answer->diagnosis);
    if (answer->diagnosis.margin_limited)
        g_string_append_printf(text,
                               "  The margin sets this step: smaller steps grow too, by less than it.\n"
                               "  With --margin %g the largest dt is: %s.\n",
                               answer->looser_margin, plain_limit(&answer->looser_limit).text);
    if (answer->roundoff_limited)
        g_string_append_printf(
            text,
            "  That eigenvalue is so small beside the largest that it is probably a zero with round-off, "
            "as\n  conservation leaves. With all such taken as 0, the largest dt is: %s.\n",
            plain_limit(&answer->cleaned_limit).text);
}

static void append_practical(GString *text, const struct rates *rates, const struct max_dt_answer *answer)
{
    const struct limit *practical = &answer->practical;
    if (isnan(practical->dt) || isinf(answer->limit.dt))
        return;
    if (practical->dt == answer->limit.dt) {
        g_string_append(text, "Its practical limit is the same step.\n");
    } else if (isinf(practical->dt)) {
        g_string_append_printf(text, "It has no practical limit up to dt = %s, %s.\n",
                               plain_number(rounded_down(practical->searched_to)).text,
                               why_search_ended(answer->criterion->method.model, practical));
    } else {
        g_string_append(text, "Its practical limit is ");
        append_limit(text, rates, answer->criterion->method.model, practical, &answer->practical_diagnosis);
    }
}

static void append_heading(GString *text, const struct max_dt_request *request)
{
    const struct criterion *criterion = request->criteria;
    g_string_append(text, "The largest dt such that it and every smaller step have ");
    if (bounds_rho(criterion))
        g_string_append_printf(text, "rho < %g.\nThe cost is for as many sweeps as the scheme's order.\n",
                               criterion->target);
    else
        g_string_append_printf(
            text, "no spurious growth:\namplification <= (1 + %g) max(1, the exact one)%s.\n",
            criterion->margin,
            criterion->method.model->has_transients ? ", and transient growth <= 100" : "");
    if (has_practical_limit(criterion))
        g_string_append_printf(
            text,
            "The practical limit lets every wave grow as the fastest one truly does, with a margin of %g.\n"
            "Stay under the largest dt to be safe, and expect a run to break near the practical limit.\n",
            practical_criterion(*criterion).margin);
    append_guesses(text, request);
}

static void append_row(GString *rows, const struct max_dt_answer *answer)
{
    const struct method *method = &answer->criterion->method;
    g_string_append_printf(rows, "%d\t%s\t%s\t", answer->rank, method->scheme->name,
                           plain_limit(&answer->limit).text);
    if (has_practical_limit(answer->criterion))
        g_string_append_printf(rows, "%s\t", plain_limit(&answer->practical).text);
    g_string_append_printf(rows, "%s\t%s\t%s\t%s\n", plain_order(method_order(method)).text,
                           plain_number(answer->costed_sweeps > 0 ? (double)answer->costed_sweeps : NAN).text,
                           plain_number(answer->solves_per_step).text,
                           plain_number(answer->solves_per_time).text);
}

void report_max_dt(struct report *report, const struct max_dt_request *request,
                   const struct max_dt_result *result, const struct files *files)
{
    const struct criterion *criterion = request->criteria;
    g_autoptr(GString) rows = g_string_new(NULL), details = g_string_new(NULL);
    g_string_printf(rows,
                    "rank\tscheme\tlargest dt\t%sorder\tsweeps\tsolves per step\tsolves per unit time\n",
                    has_practical_limit(criterion) ? "practical limit\t" : "");
    bool coupled = false;
    for (int i = 0; i < request->count; i++)
        put_answer(append_object(report->json), request, &result->answers[i]);
    for (int k = 0; k < result->count; k++) {
        const struct max_dt_answer *answer = &result->answers[result->by_rank[k]];
        g_autofree char *name = answer_name(request, answer);
        append_row(rows, answer);
        append_largest(details, request, answer, name);
        if (request->with_pairing)
            g_string_append_printf(details, "  Pairing eigenvalues would give: %s.\n",
                                   plain_limit(&(struct limit){.dt = answer->paired_dt}).text);
        append_practical(details, &request->rates, answer);
        coupled |= answer->work.coupled > 0;
    }
    append_heading(report->text, request);
    table_append(g_string_append_c(report->text, '\n'), rows->str);
    g_string_append(report->text, coupled ? COUPLED_SOLVES : "");
    g_string_append_c(g_string_append(report->text, details->str), '\n');
    if (rates_ranges(&request->rates) > 0 || model_has(criterion->method.model, PARAM_WAVENUMBER))
        g_string_append(report->text, "A limit is confirmed at its own point only. The rest of the ranges "
                                      "was searched, which is no proof.\n");
    g_string_append(
        report->text,
        "A stable step can still be inaccurate. 'stabmap order --error' finds one that is accurate.\n");
    if (request->with_curves)
        write_max_dt_csv(request, result, files);
}
