/* The command `max-dt`. */
#include "cli/max_dt.h"

#include "cli/table.h"
#include "cli/terminal.h"

static stabmap_status read_rates(struct options *options, struct question *question)
{
    if (option_given(options, OPT_POINTS))
        return read_point_list(options, true, &question->list);
    for (int p = 0; p < PARAMETERS; p++) {
        struct numbers values = {.count = 1};
        const bool spans = p == PARAM_D || p == PARAM_R;
        TRY(option_numbers(options, option_of(p), spans ? ALLOW_RANGE : 0, -MAX_MAGNITUDE, MAX_MAGNITUDE,
                           &values));
        if (spans)
            TRY(option_required(options, option_of(p)));
        question->lo.of[p] = values.at[0];
        question->hi.of[p] = values.at[values.count - 1];
    }
    return STABMAP_OK;
}

static stabmap_status read_criteria(struct options *options, const struct methods *methods,
                                    struct question *question)
{
    struct integers sweeps = {1, {STABMAP_FIXED_POINT}};
    struct criterion criterion = {.target_rho = 1, .margin = 1e-6};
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
    question->count = methods->count * sweeps.count;
    for (int i = 0; i < question->count; i++) {
        criterion.method = methods->at[i / sweeps.count];
        criterion.method.sweeps = sweeps.at[i % sweeps.count];
        question->answers[i].criterion = criterion;
    }
    return STABMAP_OK;
}

static void solve(struct question *question)
{
    const GArray *points = question->list.points;
    progress_start(question->count);
    for (int i = 0; i < question->count; i++) {
        struct answer *answer = &question->answers[i];
        answer->limit =
            points ? max_dt_of_list(&answer->criterion, (const struct point *)points->data, (int)points->len)
                   : max_dt_of_box(&answer->criterion, &question->lo, &question->hi);
        if (isfinite(answer->limit.dt) && answer->limit.dt > 0)
            answer->confirmation = confirm_limit(&answer->criterion, &answer->limit);
        progress_add(1);
    }
    for (int i = 0; i < question->count; i++) {
        question->answers[i].rank = 1;
        for (int other = 0; other < question->count; other++)
            question->answers[i].rank +=
                question->answers[other].limit.dt > question->answers[i].limit.dt * (1 + 1e-7);
    }
}

/* The sweeps in each step that the cost is counted for: those asked for, or as many as the scheme's order. */
static int costed_sweeps(const struct answer *answer)
{
    const struct method *method = &answer->criterion.method;
    return method->sweeps != STABMAP_FIXED_POINT ? method->sweeps
           : method->scheme->order > 0           ? method->scheme->order
                                                 : -1;
}

/* Each substep of each sweep has a diffusion solve and a reaction solve. */
static double solves_per_step(const struct answer *answer)
{
    return costed_sweeps(answer) > 0
               ? 2.0 * answer->criterion.method.scheme->rule.substeps * costed_sweeps(answer)
               : NAN;
}

static double solves_per_time(const struct answer *answer)
{
    return isfinite(answer->limit.dt) && answer->limit.dt > 0 ? solves_per_step(answer) / answer->limit.dt
                                                              : NAN;
}

char *answer_name(const struct question *question, const struct answer *answer)
{
    const struct method *method = &answer->criterion.method;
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

static void put_answer(json_t *object, const struct question *question, const struct answer *answer)
{
    const struct method *method = &answer->criterion.method;
    const struct limit *limit = &answer->limit;
    const bool by_rho = judges_rho(&answer->criterion);
    put_text(object, "scheme", method->scheme->name);
    put_number(object, "max_dt", limit->dt);
    put_number(object, "searched_to", limit->searched_to);
    put_count(object, "rank", answer->rank);
    put_count(object, "sweeps", method->sweeps);
    put_number(object, "target_rho", by_rho ? answer->criterion.target_rho : NAN);
    put_number(object, "margin", by_rho ? NAN : answer->criterion.margin);
    put_count(object, "order", method_order(method) > 0 ? method_order(method) : -1);
    put_number(object, "solves_per_step", solves_per_step(answer));
    put_number(object, "solves_per_time", solves_per_time(answer));
    json_object_set_new(object, "limiting_point", json_null());
    json_object_set_new(object, "confirmed", json_null());
    if (isinf(limit->dt))
        return;
    json_t *point = put_object(object, "limiting_point");
    for (int p = 0; p < PARAMETERS; p++)
        put_number(point, column_names[p], limit->at.of[p]);
    if (limit->index >= 0) {
        put_count(point, "line", g_array_index(question->list.lines, int, limit->index));
        put_text(point, "label", point_label(&question->list, limit->index));
    }
    put_flag(object, "confirmed", answer->confirmation.confirmed);
    if (limit->dt > 0) {
        put_trial(put_object(object, "below"), &answer->confirmation.below);
        put_trial(put_object(object, "above"), &answer->confirmation.above);
    }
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

static void append_details(GString *text, const struct question *question, const struct answer *answer,
                           const char *name)
{
    const struct limit *limit = &answer->limit;
    if (isinf(limit->dt)) {
        g_string_append_printf(text,
                               "\n%s has no limit up to dt = %.3g, which is as far as the search went.\n",
                               name, limit->searched_to);
        return;
    }
    g_string_append_printf(text, "\n%s is limited at %s", name, plain_rates(&limit->at).text);
    if (limit->index >= 0) {
        const char *label = point_label(&question->list, limit->index);
        g_string_append_printf(text, " (line %d%s%s)", g_array_index(question->list.lines, int, limit->index),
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
}

static void report(struct job *job, const struct question *question)
{
    const struct criterion *criterion = &question->answers->criterion;
    g_autoptr(GString) rows =
        g_string_new("rank\tscheme\tlargest dt\torder\tsweeps\tsolves per step\tsolves per unit time\n"),
                       details = g_string_new(NULL);
    for (int i = 0; i < question->count; i++)
        put_answer(append_object(job->json), question, &question->answers[i]);
    for (int k = 0; k < question->count * question->count; k++) {
        const struct answer *answer = &question->answers[k % question->count];
        if (answer->rank != 1 + k / question->count)
            continue;
        g_autofree char *name = answer_name(question, answer);
        g_string_append_printf(
            rows, "%d\t%s\t%s\t%s\t%s\t%s\t%s\n", answer->rank, answer->criterion.method.scheme->name,
            isinf(answer->limit.dt) ? "no limit" : plain_number(answer->limit.dt).text,
            plain_order(method_order(&answer->criterion.method)).text,
            plain_number(costed_sweeps(answer) > 0 ? (double)costed_sweeps(answer) : NAN).text,
            plain_number(solves_per_step(answer)).text, plain_number(solves_per_time(answer)).text);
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
    TRY(read_rates(&job->options, question));
    TRY(job_ready(job, IMAGE_FORMATS | 1U << FORMAT_CSV));
    if (job->dry)
        return STABMAP_OK;
    solve(question);
    report(job, question);
    if (job->formats)
        max_dt_plot(job, question);
    return STABMAP_OK;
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
