/* The reports of `transport`. */
#include "present/report/report.h"

#include "io/write/csv.h"

#define TALLY_HEADER "theta\tfield\tfactor <= 1\tseen not to grow\tdisagree\tlargest relative gap\n"

static const char *suffix_of(Pool *pool, const struct transport *transport)
{
    return pool_text(pool, ",%.15g,%s", transport->theta, field_names[transport->of_u]);
}

const struct field *transport_field(Pool *pool, const struct transport_request *request,
                                    const struct files *files)
{
    struct field field = {.files = files,
                          .axes = "courant,lambda_dt",
                          .values = "factor,observed_growth",
                          .suffix_header = ",theta,field",
                          .suffix = {NULL},
                          .layers = request->count,
                          .nx = request->window.nx,
                          .ny = request->window.ny};
    for (int i = 0; i < request->count; i++)
        field.suffix[i] = suffix_of(pool, &request->cases[i]);
    return field_start(pool, &field);
}

static json_t *start_row(struct report *report, const struct transport *transport, GString *rows)
{
    json_t *object = append_object(report->json);
    put_number(object, "theta", transport->theta);
    put_text(object, "field", field_names[transport->of_u]);
    g_string_append_printf(rows, "%g\t%s\t", transport->theta, field_names[transport->of_u]);
    return object;
}

static void report_tally(struct report *report, const struct transport *transport,
                         const struct counts *counts, GString *rows)
{
    const struct tally *tally = &counts->tally;
    json_t *object = start_row(report, transport, rows);
    put_tally(object, tally);
    put_number(object, "analytic_share", share_of(counts->analytic_good, tally->cells));
    put_number(object, "observed_share", share_of(tally->observed_good, tally->cells));
    put_number(object, "largest_gap", tally->largest_gap);
    g_string_append_printf(rows, "%s\t%s\t%ld\t%.2g\n", percentage(counts->analytic_good, tally->cells).text,
                           percentage(tally->observed_good, tally->cells).text, (long)tally_disagree(tally),
                           tally->largest_gap);
}

void report_transport_map(struct report *report, const struct transport_request *request,
                          const struct layers *layers)
{
    g_autoptr(GString) rows = g_string_new(TALLY_HEADER);
    for (int i = 0; i < request->count; i++)
        report_tally(report, &request->cases[i], &layers->at[i].counts, rows);
    table_append(report->text, rows->str);
}

void report_transport_lines(struct report *report, const struct transport_request *request,
                            const struct transport_line *lines, const struct files *files)
{
    g_autoptr(Pool) pool = pool_new();
    GString *rows =
                pool_string(pool, lines->count > 1 ? TALLY_HEADER
                                                   : "theta\tfield\tlargest mode factor\tobserved growth\n"),
            *csv = pool_string(pool, "courant,lambda_dt,factor,observed_growth,theta,field\n");
    for (int i = 0; i < request->count; i++) {
        const struct cell_report *at = lines[i].at;
        if (lines->count == 1) {
            json_t *object = start_row(report, &request->cases[i], rows);
            put_number(object, "factor", at->analytic);
            put_number(object, "observed_growth", at->observed);
            g_string_append_printf(rows, "%s\t%s\n", plain_number(at->analytic).text,
                                   plain_number(at->observed).text);
            continue;
        }
        report_tally(report, &request->cases[i], &lines[i].counts, rows);
        for (int k = 0; k < lines->count; k++) {
            const double values[] = {at[k].x, at[k].y, at[k].analytic, at[k].observed};
            for (int c = 0; c < COUNT(values); c++)
                csv_number(csv, values[c], ',');
            g_string_append_printf(csv, "%s\n", suffix_of(pool, &request->cases[i]) + 1);
        }
    }
    files_write_text(files, FORMAT_CSV, csv);
    table_append(report->text, rows->str);
}
