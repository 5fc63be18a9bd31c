/* The catalogue of schemes. */
#include "present/report/report.h"

#include "numerics/scheme/presets.h"
#include "numerics/scheme/qdelta.h"

static void list_rival(struct report *report, const stabmap_scheme *scheme, const char *description,
                       GString *rows)
{
    static const char *const absent[] = {"sweep", "nodes", "start", "qdelta", "end", "guess"};
    json_t *object = append_object(report->json);
    put_text(object, "scheme", scheme->name);
    for (int k = 0; k < COUNT(absent); k++)
        put_text(object, absent[k], NULL);
    put_count(object, "order", scheme->order > 0 ? scheme->order : -1);
    put_text(object, "description", description);
    put_array(object, "substeps");
    g_string_append_printf(rows, "%s\t-\t-\t-\t%s\t%s\n", scheme->name, plain_order(scheme->order).text,
                           description);
}

static void list_scheme(struct report *report, const stabmap_scheme *scheme, const char *description,
                        GString *rows)
{
    if (!scheme->sweep) {
        list_rival(report, scheme, description, rows);
        return;
    }
    const struct rule *rule = &scheme->rule;
    const bool by_matrix = scheme->sweep->form == FORM_ZERO_TO_NODE;
    const struct named_qdelta *both =
        scheme->qdelta[DIFFUSION] == scheme->qdelta[REACTION] ? scheme->qdelta[DIFFUSION] : NULL;
    const char *qdelta = both ? both->name : NULL;
    json_t *object = append_object(report->json);
    put_text(object, "scheme", scheme->name);
    put_text(object, "sweep", scheme->sweep->name);
    put_text(object, "nodes", rule->name);
    put_text(object, "start", by_matrix ? NULL : start_names[scheme->start]);
    put_text(object, "qdelta", by_matrix ? qdelta : NULL);
    put_text(object, "end", end_names[scheme->end]);
    put_text(object, "guess", scheme_is_forcing(scheme) ? guess_names[scheme->guess] : NULL);
    put_count(object, "order", scheme->order > 0 ? scheme->order : -1);
    put_text(object, "description", description);
    put_numbers(object, "substeps", rule->h + 1, rule->substeps);
    const char *matrix = qdelta ? qdelta : "own";
    g_string_append_printf(rows, "%s\t%s\t%s\t%s\t%s\t%s\n", scheme->name, scheme->sweep->name,
                           rule->name ? rule->name : "own", by_matrix ? matrix : start_names[scheme->start],
                           plain_order(scheme->order).text, description);
}

static void list_parts(GString *text)
{
    g_autoptr(GString) names = g_string_new(NULL), rows = g_string_new("\nqdelta\tits matrix T\n");
    for (int i = 0; i < SWEEPS; i++)
        append_phrase(names, "%s", sweep_table[i].name);
    g_string_append_printf(text, "\nOr name a sweep with --nodes: %s.\n", names->str);
    for (const struct named_qdelta *row = qdelta_table; row->name; row++)
        g_string_append_printf(rows, "%s\t%s%s\n", row->name, row->description ? "" : "the same as ",
                               row->description ? row->description : row[-1].name);
    table_append(text, rows->str);
}

stabmap_status report_schemes(struct report *report, const GArray *own)
{
    g_autoptr(GString) rows = g_string_new("scheme\tsweep\tnodes\tvariant\torder\twhat it is\n");

    for (int i = 0; i < preset_count; i++) {
        stabmap_scheme scheme;
        TRY(scheme_from_preset(&scheme, &presets[i]));
        list_scheme(report, &scheme, presets[i].description, rows);
    }
    for (unsigned i = 0; i < own->len; i++)
        list_scheme(report, &g_array_index(own, stabmap_scheme, i), "your own", rows);
    table_append(report->text, rows->str);
    list_parts(report->text);
    return STABMAP_OK;
}
