/* The command `max-dt`. */
#include "cli/max_dt.h"

#include "cli/table.h"
#include "cli/terminal.h"

static stabmap_status read_rates(struct options *options, struct point_list *list, struct rates *rates)
{
    if (option_given(options, OPT_POINTS)) {
        TRY(read_point_list(options, list));
        struct rate_table *table = &rates->table[rates->tables++];
        *table =
            (struct rate_table){(const struct point *)list->points->data, (int)list->points->len, {false}};
        memcpy(table->gives, list->has, sizeof table->gives);
    }
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers values = {.count = 1};
        if (!list->has[p])
            TRY(option_numbers(options, option_of(p), ALLOW_RANGE, -MAX_MAGNITUDE, MAX_MAGNITUDE, &values));
        rates->lo.of[p] = values.at[0];
        rates->hi.of[p] = values.at[values.count - 1];
    }
    return require_d_and_r(options, list);
}

static stabmap_status read_criteria(struct options *options, const struct methods *methods,
                                    struct question *question)
{
    struct integers sweeps = {1, {STABMAP_FIXED_POINT}};
    struct criterion criterion = {.target_rho = 1, .margin = USUAL_MARGIN};
    TRY(option_sweeps(options, 1, &sweeps));
    for (int k = 0; option_given(options, OPT_SWEEPS) && k < sweeps.count; k++)
        if (sweeps.at[k] == STABMAP_FIXED_POINT)
            return REFUSE(
                options, OPT_SWEEPS,
                "reaching the limit is the criterion rho < 1; leave this option out, or give counts");
    if (option_given(options, OPT_SWEEPS))
        TRY(option_number(options, OPT_MARGIN, 0, 1e6, &criterion.margin));
    else
        TRY(option_number(options, OPT_TARGET_RHO, 1e-9, 1, &criterion.target_rho));
    if (methods->count * sweeps.count > MAX_CASES)
        return REFUSE(options, OPT_SWEEPS, "the lists make %d cases; shorten them to make at most %d",
                      methods->count * sweeps.count, MAX_CASES);
    question->counts_differ = sweeps.count > 1;
    question->request.count = methods->count * sweeps.count;
    for (int i = 0; i < question->request.count; i++) {
        criterion.method = methods->at[i / sweeps.count];
        criterion.method.sweeps = sweeps.at[i % sweeps.count];
        question->request.criteria[i] = criterion;
    }
    return STABMAP_OK;
}

char *answer_name(const struct question *question, const struct step_answer *answer)
{
    const struct method *method = &answer->criterion->method;
    return question->counts_differ ? g_strdup_printf("%s, sweeps %d", method->scheme->name, method->sweeps)
                                   : g_strdup(method->scheme->name);
}

static void put_trial(json_t *object, const struct trial *trial)
{
    put_number(object, "dt", trial->dt);
    put_text(object, "verdict", trial->verdict);
    put_number(object, "observed", trial->observed);
    put_number(object, "allowed", trial->allowed);
}

