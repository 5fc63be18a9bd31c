#include "present/report/describe_tables.h"

#include "io/write/shortest.h"

void put_tables(json_t *object, const struct tableau *tableau)
{
    const int stages = tableau->stages;
    for (int part = 0; part < PARTS; part++) {
        char key[] = {'A', '_', "adr"[part], '\0'};
        double times[MAX_STAGES] = {0};
        json_t *rows = put_array(object, key);
        for (int i = 0; i < stages; i++) {
            json_array_append_new(rows, json_numbers(tableau->rows[part] + i * stages, stages));
            for (int j = 0; j <= i; j++)
                times[i] += tableau_entry(tableau, part, i, j);
        }
        key[0] = 'b';
        put_numbers(object, key, tableau->rows[part] + stages * stages, stages);
        key[0] = 'c';
        put_numbers(object, key, times, stages);
    }
}

static void append_section(GString *text, const char *name, const struct tableau *tableau)
{
    g_string_append_printf(text, "%s[scheme %s]", text->len ? "\n" : "", name);
    for (int part = 0; part < PARTS; part++)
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

void write_tables(const struct describe_request *request, const struct description *all,
                  const struct files *files)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < request->count; i++) {
        const struct method *method = &request->methods[i];
        g_autofree char *name = method_iterates(method)
                                    ? g_strdup_printf("%.80s-%d", method->scheme->name, method->sweeps)
                                    : g_strdup_printf("%.80s-tables", method->scheme->name);
        append_section(text,
                       request->name ? request->name
                                     : g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_+", '-'),
                       &all[i].tableau);
    }
    files_write_text(files, FORMAT_INI, text);
}
