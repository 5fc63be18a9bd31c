#include "io/schemes.h"

#include <string.h>

#include "base/progress.h"
#include "base/words.h"
#include "io/number.h"
#include "io/text.h"
#include "scheme/presets.h"
#include "scheme/rule.h"

enum scheme_key {
    KEY_SWEEP,
    KEY_NODES,
    KEY_SUBSTEPS,
    KEY_WEIGHTS,
    KEY_START,
    KEY_QDELTA,
    KEY_T,
    KEYS
};

static const char *const key_names[] = {"sweep", "nodes",  "substeps", "weights",
                                        "start", "qdelta", "T",        NULL};

struct definition {
    const struct entry *entries[KEYS];
    int line; /* to blame for a failure */
    stabmap_scheme scheme;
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
    int rows, lengths[MAX_NODES];
    struct numbers numbers; /* row after row */
};

/* Rows are separated by | or ;, and may stand in brackets. */
static stabmap_status parse_matrix(const char *text, struct matrix *matrix)
{
    g_autofree char *plain = g_strdelimit(g_strdup(text), "[]()", ' ');
    g_auto(GStrv) rows = g_strsplit_set(plain, "|;", -1);
    *matrix = (struct matrix){0};
    for (char **row = rows; *row; row++) {
        struct numbers numbers;
        TRY(parse_numbers(*row, true, &numbers));
        if (numbers.is_range)
            return BAD_INPUT("a range does not apply here; list the numbers, with commas");
        if (matrix->rows == MAX_SUBSTEPS || matrix->numbers.count + numbers.count > MAX_NUMBERS)
            return BAD_INPUT("there are too many numbers; a scheme has at most %d substeps", MAX_SUBSTEPS);
        memcpy(matrix->numbers.at + matrix->numbers.count, numbers.at,
               (size_t)numbers.count * sizeof(double));
        matrix->numbers.count += numbers.count;
        matrix->lengths[matrix->rows++] = numbers.count;
    }
    return matrix->rows ? STABMAP_OK : BAD_INPUT("the value is empty; list the numbers, with commas");
}

static stabmap_status read_nodes(const char *text, stabmap_scheme *scheme)
{
    struct matrix nodes;
    int index = 0;
    if (!g_ascii_isalpha(*text)) {
        TRY(parse_matrix(text, &nodes));
        return rule_from_nodes(&scheme->rule, nodes.numbers.at, nodes.numbers.count);
    }
    TRY(choose_word("nodes", text, rule_names, &index));
    rule_from_name(&scheme->rule, rule_names[index]);
    return STABMAP_OK;
}

static stabmap_status read_rule(struct definition *definition)
{
    const struct entry *const *has = definition->entries;
    if (has[KEY_NODES] ? has[KEY_SUBSTEPS] || has[KEY_WEIGHTS] : !has[KEY_SUBSTEPS] || !has[KEY_WEIGHTS])
        return BAD_INPUT("the scheme's rule is unclear; give either nodes, or both substeps and weights");
    if (has[KEY_NODES])
        return read_nodes(turn_to(definition, KEY_NODES), &definition->scheme);
    struct matrix substeps, weights;
    TRY(parse_matrix(turn_to(definition, KEY_SUBSTEPS), &substeps));
    const int count = substeps.numbers.count;
    TRY(parse_matrix(turn_to(definition, KEY_WEIGHTS), &weights));
    bool fits = weights.numbers.count == count * (count + 1);
    for (int m = 0; weights.rows > 1 && m < weights.rows; m++)
        fits &= weights.lengths[m] == count + 1;
    if (!fits)
        return BAD_INPUT("the weights do not fit %d substeps; give %d rows of %d numbers, the first for time "
                         "0, with | between the rows",
                         count, count, count + 1);
    turn_to(definition, KEY_SUBSTEPS);
    return rule_from_weights(&definition->scheme.rule, substeps.numbers.at, count, weights.numbers.at);
}

/* A row may stop at the diagonal. */
static stabmap_status read_t(const char *text, stabmap_scheme *scheme)
{
    struct matrix t;
    TRY(parse_matrix(text, &t));
    const int count = scheme->rule.substeps;
    const bool flat = t.rows == 1 && t.numbers.count == count * count;
    const double *row = t.numbers.at;
    for (int m = 1; m <= count; m++) {
        const int length = flat ? count : t.lengths[m - 1];
        if (!flat && (t.rows != count || (length != count && length != m)))
            return BAD_INPUT(
                "T does not fit %d substeps; give %d rows of %d numbers, with | between the rows", count,
                count, count);
        for (int j = 1; j <= length; j++) {
            if (j > m && row[j - 1] != 0)
                return BAD_INPUT("T has %g above its diagonal, in row %d; it must be lower triangular",
                                 row[j - 1], m);
            scheme->t[m][j] = row[j - 1];
        }
        row += length;
    }
    return STABMAP_OK;
}

