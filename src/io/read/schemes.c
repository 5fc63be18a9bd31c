#include "io/read/schemes.h"

#include <string.h>

#include "base/progress.h"
#include "base/words.h"
#include "io/read/number.h"
#include "io/read/tableau.h"
#include "io/read/text.h"
#include "io/read/typed_rows.h"
#include "numerics/scheme/presets.h"
#include "numerics/scheme/qdelta.h"
#include "numerics/scheme/rule.h"

/* The keys for T come in pairs of synonyms: for both implicit parts, and then in the order of enum part. */
enum scheme_key {
    KEY_SWEEP,
    KEY_NODES,
    KEY_SUBSTEPS,
    KEY_WEIGHTS,
    KEY_START,
    KEY_END,
    KEY_GUESS,
    KEY_QDELTA,
    KEY_TABLEAU = KEY_QDELTA + 2 * (1 + PARTS),
    KEYS = KEY_TABLEAU + TABLEAU_KEYS
};
static const char *const key_names[] = {
    "sweep",    "nodes", "substeps", "weights", "start",    "end", "guess",           "qdelta", "T",
    "qdelta_a", "T_a",   "qdelta_d", "T_d",     "qdelta_r", "T_r", TABLEAU_KEY_NAMES, NULL};

struct definition {
    Pool *pool;
    const struct entry *entries[KEYS];
    int line; /* to blame for a failure */
    struct rule rule;
    stabmap_scheme scheme;
    const char *remark; /* on the order of its tables */
};

/* The value, or NULL. A failure from here on is blamed on its line. */
static const char *turn_to(struct definition *definition, enum scheme_key key)
{
    const struct entry *entry = definition->entries[key];
    if (entry)
        definition->line = entry->line;
    return entry ? entry->value : NULL;
}

struct matrix {
    struct typed_rows rows;
    double at[MAX_NUMBERS]; /* row after row */
};

static stabmap_status parse_matrix(struct definition *definition, const char *text, struct matrix *matrix)
{
    if (!strchr(text, '['))
        TRY(refuse_decimal_commas(text, true));
    TRY(parse_rows(definition->pool, text, false, &matrix->rows, &definition->line));
    if (matrix->rows.entries > MAX_NUMBERS)
        return BAD_INPUT("there are too many numbers; a scheme has at most %d substeps", MAX_SUBSTEPS);
    for (int k = 0; k < matrix->rows.entries; k++)
        matrix->at[k] = matrix->rows.all[k].value;
    return STABMAP_OK;
}

/* Whether it is a name, such as radau3, rather than numbers. */
static bool is_a_name(const char *text)
{
    return g_ascii_isalpha(*text) && !strpbrk(text, "[(");
}

static stabmap_status read_nodes(struct definition *definition)
{
    const char *text = turn_to(definition, KEY_NODES);
    struct matrix nodes;
    if (is_a_name(text))
        return rule_from_name(&definition->rule, text);
    TRY(parse_matrix(definition, text, &nodes));
    return rule_from_nodes(&definition->rule, nodes.at, nodes.rows.entries);
}

static stabmap_status read_rule(struct definition *definition)
{
    const struct entry *const *has = definition->entries;
    if (has[KEY_NODES] ? has[KEY_SUBSTEPS] || has[KEY_WEIGHTS] : !has[KEY_SUBSTEPS] || !has[KEY_WEIGHTS])
        return BAD_INPUT("the scheme's rule is unclear; give either nodes, or both substeps and weights");
    if (has[KEY_NODES])
        return read_nodes(definition);
    struct matrix substeps, weights;
    TRY(parse_matrix(definition, turn_to(definition, KEY_SUBSTEPS), &substeps));
    const int count = substeps.rows.entries;
    if (count > MAX_SUBSTEPS)
        return BAD_INPUT("there are %d substeps; give at most %d", count, MAX_SUBSTEPS);
    TRY(parse_matrix(definition, turn_to(definition, KEY_WEIGHTS), &weights));
    bool fits = weights.rows.entries == count * (count + 1);
    for (int m = 0; weights.rows.count > 1 && m < weights.rows.count; m++)
        fits &= weights.rows.at[m].count == count + 1;
    if (!fits)
        return BAD_INPUT("the weights do not fit %d substeps; give %d rows of %d numbers, the first for time "
                         "0, with | between the rows",
                         count, count, count + 1);
    turn_to(definition, KEY_SUBSTEPS);
    return rule_from_weights(&definition->rule, substeps.at, count, weights.at);
}

