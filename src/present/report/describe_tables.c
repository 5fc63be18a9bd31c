#include "present/report/describe_tables.h"

#include "io/write/shortest.h"
#include "numerics/scheme/runge_kutta.h"

static void append_section(GString *text, const char *name, const struct tableau *tableau)
{
    g_string_append_printf(text, "%s[scheme %s]", text->len ? "\n" : "", name);
    for (int part = first_part(tableau); part < PARTS; part++)
        for (int i = 0; i <= tableau->stages; i++) {
            if (i == 0 || i == tableau->stages)
                g_string_append_printf(text, "\n%c_%c = ", i == 0 ? 'A' : 'b', "adr"[part]);
            else
                g_string_append(text, " | ");
            for (int j = 0; j <= i && j < tableau->stages; j++) {
                char digits[DOUBLE_TEXT];
                format_exactly(tableau_entry(tableau, part, i, j) + 0.0, digits);
                g_string_append_printf(text, "%s%s", j ? ", " : "", digits);
            }
        }
    g_string_append_c(text, '\n');
}

void write_tables(const struct describe_request *request, const struct files *files)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        g_autofree char *name = method_iterates(method)
                                    ? g_strdup_printf("%.80s-%d", method->scheme->name, method->sweeps)
                                    : g_strdup_printf("%.80s-tables", method->scheme->name);
        g_autofree double *room = g_new0(double, (size_t)PARTS *(MAX_STAGES + 1) * MAX_STAGES);
        const struct tableau tableau = method_iterates(method)
                                           ? tableau_of_sweeps(method->scheme, method->sweeps, room)
                                           : method->scheme->tableau;
        append_section(text,
                       request->name ? request->name
                                     : g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_+", '-'),
                       &tableau);
    }
    files_write_text(files, FORMAT_INI, text);
}