static stabmap_status read_choice(struct definition *definition, enum scheme_key key, struct words choices,
                                  int *index)
{
    const char *text = turn_to(definition, key);
    return text ? choose_name(key_names[key], text, choices, index) : STABMAP_OK;
}

static stabmap_status read_sweep(struct definition *definition, int *qdelta)
{
    const struct entry *const *has = definition->entries;
    int sweep = has[KEY_T] || has[KEY_QDELTA] ? SWEEP_MISDCQ : SWEEP_MISDC, start = START_RESTART;
    TRY(read_choice(definition, KEY_SWEEP, (struct words)NAMES(sweep_table), &sweep));
    TRY(read_choice(definition, KEY_START, (struct words)WORDS(start_names), &start));
    TRY(read_choice(definition, KEY_QDELTA, (struct words)WORDS(qdelta_names), qdelta));
    for (int key = KEY_START; key <= KEY_T; key++)
        if ((key == KEY_START) == (sweep_table[sweep].form == FORM_MATRIX) && turn_to(definition, key))
            return BAD_INPUT("%s does not apply to the sweep %s; leave it out", key_names[key],
                             sweep_table[sweep].name);
    if (has[KEY_QDELTA] && turn_to(definition, KEY_T))
        return BAD_INPUT("T and qdelta both set the matrix T; keep one");
    definition->scheme.sweep = &sweep_table[sweep];
    definition->scheme.start = start;
    return STABMAP_OK;
}

static stabmap_status define(const struct section *section, const GArray *schemes,
                             struct definition *definition)
{
    if (preset_find(section->name) || find_name(section->name, (struct words)NAMES(sweep_table)) >= 0)
        return BAD_INPUT("'%s' is the name of a preset or a sweep; choose another", section->name);
    for (unsigned i = 0; i < section->entries->len; i++) {
        const struct entry *entry = &g_array_index(section->entries, struct entry, i);
        int key = 0;
        definition->line = entry->line;
        TRY(choose_word("key", entry->key, key_names, &key));
        definition->entries[key] = entry;
    }
    definition->line = section->line;
    int qdelta = QDELTA_BE;
    TRY(read_rule(definition));
    TRY(read_sweep(definition, &qdelta));
    TRY(scheme_finish(&definition->scheme, qdelta));
    if (definition->entries[KEY_T])
        TRY(read_t(turn_to(definition, KEY_T), &definition->scheme));
    g_strlcpy(definition->scheme.name, section->name, sizeof definition->scheme.name);
    definition->line = section->line;
    /* The same file may come in twice: as a region file, and through --schemes. */
    const stabmap_scheme *earlier = own_scheme_find(schemes, section->name), *scheme = &definition->scheme;
    if (earlier && !scheme_equal(earlier, scheme))
        return BAD_INPUT("the scheme '%s' is defined differently in another file; rename one", section->name);
    return STABMAP_OK;
}

stabmap_status own_schemes_define(const char *file, const GArray *sections, GArray *schemes)
{
    enum {
        MOST_SCHEMES = 1000
    };
    for (unsigned i = 0; i < sections->len; i++) {
        const struct section *section = &g_array_index(sections, struct section, i);
        struct definition definition = {.line = section->line};
        if (!section->is_scheme)
            continue;
        if (schemes->len == MOST_SCHEMES)
            return BAD_INPUT("%s:%d: there are too many schemes; keep a file to %d", text_name(file),
                             section->line, MOST_SCHEMES);
        if (define(section, schemes, &definition))
            return text_blame(text_name(file), definition.line);
        double sum = 0;
        const int m = rule_inconsistent_substep(&definition.scheme.rule, &sum);
        if (m && turn_to(&definition, KEY_WEIGHTS))
            warn("%s:%d: the weights of substep %d sum to %.10g, not to its length %.10g, so '%s' is "
                 "inconsistent",
                 text_name(file), definition.line, m, sum, definition.scheme.rule.h[m], section->name);
        if (!own_scheme_find(schemes, section->name))
            g_array_append_val(schemes, definition.scheme);
    }
    return STABMAP_OK;
}

stabmap_status own_schemes_read(const char *path, GArray *schemes)
{
    g_autoptr(Pool) pool = pool_new();
    GArray *sections = NULL;
    TRY(region_read(pool, path, &sections));
    return own_schemes_define(path, sections, schemes);
}

const stabmap_scheme *own_scheme_find(const GArray *schemes, const char *name)
{
    for (unsigned i = 0; i < schemes->len; i++)
        if (same_word(name, g_array_index(schemes, stabmap_scheme, i).name))
            return &g_array_index(schemes, stabmap_scheme, i);
    return NULL;
}