/* Lays the numbers out as a square of `side` rows, from a bare diagonal, one long row, or rows that may stop
 * at the diagonal. False if they do not fit. */
static bool lay_out(const struct matrix *matrix, int side, double square[MAX_NUMBERS])
{
    const struct typed_rows *t = &matrix->rows;
    const bool flat = t->count == 1 && t->entries == side * side,
               diagonal = t->count == 1 && t->entries == side;
    const double *row = matrix->at;
    if (!flat && !diagonal && t->count != side)
        return false;
    memset(square, 0, MAX_NUMBERS * sizeof *square);
    for (int m = 0; m < side; m++) {
        int length = side;
        if (!flat)
            length = diagonal ? 1 : t->at[m].count;
        if (!flat && !diagonal && length != side && length != m + 1)
            return false;
        memcpy(square + m * side + (diagonal ? m : 0), row, length * sizeof *row);
        row += length;
    }
    return true;
}

static stabmap_status read_t(struct definition *definition, const char *text, enum part part)
{
    stabmap_scheme *scheme = &definition->scheme;
    const int count = scheme->rule.substeps;
    int index = 0;
    if (is_a_name(text)) {
        TRY(choose_name("qdelta", text, (struct words)NAMES(qdelta_table), &index));
        return scheme_set_qdelta(scheme, part, &qdelta_table[index]);
    }
    struct matrix t;
    double square[MAX_NUMBERS];
    TRY(parse_matrix(definition, text, &t));
    for (int side = count; side <= count + 1; side++)
        if (lay_out(&t, side, square))
            return scheme_set_matrix(scheme, part, square, side);
    return BAD_INPUT("T does not fit %d substeps; give %d rows of %d numbers, with | between the rows, or "
                     "the diagonal alone",
                     count, count, count);
}

static stabmap_status read_choice(struct definition *definition, enum scheme_key key, struct words choices,
                                  int *index)
{
    const char *text = turn_to(definition, key);
    return text ? choose_name(key_names[key], text, choices, index) : STABMAP_OK;
}

static stabmap_status read_matrices(struct definition *definition)
{
    for (int key = KEY_QDELTA; key < KEY_TABLEAU; key++) {
        const char *text = turn_to(definition, key);
        const int pair = (key - KEY_QDELTA) / 2;
        if (text && (key - KEY_QDELTA) % 2 && definition->entries[key - 1])
            return BAD_INPUT("%s and %s both set the matrix T; keep one", key_names[key], key_names[key - 1]);
        for (int part = 0; part < PARTS; part++)
            if (text && (pair ? part == pair - 1 : part != ADVECTION))
                TRY(read_t(definition, text, part));
    }
    return STABMAP_OK;
}

static stabmap_status read_sweep(struct definition *definition)
{
    stabmap_scheme *scheme = &definition->scheme;
    int sweep = SWEEP_MISDC, start = -1, end = -1, guess = GUESS_SPREAD;
    for (int key = KEY_QDELTA; key < KEY_TABLEAU; key++)
        sweep = definition->entries[key] ? SWEEP_MISDCQ : sweep;
    TRY(read_choice(definition, KEY_SWEEP, (struct words)NAMES(sweep_table), &sweep));
    TRY(scheme_start(scheme, &sweep_table[sweep], &definition->rule));
    TRY(read_choice(definition, KEY_START, (struct words)WORDS(start_names), &start));
    if (start >= 0)
        TRY(scheme_set_start(scheme, start));
    TRY(read_choice(definition, KEY_END, (struct words)WORDS(end_names), &end));
    if (end >= 0)
        TRY(scheme_set_end(scheme, end));
    TRY(read_choice(definition, KEY_GUESS, (struct words)WORDS(guess_names), &guess));
    TRY(scheme_set_guess(scheme, guess));
    return read_matrices(definition);
}

/* A stored file may define a name that became a preset or a sweep after version 1. Its own scheme then comes
 * first. */
