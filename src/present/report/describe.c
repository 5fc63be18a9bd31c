/* The figures of `describe`, as text, JSON, CSV and a LaTeX table. */
#include "present/report/report.h"

#include "io/write/csv.h"
#include "present/report/describe_tables.h"

static void write_csv(const struct describe_request *request, const struct description *all,
                      const struct files *files)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < request->count; i++) {
        Record record = {0};
        record_description(&record, &request->methods[i], &all[i]);
        for (int k = 0; i == 0 && k < record.count; k++)
            csv_text(text, record.items[k].key, k == record.count - 1 ? '\n' : ',');
        csv_text(text, request->methods[i].scheme->name, ',');
        for (int k = 1; k < record.count; k++)
            csv_number(text, record.items[k].number, k == record.count - 1 ? '\n' : ',');
        record_clear(&record);
    }
    files_write_text(files, FORMAT_CSV, text);
}

static struct phrase plain_stiff_limit(double limit, double error)
{
    if (isinf(limit))
        return (struct phrase){"unbounded"};
    return limit == 0 ? plain_number(0) : plain_within(limit, error, 6);
}

static struct phrase plain_interval(double reach)
{
    if (isnan(reach))
        return (struct phrase){"lost in rounding"};
    return isinf(reach) ? (struct phrase){"unbounded"} : plain_number(reach);
}

/* With tabs between its cells. */
static void append_row(GString *rows, const struct method *method, const struct description *one)
{
    g_string_append_printf(rows, "%s\t%s\t%s\t%s\t", method->scheme->name, plain_method_sweeps(method).text,
                           plain_order(method_order(method)).text, plain_number(stages_of(method)).text);
    if (at_fixed_point(method)) {
        g_string_append_c(rows, '-');
    } else {
        const struct work work = method_type(method->scheme)->work(method->scheme, method->sweeps);
        g_string_append_printf(rows, "%d + %d + %d", work.diffusion, work.reaction, work.coupled);
    }
    if (method->scheme->tableau.lacks_advection)
        g_string_append(rows, "\t-\t-");
    else
        g_string_append_printf(rows, "\t%s\t%s", plain_interval(one->real_interval).text,
                               plain_interval(one->imaginary_interval).text);
    for (int part = DIFFUSION; part < PARTS; part++)
        g_string_append_printf(
            rows, "\t%s",
            isnan(one->angle[part]) ? "none" : plain_digits(quoted_angle(one->angle[part]), 5).text);
    for (int part = DIFFUSION; part < PARTS; part++)
        g_string_append_printf(rows, "\t%s",
                               plain_stiff_limit(one->stiff_limit[part], one->stiff_error[part]).text);
}

/* The first cell is a name, which stays text. In the others, numbers become mathematics. */
static void append_latex_cell(GString *text, const char *cell, bool is_name)
{
    const char *exponent = strchr(cell, 'e');
    if (is_name)
        for (const char *c = cell; *c; c++)
            g_string_append_printf(text, strchr("_&%$#{}", *c) ? "\\%c" : "%c", *c);
    else if (strcmp(cell, "unbounded") == 0 || strcmp(cell, "limit") == 0)
        g_string_append(text, "$\\infty$");
    else if (strcmp(cell, "-") == 0 || strcmp(cell, "none") == 0)
        g_string_append(text, "--");
    else if (!strpbrk(cell, G_CSET_DIGITS))
        g_string_append(text, cell);
    else if (exponent)
        g_string_append_printf(text, "$%.*s\\times 10^{%ld}$", (int)(exponent - cell), cell,
                               strtol(exponent + 1, NULL, 10));
    else
        g_string_append_printf(text, "$%s$", cell);
}

/* Plain LaTeX, which needs no package. */
static void write_latex(const struct describe_request *request, const struct description *all,
                        const struct files *files)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(
        text,
        "%% Solves are of diffusion + of the reaction + coupled. Each figure has the other rates at 0, and "
        "lets growth of %g pass.\n"
        "\\begin{tabular}{lrrrrrrrrrr}\n\\hline\n"
        " & & & & & \\multicolumn{2}{c}{interval} & \\multicolumn{2}{c}{angle, in degrees} & "
        "\\multicolumn{2}{c}{stiff limit} \\\\\n"
        "scheme & $K$ & order & stages & solves & real & imaginary & $d$ & $r$ & $d$ & $r$ \\\\\n\\hline\n",
        request->margin);
    for (int i = 0; i < request->count; i++) {
        g_autoptr(GString) row = g_string_new(NULL);
        append_row(row, &request->methods[i], &all[i]);
        g_auto(GStrv) cells = g_strsplit(row->str, "\t", -1);
        for (int c = 0; cells[c]; c++) {
            append_latex_cell(text, cells[c], c == 0);
            g_string_append(text, cells[c + 1] ? " & " : " \\\\\n");
        }
    }
    files_write_text(files, FORMAT_TEX, g_string_append(text, "\\hline\n\\end{tabular}\n"));
}

void report_describe(struct report *report, const struct describe_request *request,
                     const struct description *all, const struct files *files)
{
    g_autoptr(GString) rows = g_string_new(
        "scheme\tsweeps\torder\tstages\tsolves\treal\timaginary\tangle d\tangle r\tstiff d\tstiff r\n");
    for (int i = 0; i < request->count; i++) {
        Record record = {0};
        record_description(&record, &request->methods[i], &all[i]);
        record_tables(&record, &request->methods[i]); /* if it has any */
        put_record(append_object(report->json), &record);
        append_row(rows, &request->methods[i], &all[i]);
        g_string_append_c(rows, '\n');
    }
    table_append(report->text, rows->str);
    g_string_append(report->text, "\nSolves are of diffusion + of the reaction + coupled; a coupled one is "
                                  "usually more expensive than the other two.\n");
    g_string_append_printf(report->text,
                           request->margin > 0
                               ? "Each figure has the other rates at 0, and lets growth of %g pass.\n"
                               : "Each figure has the other rates at 0.\n",
                           request->margin);
    g_string_append(report->text,
                    "  real, imaginary: the largest x with no growth for a dt in [-x, 0], and in [0, ix].\n"
                    "  angle: the largest alpha, in degrees, with no growth for |arg(-rate)| <= alpha.\n"
                    "  stiff: the amplification as the rate goes to minus infinity.\n");
    write_csv(request, all, files);
    write_latex(request, all, files);
    if (files->formats >> FORMAT_INI & 1)
        write_tables(request, files);
}
