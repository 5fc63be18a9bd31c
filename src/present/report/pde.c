/* The reports of `pde`. */
#include "present/report/report.h"

#include <string.h>

#include "io/write/csv.h"

static void put_run(json_t *object, const struct pde_request *request, const struct pde_run *runs, int i)
{
    const struct pde_run *run = &runs[i];
    put_text(object, "scheme", request->methods[i].scheme->name);
    put_count(object, "intervals", request->pde.intervals);
    put_number(object, "dt", request->pde.dt);
    put_text(object, "verdict",
             method_iterates(&request->methods[i]) ? verdict_names[run->first.verdict] : NULL);
    put_number(object, "observed_rate", run->first.rate);
    put_number(object, "predicted_rho", run->predicted);
    put_count(object, "sweeps_taken", run->first.sweeps);
    put_numbers(object, "changes", run->changes, run->first.sweeps);
    if (!run->profile)
        return;
    put_count(object, "sweeps", request->methods[i].sweeps);
    put_number(object, "t_reached", run->front.reached);
    put_text(object, "stopped_by", run->front.ending.stopped ? verdict_names[run->front.ending.cause] : NULL);
    put_number(object, "front_error", run->front_error);
}

/* Every sweep at first, and then ever fewer. */
static int next_listed_sweep(int k)
{
    if (k < 50)
        return k + (k < 10 ? 1 : 5);
    return k + (k < 100 ? 10 : k);
}

/* The first sweeps, and then every so many. */
static void report_changes(GString *report, const struct pde_request *request, const struct pde_run *runs)
{
    g_autoptr(GString) rows = g_string_new("sweep");
    int most = 0;
    for (int i = 0; i < request->count; i++) {
        g_string_append_printf(rows, "\t%s", request->methods[i].scheme->name);
        most = MAX(most, runs[i].first.sweeps);
    }
    for (int k = 1; k <= most; k = next_listed_sweep(k)) {
        g_string_append_printf(rows, "\n%d", k);
        for (int i = 0; i < request->count; i++)
            g_string_append_printf(rows, k <= runs[i].first.sweeps ? "\t%.3e" : "\t-",
                                   k <= runs[i].first.sweeps ? runs[i].changes[k - 1] : 0);
    }
    if (most == 0)
        return;
    g_string_append(report, "\nThe largest change in each sweep:\n");
    table_append(report, rows->str);
}

static void write_profiles(const struct files *files, const struct pde_request *request,
                           const struct pde_run *runs)
{
    const int count = request->count, intervals = request->pde.intervals;
    g_autoptr(GString) csv = g_string_new("x,y,t,scheme\n");
    files_write_npy_header(files, 1, count, intervals + 1);
    for (int i = 0; i < count; i++) {
        files_write_npy_row(files, i, runs[i].profile, intervals + 1);
        for (int k = 0; k <= intervals; k++) {
            csv_number(csv, PDE_LENGTH * k / intervals, ',');
            csv_number(csv, runs[i].profile[k], ',');
            csv_number(csv, runs[i].front.reached, ',');
            csv_text(csv, request->methods[i].scheme->name, '\n');
        }
        files_write_text(files, FORMAT_CSV, csv);
        g_string_truncate(csv, 0);
    }
}

static void write_changes(const struct files *files, const struct pde_request *request,
                          const struct pde_run *runs)
{
    g_autoptr(GString) csv = g_string_new("sweep,change,scheme\n");
    for (int i = 0; i < request->count; i++)
        for (int k = 0; k < runs[i].first.sweeps; k++) {
            g_string_append_printf(csv, "%d,", k + 1);
            csv_number(csv, runs[i].changes[k], ',');
            csv_text(csv, request->methods[i].scheme->name, '\n');
        }
    files_write_text(files, FORMAT_CSV, csv);
}

void report_pde(struct report *report, const struct pde_request *request, const struct pde_run *runs,
                const struct files *files)
{
    if (files->formats & DATA_FORMATS)
        (request->show == PDE_PROFILE ? write_profiles : write_changes)(files, request, runs);
    const struct pde *pde = &request->pde;
    g_autoptr(GString)
        rows = g_string_new("scheme\tverdict\tsweeps\tobserved rate\tpredicted rho\n"),
        ends = g_string_new("scheme\tsweeps\treached t\tstopped by\terror against the exact front\n");
    for (int i = 0; i < request->count; i++) {
        const struct pde_run *run = &runs[i];
        const char *name = request->methods[i].scheme->name;
        put_run(append_object(report->json), request, runs, i);
        g_string_append_printf(
            rows, "%s\t%s\t%d\t%s\t%s\n", name,
            method_iterates(&request->methods[i]) ? verdict_names[run->first.verdict] : "does not iterate",
            run->first.sweeps, plain_digits(run->first.rate, 3).text, plain_digits(run->predicted, 3).text);
        if (run->profile)
            g_string_append_printf(ends, "%s\t%s\t%g\t%s\t%s\n", name,
                                   plain_method_sweeps(&request->methods[i]).text, run->front.reached,
                                   run->front.ending.stopped ? verdict_names[run->front.ending.cause] : "-",
                                   plain_within(run->front_error, run->front.noise, 3).text);
    }
    g_string_append_printf(report->text,
                           "The first step, with N = %d, dt = %g, a = %g, eps = %g, r = %g. The prediction "
                           "is for frozen coefficients.\n\n",
                           pde->intervals, pde->dt, pde->a, pde->eps, pde->r);
    table_append(report->text, rows->str);
    report_changes(report->text, request, runs);
    if (request->t_end > 0) {
        g_string_append_printf(report->text, "\nAdvancing to t = %g:\n", request->t_end);
        table_append(report->text, ends->str);
        if (strstr(ends->str, "\t-\n"))
            g_string_append(report->text,
                            "The error is left out where there is no exact front, the run stopped, or "
                            "rounding hides it.\n");
    }
}

const struct field *pde_field(Pool *pool, const struct pde_request *request, const struct files *files)
{
    struct field field = {.files = files,
                          .axes = "intervals,dt",
                          .values = "predicted_rho,verdict",
                          .suffix_header = ",scheme",
                          .suffix = {NULL},
                          .layers = request->count,
                          .nx = request->window.nx,
                          .ny = request->window.ny};
    for (int i = 0; i < request->count; i++) {
        GString *suffix = pool_string(pool, ",");
        csv_text(suffix, request->methods[i].scheme->name, '\0');
        field.suffix[i] = suffix->str;
    }
    return field_start(pool, &field);
}

void report_pde_map(struct report *report, const struct pde_request *request, const struct layers *layers)
{
    g_autoptr(GString) rows = g_string_new("scheme\tpredicted to converge\tseen to converge\n");
    for (int i = 0; i < request->count; i++) {
        const struct counts *counts = &layers->at[i].counts;
        const char *name = request->methods[i].scheme->name;
        json_t *object = append_object(report->json);
        put_text(object, "scheme", name);
        put_tally(object, &counts->tally);
        put_number(object, "analytic_share", share_of(counts->analytic_good, counts->cells));
        put_number(object, "observed_share", share_of(counts->converging, counts->cells));
        g_string_append_printf(rows, "%s\t%s\t%s\n", name,
                               percentage(counts->analytic_good, counts->cells).text,
                               percentage(counts->converging, counts->cells).text);
    }
    table_append(report->text, rows->str);
}
