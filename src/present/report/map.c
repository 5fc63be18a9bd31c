/* The reports of `map`, `compare` and `check`. */
#include "present/report/report.h"

#include "base/progress.h"
#include "io/write/csv.h"

/* Free with g_free. */
static char *case_name(const struct cases *cases, int i)
{
    const struct plane *plane = &cases->at[i].plane;
    GString *name = g_string_new(plane->method.scheme->name);
    if (plane->method.printed)
        append_phrase(name, "printed formulas");
    if (cases->of_steps && method_iterates(&plane->method))
        append_phrase(name, "sweeps %s", plain_sweeps(plane->method.sweeps).text);
    if (plane_fixes(plane, PARAM_DT))
        append_phrase(name, "dt %s", plain_number(plane->fixed.of[PARAM_DT]).text);
    return g_string_free(name, false);
}

/* Appends an object that says which case it is. */
static json_t *case_json(const struct cases *cases, int i, json_t *array)
{
    const struct map_case *one = &cases->at[i];
    const struct plane *plane = &one->plane;
    json_t *object = append_object(array);
    put_text(object, "scheme", plane->method.scheme->name);
    put_text(object, "problem", plane->method.model->name);
    put_text(object, "formulas", formula_names[plane->method.printed]);
    put_count(object, "sweeps", plane->method.sweeps);
    for (int p = 0; p < PARAMETERS; p++)
        if (plane_fixes(plane, p))
            put_number(object, parameter_names[p], plane->fixed.of[p]);
    for (int k = 0; k < 2; k++) {
        const struct axis *axis = k ? &one->window.y : &one->window.x;
        json_t *member = put_object(object, k ? "y" : "x");
        put_text(member, "parameter", parameter_names[k ? plane->y : plane->x]);
        put_number(member, "lo", axis->lo);
        put_number(member, "hi", axis->hi);
        put_text(member, "scale", scale_names[axis->scale]);
        put_number(member, "linthresh", axis->scale == SCALE_SYMLOG ? axis->threshold : NAN);
        put_count(member, "cells", k ? one->window.ny : one->window.nx);
    }
    put_count(object, "cells", (int64_t)one->window.nx * one->window.ny);
    return object;
}

const struct field *map_field(Pool *pool, const struct map_request *request, const struct files *files)
{
    const struct cases *cases = &request->cases;
    const struct map_case *first = cases->at;
    struct field field = {
        .files = files,
        .axes = pool_text(pool, "%s,%s", parameter_names[first->plane.x], parameter_names[first->plane.y]),
        .values = show_specs[request->show].columns,
        .suffix_header = cases->count > 1 ? ",case,name" : "",
        .suffix = {""},
        .layers = cases->count,
        .nx = first->window.nx,
        .ny = first->window.ny};
    if (cases->count == 1)
        return field_start(pool, &field);
    for (int i = 0; i < cases->count; i++) {
        g_autofree char *name = case_name(cases, i);
        GString *suffix = pool_string(pool, pool_text(pool, ",%d,", i));
        csv_text(suffix, g_strdelimit(name, ",", ';'), '\0');
        field.suffix[i] = suffix->str;
    }
    return field_start(pool, &field);
}

static void report_case(struct report *report, const struct map_request *request, int i,
                        const struct counts *counts, GString *rows)
{
    const struct cases *cases = &request->cases;
    const struct show_spec *spec = &show_specs[request->show];
    const struct tally *tally = &counts->tally;
    const int64_t cells = counts->cells;
    const bool analytic = spec->analytic != NO_QUANTITY && !shows_an_error(request->show),
               observed = spec->observed != NO_QUANTITY;
    json_t *object = case_json(cases, i, report->json);
    g_autofree char *name = case_name(cases, i);
    put_text(object, "show", spec->name);
    put_number(object, "analytic_share", analytic ? share_of(counts->analytic_good, cells) : NAN);
    put_number(object, "observed_share", observed ? share_of(counts->converging, cells) : NAN);
    put_number(object, "undefined_share", share_of(counts->undefined, cells));
    put_count(object, "decided_by_leaps", observed ? counts->squared : -1);
    const bool squaring = observed && cases_use_squaring(cases);
    const char *of_sweeps = cases->linear ? "\trho < 1" : "\tpredicted to converge",
               *condition = cases->of_steps ? "\tamplification <= 1" : of_sweeps;
    if (i == 0)
        g_string_append_printf(
            rows, "case\tcells%s%s%s%s\n", analytic ? condition : "", observed ? "\tseen to converge" : "",
            tally->cells ? "\tdisagree\tundecided" : "", squaring ? "\tdecided by squaring" : "");
    g_string_append_printf(rows, "%s\t%ld", name, (long)cells);
    if (analytic)
        g_string_append_printf(rows, "\t%s", percentage(counts->analytic_good, cells).text);
    if (observed)
        g_string_append_printf(rows, "\t%s", percentage(counts->converging, cells).text);
    if (tally->cells) {
        put_tally(object, tally);
        put_number(object, "band", request->band);
        g_string_append_printf(rows, "\t%ld\t%ld", (long)tally_disagree(tally), (long)tally_undecided(tally));
    }
    if (squaring)
        g_string_append_printf(rows, "\t%ld", (long)counts->squared);
    g_string_append_c(rows, '\n');
}

