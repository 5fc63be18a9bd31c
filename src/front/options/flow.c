#include "front/options/flow.h"

#include "base/progress.h"
#include "present/plot/markup.h"

enum {
    MAX_LISTED = 12 /* names or labels, in saying what was read */
};

const char *extent_text(Pool *pool, const double *values, size_t count)
{
    double lo = INFINITY, hi = -INFINITY;
    for (size_t k = 0; k < count; k++) {
        lo = fmin(lo, values[k]);
        hi = fmax(hi, values[k]);
    }
    return pool_text(pool, "from %.6g to %.6g", lo, hi);
}

void append_listed(GString *text, const char *heading, int k, const char *entry)
{
    if (k < MAX_LISTED)
        g_string_append_printf(text, "%s%s", k ? ", " : heading, plain_word(entry).text);
    else if (k == MAX_LISTED)
        g_string_append(text, " and more");
}

static void note_flow(struct options *options, const struct flow *flow)
{
    const struct stack *reaction = &flow->reaction, *velocities = &flow->velocities;
    GString *text = pool_string(options->pool, NULL);
    g_string_printf(text, "%d state%s of %d variable%s", reaction->count, reaction->count == 1 ? "" : "s",
                    reaction->n, reaction->n == 1 ? "" : "s");
    for (int i = 0; flow->naming.variables && i < reaction->n; i++)
        append_listed(text, ": ", i, flow->naming.variables[i]);
    if (flow->diffusivity.count)
        g_string_append(text, flow->diffusivity.holds_diagonals ? "; diffusivities" : "; diffusion matrices");
    else
        g_string_append(text, "; no diffusivity");
    if (velocities->count)
        g_string_append_printf(text, "; velocities %s",
                               extent_text(options->pool, velocities->values, (size_t)velocities->count));
    else
        g_string_append(text, "; no velocity");
    for (int k = 0; k < flow->naming.label_count; k++)
        append_listed(text, "; labels ", k, flow->naming.labels[k].name);
    note_reading(options, OPT_FLOW, flow->name, text->str);
}

/* A velocity under another name would be a mere label, and the step would then be far too large. */
static void warn_of_likenesses(const struct flow *flow, const char *part, const char *const *likenesses)
{
    for (int k = 0; k < flow->naming.label_count; k++)
        for (const char *const *likeness = likenesses; *likeness; likeness++)
            if (g_pattern_match_simple(*likeness, flow->naming.labels[k].name))
                warn("%s: '%.40s' is read as a label, so the flow has no %s; if that is what it holds, name "
                     "it '%s'",
                     flow->name, flow->naming.labels[k].name, part, part);
}

stabmap_status read_flow(struct options *options, struct flow *flow)
{
    static const char *const velocities[] = {"u",    "U",      "v",       "V",   "vel*", "Vel*",
                                             "VEL*", "*_vel*", "*?peed*", "u_*", "ux",   NULL},
                             *const diffusivities[] = {"d", "D", "nu", "?iff*", "DIFF*", NULL};
    TRY(blame_file(options, OPT_FLOW, flow_read(options->pool, option_text(options, OPT_FLOW), flow)));
    note_flow(options, flow);
    if (!flow->velocities.count && !option_given(options, OPT_VELOCITY))
        warn_of_likenesses(flow, "velocity", velocities);
    if (!flow->diffusivity.count && !option_given(options, OPT_DIFFUSIVITY))
        warn_of_likenesses(flow, "diffusivity", diffusivities);
    return STABMAP_OK;
}

stabmap_status check_naming(const struct options *options, const struct flow *flow,
                            const struct system *system)
{
    if (flow->naming.variables && system->n != flow->reaction.n)
        return REFUSE(options, OPT_FLOW, "%s:names has %d names, but %s has %d variables; give both as many",
                      flow->name, flow->reaction.n, system->matrix[REACTION].name, system->n);
    if (flow->naming.label_count && system->states != flow->reaction.count)
        return REFUSE(options, OPT_FLOW,
                      "%s:%.40s labels %d states, but the other files make %d; give all as many", flow->name,
                      flow->naming.labels->name, flow->reaction.count, system->states);
    return STABMAP_OK;
}
