/* The command `schemes`. */
#include "cli/job.h"
#include "cli/table.h"
#include "scheme/presets.h"

static void list_scheme(struct job *job, const stabmap_scheme *scheme, const char *qdelta,
                        const char *description, GString *rows)
{
    const struct rule *rule = &scheme->rule;
    const bool by_matrix = scheme->sweep == SWEEP_MISDCQ;
    json_t *object = append_object(job->json);
    put_text(object, "scheme", scheme->name);
    put_text(object, "sweep", sweep_names[scheme->sweep]);
    put_text(object, "nodes", *scheme->nodes ? scheme->nodes : NULL);
    put_text(object, "start", by_matrix ? NULL : start_names[scheme->start]);
    put_text(object, "qdelta", by_matrix ? qdelta : NULL);
    put_count(object, "order", scheme->order > 0 ? scheme->order : -1);
    put_text(object, "description", description);
    put_numbers(object, "substeps", rule->h + 1, rule->substeps);
    g_string_append_printf(rows, "%s\t%s\t%s\t%s\t%s\t%s\n", scheme->name, sweep_names[scheme->sweep],
                           *scheme->nodes ? scheme->nodes : "own",
                           !by_matrix ? start_names[scheme->start]
                           : qdelta   ? qdelta
                                      : "own",
                           plain_order(scheme->order).text, description);
}

stabmap_status run_schemes(struct job *job)
{
    g_autoptr(GString) rows = g_string_new("scheme\tsweep\tnodes\tvariant\torder\twhat it is\n");
    TRY(job_ready(job, 0));
    for (int i = 0; i < preset_count; i++) {
        stabmap_scheme scheme;
        TRY(scheme_from_preset(&scheme, &presets[i]));
        list_scheme(job, &scheme, qdelta_names[presets[i].qdelta], presets[i].description, rows);
    }
    for (unsigned i = 0; i < job->own_schemes->len; i++)
        list_scheme(job, &g_array_index(job->own_schemes, stabmap_scheme, i), NULL, "your own", rows);
    table_append(job->report, rows->str);
    g_string_append(job->report, "\nOr name a sweep (misdc, misdcq, forcing-mean, forcing-poly) with "
                                 "--nodes, and --start or --qdelta.\n");
    return STABMAP_OK;
}
