#include "command/schemes_named.h"

#include "io/schemes.h"
#include "scheme/presets.h"
#include "scheme/rule.h"

static stabmap_status add(const struct options *options, const stabmap_scheme *scheme,
                          struct methods *methods)
{
    if (methods->count == MAX_CASES)
        return REFUSE(options, OPT_SCHEME, "there are too many schemes; name at most %d", MAX_CASES);
    return method_start(&methods->at[methods->count++],
                        pool_keep(options->pool, g_memdup2(scheme, sizeof *scheme), g_free));
}

static stabmap_status add_sweep(struct options *options, const struct sweep *sweep, struct methods *methods)
{
    const bool by_matrix = sweep->form == FORM_MATRIX;
    struct integers nodes = {0}, variants = {.count = 1};
    TRY(option_words(options, OPT_NODES, &nodes));
    TRY(option_words(options, by_matrix ? OPT_QDELTA : OPT_START, &variants));
    if (!nodes.count)
        return REFUSE(options, OPT_NODES, "the sweep %s needs nodes; give some, such as lobatto3",
                      sweep->name);
    for (int i = 0; i < nodes.count * variants.count; i++) {
        const int variant = variants.at[i % variants.count];
        stabmap_scheme scheme;
        TRY(scheme_from_parts(&scheme, sweep, rule_names[nodes.at[i / variants.count]],
                              by_matrix ? 0 : variant, by_matrix ? variant : 0));
        TRY(add(options, &scheme, methods));
    }
    return STABMAP_OK;
}

static stabmap_status refuse_scheme(const struct options *options, const char *name)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (int i = 0; i < preset_count; i++)
        g_strv_builder_add(builder, presets[i].name);
    for (int i = 0; i < SWEEPS; i++)
        g_strv_builder_add(builder, sweep_table[i].name);
    for (unsigned i = 0; i < options->own_schemes->len; i++)
        g_strv_builder_add(builder, g_array_index(options->own_schemes, stabmap_scheme, i).name);
    g_auto(GStrv) known = g_strv_builder_end(builder);
    if (find_word(name, rule_names) >= 0)
        return REFUSE(options, OPT_SCHEME,
                      "'%s' names nodes but no preset; use a sweep, as in 'misdc --nodes %s'", name, name);
    if (looks_like_number(name))
        return REFUSE(options, OPT_SCHEME,
                      "'%.60s' stands where a scheme should; write a list without blanks, as in 0.25,0.05",
                      name);
    return REFUSE(options, OPT_SCHEME,
                  "unknown scheme '%.60s'; did you mean '%s'? 'stabmap schemes' lists them", name,
                  nearest_word(name, (struct words)WORDS((const char *const *)known)));
}

static stabmap_status add_scheme(struct options *options, const char *name, struct methods *methods)
{
    const int sweep = find_name(name, (struct words)NAMES(sweep_table));
    if (sweep >= 0)
        return add_sweep(options, &sweep_table[sweep], methods);
    const stabmap_scheme *own = own_scheme_find(options->own_schemes, name);
    if (!preset_find(name))
        return own ? add(options, own, methods) : refuse_scheme(options, name);
    stabmap_scheme scheme;
    TRY(scheme_from_preset(&scheme, preset_find(name)));
    return add(options, &scheme, methods);
}

stabmap_status read_methods(struct options *options, struct methods *methods)
{
    methods->count = 0;
    const char *text = option_text(options, OPT_SCHEME);
    g_auto(GStrv) names = split_list(text ? text : "", true);
    if (!*names)
        return REFUSE(options, OPT_SCHEME,
                      "no scheme is named; give one, such as lobatto3; 'stabmap schemes' lists them");
    for (char **name = names; *name; name++)
        TRY(add_scheme(options, *name, methods));
    struct budget budget = DEFAULT_BUDGET;
    TRY(option_integer(options, OPT_MAX_SWEEPS, 1, MAX_SWEEPS, &budget.max_sweeps));
    budget.leaps = !option_given(options, OPT_MAX_SWEEPS);
    TRY(option_number(options, OPT_TOLERANCE, 1e-30, 0.1, &budget.tolerance));
    for (int i = 0; i < methods->count; i++)
        methods->at[i].budget = budget;
    return STABMAP_OK;
}
