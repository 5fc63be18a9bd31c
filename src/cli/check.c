/* The command `check`: the analytic path against the observed one, cell by cell. */
#include "base/words.h"
#include "cli/cases.h"
#include "cli/field.h"
#include "cli/outcomes.h"
#include "cli/table.h"
#include "cli/terminal.h"

static void report_worst(const struct cases *cases, int i, const struct tally *tally, json_t *object,
                         GString *details)
{
    const struct plane *plane = &cases->at[i].plane;
    const char *analytic = cases->of_steps ? "amplification" : "rho";
    g_autofree char *name = case_name(cases, i);
    g_autoptr(GString) rows = g_string_new(NULL);
    json_t *worst = put_array(object, "worst");
    g_string_printf(rows, "  %s\t%s\t%s\tobserved\n", column_names[plane->x], column_names[plane->y],
                    analytic);
    for (int k = 0; k < tally->worst_count; k++) {
        const struct cell_report *cell = &tally->worst[k];
        json_t *member = append_object(worst);
        put_number(member, column_names[plane->x], cell->x);
        put_number(member, column_names[plane->y], cell->y);
        put_number(member, analytic, cell->analytic);
        if (cases->of_steps)
            put_number(member, "observed_amplification", cell->observed);
        else
            put_text(member, "verdict", verdict_names[(int)cell->observed]);
        g_string_append_printf(rows, "  %.10g\t%.10g\t%.9g\t", cell->x, cell->y, cell->analytic);
        if (cases->of_steps)
            g_string_append_printf(rows, "%.9g\n", cell->observed);
        else
            g_string_append_printf(rows, "%s\n", verdict_names[(int)cell->observed]);
    }
    if (tally->worst_count) {
        g_string_append_printf(details, "\nThe worst cells of %s:\n", name);
        table_append(details, rows->str);
    }
}

static struct tally check_case(struct job *job, const struct cases *cases, int i, double band)
{
    const struct map_case *one = &cases->at[i];
    const struct field field = {
        .survey = {.window = one->window,
                   .analytic =
                       plane_function(&one->plane, cases->of_steps ? QUANTITY_AMPLIFICATION : QUANTITY_RHO),
                   .observed = plane_function(&one->plane, cases->of_steps ? QUANTITY_OBSERVED_AMPLIFICATION
                                                                           : QUANTITY_VERDICT),
                   .comparison = cases->of_steps ? COMPARE_VALUE : COMPARE_VERDICT,
                   .band = band}};
    return field_scan(job, &field).findings.tally;
}

static void check_all(struct job *job, const struct cases *cases, double band)
{
    g_autoptr(GString) rows = g_string_new(NULL), details = g_string_new(NULL);
    g_string_printf(rows, "case\tcells\tagree\tdisagree\tundecided\t%s\n",
                    cases->of_steps ? "largest relative gap" : "disagree outside the band");
    bool unchecked = false;
    progress_start((int64_t)cases->count * cases->at->window.ny);
    for (int i = 0; i < cases->count; i++) {
        const struct tally tally = check_case(job, cases, i, band);
        const int64_t failures = tally.outcomes[OUTCOME_DISAGREES];
        g_autofree char *name = case_name(cases, i);
        json_t *object = case_json(cases, i, job->json);
        put_tally(object, &tally);
        const bool blind = tally_undecided(&tally) == tally.cells;
        put_flag(object, "passed", !failures && !blind);
        put_number(object, "band", cases->of_steps ? NAN : band);
        put_count(object, "undecided_outside_band", cases->of_steps ? -1 : tally.undecided_outside_band);
        put_number(object, "largest_gap", cases->of_steps ? tally.largest_gap : NAN);
        report_worst(cases, i, &tally, object, details);
        g_string_append_printf(rows, "%s\t%ld\t%ld\t%ld\t%ld\t", name, (long)tally.cells,
                               (long)tally_agree(&tally), (long)tally_disagree(&tally),
                               (long)tally_undecided(&tally));
        g_string_append_printf(rows, cases->of_steps ? "%.2g\n" : "%.0f\n",
                               cases->of_steps ? tally.largest_gap : (double)failures);
        job->disagrees |= failures > 0;
        unchecked |= blind;
        if (blind)
            warn("%s: no cell was decided, so nothing was checked; raise --max-sweeps, or move the window",
                 name);
    }
    table_append(job->report, rows->str);
    if (unchecked && !job->disagrees) {
        g_string_append(job->report, "\nFAILED: a case has no decided cell, so nothing was checked there.\n");
        job->disagrees = true;
        return;
    }
    g_string_append_printf(job->report, "%s\n%s ", details->str,
                           job->disagrees ? "FAILED: some cells disagree" : "Passed: no cell disagrees");
    if (cases->of_steps)
        g_string_append_printf(job->report, "by more than %g relative and %g absolute.\n", VALUE_TOLERANCE,
                               VALUE_FLOOR);
    else
        g_string_append_printf(job->report, "outside the band |rho - 1| <= %g.\n", band);
}

stabmap_status run_check(struct job *job)
{
    struct options *options = &job->options;
    const int amplification = find_word("amplification", check_show_names);
    int show = option_given(options, OPT_SWEEPS) ? amplification : 0;
    double band = USUAL_BAND;
    struct cases cases = {0};
    stabmap_status status = option_word(options, OPT_SHOW, &show);
    if (!status)
        status = cases_read(job, show == amplification, &cases);
    if (!status && !cases.of_steps)
        status = option_number(options, OPT_BAND, 0, MAX_MAGNITUDE, &band);
    if (!status)
        status = job_ready(job, 0);
    if (!status)
        check_all(job, &cases, band);
    cases_clear(&cases);
    return status;
}