static bool is_reserved(const char *name)
{
    const int sweep = find_name(name, (struct words)NAMES(sweep_table));
    return (preset_find(name) && preset_find(name) - presets < FIRST_PRESETS) ||
           (sweep >= 0 && sweep <= SWEEP_FORCING_POLY);
}

static stabmap_status read_method(struct definition *definition)
{
    bool has_tables = false;
    for (int key = KEY_TABLEAU; key < KEYS; key++)
        has_tables |= definition->entries[key] != NULL;
    if (!has_tables) {
        TRY(read_rule(definition));
        return read_sweep(definition);
    }
    for (int key = 0; key < KEY_TABLEAU; key++)
        if (turn_to(definition, key))
            return BAD_INPUT("%s is for sweeps, and this scheme has Butcher tables; keep one or the other",
                             key_names[key]);
    return tableau_read(definition->pool, definition->entries + KEY_TABLEAU, &definition->line,
                        &definition->scheme, &definition->remark);
}

static stabmap_status define(const struct section *section, const GArray *schemes,
                             struct definition *definition)
{
    if (is_reserved(section->name))
        return BAD_INPUT("'%s' is the name of a preset or a sweep; choose another", section->name);
    for (unsigned i = 0; i < section->entries->len; i++) {
        const struct entry *entry = &g_array_index(section->entries, struct entry, i);
        int key = 0;
        definition->line = entry->line;
        TRY(choose_word("key", entry->key, key_names, &key));
        definition->entries[key] = entry;
    }
    definition->line = section->line;
    TRY(read_method(definition));
    g_strlcpy(definition->scheme.name, section->name, sizeof definition->scheme.name);
    definition->line = section->line;
    /* The same file may come in twice: as a region file, and through --schemes. */
    const stabmap_scheme *earlier = own_scheme_find(schemes, section->name), *scheme = &definition->scheme;
    if (earlier && !scheme_equal(earlier, scheme))
        return BAD_INPUT("the scheme '%s' is defined differently in another file; rename one", section->name);
    return STABMAP_OK;
}

stabmap_status own_schemes_define(Pool *pool, const char *file, const GArray *sections, GArray *schemes)
{
    enum {
        MAX_SCHEMES = 1000
    };
    for (unsigned i = 0; i < sections->len; i++) {
        const struct section *section = &g_array_index(sections, struct section, i);
        struct definition definition = {.pool = pool, .line = section->line};
        if (!section->is_scheme)
            continue;
        if (schemes->len == MAX_SCHEMES)
            return BAD_INPUT("%s:%d: there are too many schemes; keep a file to %d", text_name(file),
                             section->line, MAX_SCHEMES);
        if (define(section, schemes, &definition))
            return text_blame(text_name(file), definition.line);
        double sum = 0;
        const int m = rule_inconsistent_substep(&definition.scheme.rule, &sum);
        if (m && turn_to(&definition, KEY_WEIGHTS))
            warn("%s:%d: the weights of substep %d sum to %.10g, not to its length %.10g, so '%s' is "
                 "inconsistent",
                 text_name(file), definition.line, m, sum, definition.scheme.rule.h[m], section->name);
        if (definition.remark)
            warn("%s:%d: '%s' %s", text_name(file), section->line, section->name, definition.remark);
        if (!definition.scheme.sweep && definition.scheme.order == ORDER_INCONSISTENT)
            warn("%s:%d: the weights b of some part do not sum to 1, so '%s' is inconsistent",
                 text_name(file), section->line, section->name);
        if (!own_scheme_find(schemes, section->name))
            g_array_append_val(schemes, definition.scheme);
    }
    return STABMAP_OK;
}

stabmap_status own_schemes_read(Pool *pool, const char *path, GArray *schemes)
{
    GArray *sections = NULL;
    TRY(region_read(pool, path, &sections));
    return own_schemes_define(pool, path, sections, schemes);
}

const stabmap_scheme *own_scheme_find(const GArray *schemes, const char *name)
{
    for (unsigned i = 0; i < schemes->len; i++)
        if (same_word(name, g_array_index(schemes, stabmap_scheme, i).name))
            return &g_array_index(schemes, stabmap_scheme, i);
    return NULL;
}
