/* The report of `order`. */
#include "report/report.h"

#include "write/csv.h"

static void append_series(GString *csv, const struct method *method, const struct order_series *series)
{
    for (int k = 0; k < series->count; k++) {
        csv_number(csv, series->dt[k], ',');
        csv_number(csv, series->error[k], ',');
        csv_text(csv, plain_sweeps(method->sweeps).text, ',');
        csv_text(csv, method->scheme->name, '\n');
    }
}

void report_order(struct report *report, const struct order_request *request, const struct order_series *all,
                  const struct files *files)
{
    const struct order_problem *problem = &request->problem;
    g_autoptr(GString) rows =
        g_string_new("scheme\tsweeps\torder\texpected\tmeasured down to dt\terror there\n"),
                       csv = g_string_new("dt,error,sweeps,scheme\n");
    json_t *list = NULL;
    bool unsettled = false;

    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        const struct order_series *series = &all[i];
        const int expected = method_order(method), last = series->count - 1;
        if (starts_scheme(request, i)) {
            json_t *object = append_object(report->json);
            put_text(object, "scheme", method->scheme->name);
            put_text(object, "problem", equation_names[problem->ode.equation]);
            list = put_array(object, "series");
        }
        json_t *member = append_object(list);
        put_count(member, "sweeps", method->sweeps);
        put_number(member, "order", series->order);
        put_count(member, "expected_order", expected > 0 ? expected : -1);
        put_numbers(member, "dt", series->dt, series->count);
        put_numbers(member, "error", series->error, series->count);
        append_series(csv, method, series);
        g_string_append_printf(rows, "%s\t%s\t", method->scheme->name, plain_sweeps(method->sweeps).text);
        g_string_append_printf(rows, isnan(series->order) ? "-\t" : "%.2f\t", series->order);
        g_string_append(rows, plain_order(expected).text);
        if (last >= 0)
            g_string_append_printf(rows, "\t%.3g\t%.2e", series->dt[last], series->error[last]);
        g_string_append_c(rows, '\n');
        unsettled |= isnan(series->order);
    }
    g_string_append_printf(report->text, "The error at t = %g of %s, with %s and y(0) = %g.\n\n",
                           problem->t_end, equation_formulas[problem->ode.equation],
                           plain_rates(&problem->rates).text, problem->ode.y0);
    files_write_csv(files, csv);
    table_append(report->text, rows->str);
    if (unsettled)
        g_string_append(
            report->text,
            "\n-: the slope did not settle before the error came near rounding; try other rates.\n");
}
