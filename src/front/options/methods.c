#include "front/options/methods.h"

#include "engine/model/scalar.h"
#include "io/read/schemes.h"
#include "numerics/scheme/choice.h"
#include "numerics/scheme/presets.h"
#include "numerics/scheme/rule.h"

static stabmap_status keep(const struct options *options, const stabmap_scheme *scheme, const char *words,
                           struct methods *methods)
{
    if (methods->count == MAX_CASES)
        return REFUSE(options, OPT_SCHEME, "there are too many schemes; name at most %d", MAX_CASES);
    stabmap_scheme *kept = pool_keep(options->pool, g_memdup2(scheme, sizeof *scheme), g_free);
    g_hash_table_insert(options->scheme_words, kept, g_strdup(words));
    return method_start(&methods->at[methods->count++], kept, options->call);
}

static const char *with_choice(const struct options *options, const char *words, enum option option,
                               int choice)
{
    return pool_text(options->pool, "%s --%s %s", words, option_specs[option].name,
                     word_at(option_specs[option].choices, choice));
}

/* Keeps the scheme with every combination of the lists in the options from `option` to OPT_GUESS. Those
 * before OPT_END make up a sweep's name, and each is left to the sweeps that take it. */
static stabmap_status vary(struct options *options, const stabmap_scheme *scheme, const char *words,
                           enum option option, struct methods *methods)
{
    if (option > OPT_GUESS || !scheme->sweep)
        return keep(options, scheme, words, methods);
    struct integers choices = {0};
    if (option >= OPT_END || (option == OPT_START) != scheme_has_matrices(scheme))
        TRY(option_words(options, option, &choices));
    choices = integers_for(options, methods->count, choices);
    if (!choices.count)
        return vary(options, scheme, words, option + 1, methods);
    g_autofree stabmap_scheme *varied = g_new(stabmap_scheme, 1);
    for (int i = 0; i < choices.count; i++) {
        *varied = *scheme;
        if (scheme_choose(varied, (enum choice)(option - OPT_START), choices.at[i]))
            return option_blame(options, option);
        if (option < OPT_END)
            scheme_name_by_parts(varied);
        TRY(vary(options, varied, with_choice(options, words, option, choices.at[i]), option + 1, methods));
    }
    return STABMAP_OK;
}

static stabmap_status add_sweep(struct options *options, const struct sweep *sweep, const char *words,
                                struct methods *methods)
{
    struct integers nodes = {0};
    TRY(option_words(options, OPT_NODES, &nodes));
    if (!nodes.count)
        return REFUSE(options, OPT_NODES, "the sweep %s needs nodes; give some, such as lobatto3",
                      sweep->name);
    nodes = integers_for(options, methods->count, nodes);
    for (int i = 0; i < nodes.count; i++) {
        stabmap_scheme scheme;
        if (scheme_from_parts(&scheme, sweep, rule_names[nodes.at[i]], NULL))
            return option_blame(options, OPT_NODES);
        TRY(vary(options, &scheme, with_choice(options, words, OPT_NODES, nodes.at[i]), OPT_START, methods));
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
    const stabmap_scheme *own = own_scheme_find(options->own_schemes, name);
    const int sweep = find_name(name, (struct words)NAMES(sweep_table));
    g_autoptr(GString) words = g_string_new(NULL);
    append_word(words, name);
    if (own)
        return vary(options, own, words->str, OPT_END, methods);
    if (sweep >= 0)
        return add_sweep(options, &sweep_table[sweep], words->str, methods);
    if (!preset_find(name))
        return refuse_scheme(options, name);
    stabmap_scheme scheme;
    TRY(scheme_from_preset(&scheme, preset_find(name)));
    return vary(options, &scheme, words->str, OPT_END, methods);
}

stabmap_status read_methods(struct options *options, struct methods *methods)
{
    methods->count = 0;
    options->scheme_words = pool_keep(options->pool, g_hash_table_new_full(NULL, NULL, NULL, g_free),
                                      (GDestroyNotify)g_hash_table_unref);
    const char *text = option_text(options, OPT_SCHEME);
    g_auto(GStrv) names = split_list(text ? text : "", true);
    if (!*names)
        return REFUSE(options, OPT_SCHEME,
                      "no scheme is named; give one, such as lobatto3; 'stabmap schemes' lists them");
    TRY(read_pairing(options));
    for (int i = 0; i < MAX(options->pairs, (int)g_strv_length(names)); i++)
        TRY(add_scheme(options, names[names[1] ? i : 0], methods));
    struct budget budget = DEFAULT_BUDGET;
    TRY(option_integer(options, OPT_MAX_SWEEPS, 1, MAX_SWEEPS, &budget.max_sweeps));
    budget.squaring = !option_given(options, OPT_MAX_SWEEPS);
    TRY(option_number(options, OPT_TOLERANCE, 1e-30, 0.1, &budget.tolerance));
    for (int i = 0; i < methods->count; i++)
        methods->at[i].budget = budget;
    return STABMAP_OK;
}

const struct method *first_rival(const struct methods *methods)
{
    for (int i = 0; i < methods->count; i++)
        if (!method_iterates(&methods->at[i]))
            return &methods->at[i];
    return NULL;
}

stabmap_status require_iteration(const struct options *options, enum option option,
                                 const struct methods *methods)
{
    const struct method *rival = first_rival(methods);
    return rival ? REFUSE(options, option,
                          "%s does not iterate, so it has no rho and no sweeps to converge; ask about its "
                          "amplification",
                          rival->scheme->name)
                 : STABMAP_OK;
}

stabmap_status require_sweeps_beside_rivals(const struct options *options, const struct methods *methods)
{
    const struct method *rival = first_rival(methods);
    for (int i = 0; rival && i < methods->count; i++)
        if (method_iterates(&methods->at[i]) && !option_given(options, OPT_SWEEPS))
            return REFUSE(
                options, OPT_SWEEPS,
                "it is missing: %s has no rho, so %s can be set beside it only by its amplification; "
                "give a count of sweeps, or order",
                rival->scheme->name, methods->at[i].scheme->name);
    return STABMAP_OK;
}

stabmap_status sweeps_for(const struct options *options, const struct methods *methods, int i,
                          const struct integers *given, struct integers *own)
{
    const struct method *method = &methods->at[i];
    *own = method_iterates(method) ? integers_for(options, i, *given)
                                   : (struct integers){1, {STABMAP_FIXED_POINT}};
    for (int k = 0; k < own->count; k++) {
        if (own->at[k] == SWEEPS_BY_ORDER && method->scheme->order <= 0)
            return REFUSE(options, OPT_SWEEPS, "%s has no known order; give a count", method->scheme->name);
        own->at[k] = own->at[k] == SWEEPS_BY_ORDER ? method->scheme->order : own->at[k];
    }
    return STABMAP_OK;
}

stabmap_status spread_sweeps(const struct options *options, const struct integers *given,
                             struct methods *methods)
{
    const struct methods named = *methods;
    int count = 0;
    for (int i = 0; i < named.count; i++) {
        struct integers own;
        TRY(sweeps_for(options, &named, i, given, &own));
        for (int k = 0; k < own.count; k++, count++)
            if (count < MAX_CASES) {
                methods->at[count] = named.at[i];
                methods->at[count].sweeps = own.at[k];
            }
    }
    if (count > MAX_CASES)
        return REFUSE(options, OPT_SWEEPS, "the lists make %d cases; shorten them to make at most %d", count,
                      MAX_CASES);
    methods->count = count;
    return STABMAP_OK;
}