static void put_answer(json_t *object, const struct question *question, const struct step_answer *answer)
{
    const struct method *method = &answer->criterion->method;
    const struct limit *limit = &answer->limit;
    const bool by_rho = judges_rho(answer->criterion);
    put_text(object, "scheme", method->scheme->name);
    put_number(object, "max_dt", limit->dt);
    put_number(object, "searched_to", limit->searched_to);
    put_count(object, "rank", answer->rank);
    put_count(object, "sweeps", method->sweeps);
    put_number(object, "target_rho", by_rho ? answer->criterion->target_rho : NAN);
    put_number(object, "margin", by_rho ? NAN : answer->criterion->margin);
    put_flag(object, "cut_short", limit->cut_short);
    put_flag(object, "margin_limited", answer->margin_limited);
    put_number(object, "looser_margin", answer->looser_margin);
    put_number(object, "max_dt_at_looser_margin", answer->looser_limit.dt);
    put_count(object, "order", method_order(method) > 0 ? method_order(method) : -1);
    put_number(object, "solves_per_step", answer->solves_per_step);
    put_number(object, "solves_per_time", answer->solves_per_time);
    json_object_set_new(object, "limiting_point", json_null());
    json_object_set_new(object, "confirmed", json_null());
    if (isinf(limit->dt))
        return;
    json_t *point = put_object(object, "limiting_point");
    for (int p = 0; p < PARAMETERS; p++)
        put_number(point, column_names[p], limit->at.of[p]);
    if (question->list.points) {
        put_count(point, "line", g_array_index(question->list.lines, int, (int)limit->row));
        put_text(point, "label", point_label(&question->list, (int)limit->row));
    }
    put_flag(object, "confirmed", answer->confirmation.confirmed);
    if (limit->dt > 0) {
        put_trial(put_object(object, "below"), &answer->confirmation.below);
        put_trial(put_object(object, "above"), &answer->confirmation.above);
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

static void append_trial(GString *text, const struct trial *trial)
{
    if (!trial->verdict)
        g_string_append_printf(text, "  at dt = %.7g the amplification is %.9g, where %.9g is allowed\n",
                               trial->dt, trial->observed, trial->allowed);
    else
        g_string_append_printf(text, "  at dt = %.7g the verdict is %s, with a rate of %s\n", trial->dt,
                               trial->verdict, plain_number(trial->observed).text);
}

static void append_details(GString *text, const struct question *question, const struct step_answer *answer,
                           const char *name)
{
    const struct limit *limit = &answer->limit;
    if (isinf(limit->dt)) {
        g_string_append_printf(text, "\n%s has no limit up to dt = %s, %s.\n", name,
                               plain_number(rounded_down(limit->searched_to)).text,
                               !limit->cut_short ? "by which every rate is in its stiff limit"
                               : limit->searched_to < MAX_MAGNITUDE ? "where overflow ended the search"
                                                                    : "the largest step that can be tried");
        return;
    }
    g_string_append_printf(text, "\n%s is limited at %s", name, plain_rates(&limit->at).text);
    if (question->list.points) {
        const char *label = point_label(&question->list, (int)limit->row);
        g_string_append_printf(text, " (line %d%s%s)",
                               g_array_index(question->list.lines, int, (int)limit->row),
                               label && *label ? ", " : "", label ? label : "");
    }
    if (limit->dt == 0) {
        g_string_append(text, ", where even the smallest step tried fails.\n");
        return;
    }
    g_string_append(text, answer->confirmation.confirmed
                              ? ". Really iterating there confirms it:\n"
                              : ". Really iterating there could NOT confirm it:\n");
    append_trial(text, &answer->confirmation.below);
    append_trial(text, &answer->confirmation.above);
    if (answer->margin_limited)
        g_string_append_printf(
            text,
            "  The margin sets this step, not an instability: smaller steps grow too, by less than it.\n"
            "  With --margin %g the largest dt is: %s.\n",
            answer->looser_margin, plain_limit(&answer->looser_limit).text);
    if (limit->cut_short)
        g_string_append_printf(text,
                               "  Some rates overflow past dt = %s, and were not examined beyond that.\n",
                               plain_number(rounded_down(limit->searched_to)).text);
}

static void report(struct job *job, const struct question *question)
{
    const struct criterion *criterion = question->request.criteria;
    g_autoptr(GString) rows =
        g_string_new("rank\tscheme\tlargest dt\torder\tsweeps\tsolves per step\tsolves per unit time\n"),
                       details = g_string_new(NULL);
    for (int i = 0; i < question->request.count; i++)
        put_answer(append_object(job->json), question, &question->result.answers[i]);
    for (int k = 0; k < question->result.count; k++) {
        const struct step_answer *answer = &question->result.answers[question->result.by_rank[k]];
        g_autofree char *name = answer_name(question, answer);
        g_string_append_printf(
            rows, "%d\t%s\t%s\t%s\t%s\t%s\t%s\n", answer->rank, answer->criterion->method.scheme->name,
            plain_limit(&answer->limit).text, plain_order(method_order(&answer->criterion->method)).text,
            plain_number(answer->costed_sweeps > 0 ? (double)answer->costed_sweeps : NAN).text,
            plain_number(answer->solves_per_step).text, plain_number(answer->solves_per_time).text);
        append_details(details, question, answer, name);
    }
    g_string_append(job->report, "The largest dt such that it and every smaller step have ");
    if (judges_rho(criterion))
        g_string_append_printf(job->report,
                               "rho < %g.\nThe cost is for as many sweeps as the scheme's order.\n\n",
                               criterion->target_rho);
    else
        g_string_append_printf(job->report,
                               "no spurious growth:\namplification <= (1 + %g) max(1, the exact one).\n\n",
                               criterion->margin);
    table_append(job->report, rows->str);
    g_string_append(job->report, details->str);
}

static stabmap_status ask(struct job *job, const struct methods *methods, struct question *question)
{
    TRY(read_criteria(&job->options, methods, question));
    TRY(read_rates(&job->options, &question->list, &question->request.rates));
    TRY(job_ready(job, IMAGE_FORMATS | 1U << FORMAT_CSV));
    if (job->dry)
        return STABMAP_OK;
    TRY(step_choice_run(&question->request, &question->result));
    report(job, question);
    return job->formats ? max_dt_plot(job, question) : STABMAP_OK;
}

stabmap_status run_max_dt(struct job *job)
{
    g_autofree struct methods *methods = NULL;
    g_autofree struct question *question = g_new0(struct question, 1);
    TRY(read_methods(job, &methods));
    const stabmap_status status = ask(job, methods, question);
    points_clear(&question->list);
    return status;
}
