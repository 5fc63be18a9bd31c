/* The catalogue of schemes. */
#include "report/report.h"

#include "scheme/presets.h"

static void list_scheme(struct report *report, const stabmap_scheme *scheme, const char *qdelta,
                        const char *description, GString *rows)
{
    const struct rule *rule = &scheme->rule;
    const bool by_matrix = scheme->sweep->form == FORM_MATRIX;
    json_t *object = append_object(report->json);
    put_text(object, "scheme", scheme->name);
    put_text(object, "sweep", scheme->sweep->name);
    put_text(object, "nodes", rule->name);
    put_text(object, "start", by_matrix ? NULL : start_names[scheme->start]);
    put_text(object, "qdelta", by_matrix ? qdelta : NULL);
    put_count(object, "order", scheme->order > 0 ? scheme->order : -1);
    put_text(object, "description", description);
    put_numbers(object, "substeps", rule->h + 1, rule->substeps);
    g_string_append_printf(rows, "%s\t%s\t%s\t%s\t%s\t%s\n", scheme->name, scheme->sweep->name,
                           rule->name ? rule->name : "own",
                           !by_matrix ? start_names[scheme->start]
                           : qdelta   ? qdelta
                                      : "own",
                           plain_order(scheme->order).text, description);
}

stabmap_status report_schemes(struct report *report, const GArray *own)
{
    g_autoptr(GString) rows = g_string_new("scheme\tsweep\tnodes\tvariant\torder\twhat it is\n");

    for (int i = 0; i < preset_count; i++) {
        stabmap_scheme scheme;
        TRY(scheme_from_preset(&scheme, &presets[i]));
        list_scheme(report, &scheme, qdelta_names[presets[i].qdelta], presets[i].description, rows);
    }
    for (unsigned i = 0; i < own->len; i++)
        list_scheme(report, &g_array_index(own, stabmap_scheme, i), NULL, "your own", rows);
    table_append(report->text, rows->str);
    g_string_append(report->text, "\nOr name a sweep (misdc, misdcq, forcing-mean, forcing-poly) with "
                                  "--nodes, and --start or --qdelta.\n");
    return STABMAP_OK;
}