static void report_test(struct report *report, const struct cases *cases, const struct counts *counts,
                        GString *rows)
{
    const int64_t cells = counts->cells, misled = counts->classes[CLASS_OUTCOME + OUTCOME_DISAGREES],
                  missed = counts->classes[CLASS_MISSED];
    json_t *object = case_json(cases, 0, report->json);
    put_text(object, "show", show_specs[SHOW_COEFFICIENTS].name);
    put_count(object, "test_passes", counts->analytic_good);
    put_count(object, "passes_but_diverges", misled);
    put_count(object, "fails_but_converges", missed);
    put_count(object, "decided_by_leaps", counts->squared);
    put_number(object, "observed_share", share_of(counts->converging, cells));
    g_autofree char *name = case_name(cases, 0);
    g_string_printf(
        rows,
        "case\ttest passes\tseen to converge\tpasses but diverges\tfails but converges\n%s\t%s\t%s\t%s\t%s\n",
        name, percentage(counts->analytic_good, cells).text, percentage(counts->converging, cells).text,
        percentage(misled, cells).text, percentage(missed, cells).text);
}

void report_map(struct report *report, const struct map_request *request, const struct layers *layers)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    if (request->show == SHOW_COEFFICIENTS)
        report_test(report, &request->cases, &layers->at[layers->count - 1].counts, rows);
    else
        for (int i = 0; i < layers->count; i++)
            report_case(report, request, i, &layers->at[i].counts, rows);
    table_append(report->text, rows->str);
    for (int i = 0; i < request->cases.count && !shows_an_error(request->show); i++) {
        const struct counts *counts = &layers->at[layers->count - request->cases.count + i].counts;
        g_autofree char *name = case_name(&request->cases, i);
        if (counts->undefined)
            g_string_append_printf(
                report->text, "%s: %s of the cells are on a pole or past overflow, and count as failing.\n",
                name, percentage(counts->undefined, counts->cells).text);
    }
}

static void report_worst(const struct cases *cases, int i, const struct tally *tally, json_t *object,
                         GString *details)
{
    const struct plane *plane = &cases->at[i].plane;
    const char *analytic = cases->of_steps ? "amplification" : "rho";
    g_autofree char *name = case_name(cases, i);
    g_autoptr(GString) rows = g_string_new(NULL);
    json_t *worst = put_array(object, "worst");
    g_string_printf(rows, "  %s\t%s\t%s\tobserved\n", parameter_names[plane->x], parameter_names[plane->y],
                    analytic);
    for (int k = 0; k < tally->worst_count; k++) {
        const struct cell_report *cell = &tally->worst[k];
        json_t *member = append_object(worst);
        put_number(member, parameter_names[plane->x], cell->x);
        put_number(member, parameter_names[plane->y], cell->y);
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

void report_check(struct report *report, const struct map_request *request, const struct layers *layers)
{
    const struct cases *cases = &request->cases;
    const double band = request->band;
    const bool disagrees = layers->all.tally.outcomes[OUTCOME_DISAGREES];
    g_autoptr(GString) rows = g_string_new(NULL), details = g_string_new(NULL);
    g_string_printf(rows, "case\tcells\tagree\tdisagree\tundecided\t%s\n",
                    cases->of_steps ? "largest relative gap" : "disagree outside the band");
    bool unchecked = false;

    for (int i = 0; i < cases->count; i++) {
        const struct tally tally = layers->at[i].counts.tally;
        const int64_t failures = tally.outcomes[OUTCOME_DISAGREES];
        g_autofree char *name = case_name(cases, i);
        json_t *object = case_json(cases, i, report->json);
        const bool blind = tally_undecided(&tally) == tally.cells;
        Record record = {0};
        record_check(&record, &layers->at[i].raster, &layers->at[i].counts);
        put_record(object, &record);
        report_worst(cases, i, &tally, object, details);
        g_string_append_printf(rows, "%s\t%ld\t%ld\t%ld\t%ld\t", name, (long)tally.cells,
                               (long)tally_agree(&tally), (long)tally_disagree(&tally),
                               (long)tally_undecided(&tally));
        g_string_append_printf(rows, cases->of_steps ? "%.2g\n" : "%.0f\n",
                               cases->of_steps ? tally.largest_gap : (double)failures);

        unchecked |= blind;
        if (blind)
            warn("%s: no cell was decided, so nothing was checked; raise --max-sweeps, or move the window",
                 name);
    }
    table_append(report->text, rows->str);
    if (layers->all.squared)
        g_string_append_printf(report->text, "\nRepeated squaring decided %ld of these cells.\n",
                               (long)layers->all.squared);
    if (unchecked && !disagrees) {
        g_string_append(report->text,
                        "\nFAILED: a case has no decided cell, so nothing was checked there.\n");

        return;
    }
    g_string_append_printf(report->text, "%s\n%s ", details->str,
                           disagrees ? "FAILED: some cells disagree" : "Passed: no cell disagrees");
    if (cases->of_steps)
        g_string_append_printf(report->text, "by more than %g relative and %g absolute.\n", VALUE_TOLERANCE,
                               VALUE_FLOOR);
    else
        g_string_append_printf(report->text, "outside the band |rho - 1| <= %g.\n", band);
}
