/* A scheme's matrices T, as JSON, as a [scheme] section, and as source code. */
#include "present/report/report.h"

#include "io/write/shortest.h"
#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"

static const char *const matrix_names[PARTS] = {"T_a", "T_d", "T_r"};

static void append_number(GString *text, double value, bool for_fortran)
{
    char digits[DOUBLE_TEXT];
    format_exactly(value, digits);
    g_string_append(text, for_fortran ? g_strdelimit(digits, "e", 'd') : digits);
    if (for_fortran && !strchr(digits, 'd'))
        g_string_append(text, "d0");
}

static void append_rows(GString *text, const stabmap_scheme *scheme, enum part part, const char *between_rows,
                        bool whole, bool for_fortran)
{
    const int count = scheme->rule.substeps;
    for (int m = 1; m <= count; m++)
        for (int j = 1; j <= (whole ? count : m); j++) {
            /* A long line would pass Fortran's limit. */
            const bool starts_line = j == 1 || (for_fortran && j % 4 == 1);
            if (m > 1 || j > 1)
                g_string_append(text, starts_line ? between_rows : ", ");
            append_number(text, scheme->t.of[part][m][j], for_fortran);
        }
}

static void append_section(GString *text, const stabmap_scheme *scheme)
{
    const struct rule *rule = &scheme->rule;
    g_string_append_printf(text, "[scheme %s]\nsweep = %s\nnodes = %s", scheme->name, scheme->sweep->name,
                           rule->name ? rule->name : "");
    if (!rule->name)
        for (int j = rule->substeps + 1 - rule_node_count(rule); j <= rule->substeps; j++) {
            append_number(text, rule->tau[j], false);
            g_string_append(text, j < rule->substeps ? ", " : "");
        }
    if (scheme->end == END_QUADRATURE)
        g_string_append_printf(text, "\nend = %s", end_names[scheme->end]);
    for (int part = scheme->qdelta[ADVECTION] == default_qdelta(ADVECTION) ? DIFFUSION : ADVECTION;
         part < PARTS; part++) {
        g_string_append_printf(text, "\n%s = %s", matrix_names[part],
                               scheme->qdelta[part] ? scheme->qdelta[part]->name : "");
        if (!scheme->qdelta[part])
            append_rows(text, scheme, part, " | ", false, false);
    }
    g_string_append_c(text, '\n');
}

static void append_source(GString *text, const stabmap_scheme *scheme)
{
    const int count = scheme->rule.substeps;
    g_string_append(text, "\n/* C */\n");
    for (int part = DIFFUSION; part < PARTS; part++) {
        g_string_append_printf(text, "const double %s[%d][%d] = {\n    {", matrix_names[part], count, count);
        append_rows(text, scheme, part, "},\n    {", true, false);
        g_string_append(text, "}};\n");
    }
    g_string_append(text, "\n! Fortran\n");
    for (int part = DIFFUSION; part < PARTS; part++) {
        g_string_append_printf(text, "double precision, parameter :: %s(%d, %d) = reshape([ &\n    ",
                               matrix_names[part], count, count);
        append_rows(text, scheme, part, ", &\n    ", true, true);
        g_string_append_printf(text, "], [%d, %d], order=[2, 1])\n", count, count);
    }
    g_string_append(text, "\n# NumPy\n");
    for (int part = DIFFUSION; part < PARTS; part++) {
        g_string_append_printf(text, "%s = np.array([\n    [", matrix_names[part]);
        append_rows(text, scheme, part, "],\n    [", true, false);
        g_string_append(text, "]])\n");
    }
}

void report_scheme(struct report *report, const stabmap_scheme *scheme, const char *comment,
                   const struct files *files)
{
    for (int part = DIFFUSION; part < PARTS; part++) {
        json_t *rows = put_array(report->json, matrix_names[part]);
        for (int m = 1; m <= scheme->rule.substeps; m++)
            json_array_append_new(rows, json_numbers(&scheme->t.of[part][m][1], scheme->rule.substeps));
    }
    put_text(report->json, "qdelta", scheme->qdelta[DIFFUSION] ? scheme->qdelta[DIFFUSION]->name : NULL);
    g_autofree char *printable = markup_printable(comment);
    g_autoptr(GString) section = g_string_new(NULL);
    g_string_printf(section, "# %s\n", printable);
    append_section(section, scheme);
    files_write_text(files, FORMAT_INI, section);
    append_section(g_string_append_c(report->text, '\n'), scheme);
    if (!scheme_changing_sweeps(scheme))
        append_source(report->text, scheme);
}
