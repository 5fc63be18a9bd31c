#include "io/read/tableau.h"

#include <string.h>

#include "numerics/scheme/runge_kutta.h"

/* As NumPy prints an array, blanks separate numbers within square brackets, and "] [" separates rows. */
static char *with_plain_separators(const char *text)
{
    static const char *const steps[][2] = {
        {"^\\s*(np\\.)?array", ""}, {"\\]\\s*,?\\s*\\[", "|"}, {"(?<=[0-9.])\\s+(?=[-+]?[0-9.])", ", "}};
    char *plain = g_strdup(text);
    for (int i = 0; i < (strchr(text, '[') ? COUNT(steps) : 0); i++) {
        g_autoptr(GRegex) pattern = g_regex_new(steps[i][0], 0, 0, NULL);
        g_autofree char *before = plain;
        plain = g_regex_replace_literal(pattern, before, -1, 0, steps[i][1], 0, NULL);
    }
    return g_strdelimit(plain, "[]()", ' ');
}

char **split_rows(const char *text)
{
    g_autofree char *plain = with_plain_separators(text);
    return g_strsplit_set(plain, "|;", -1);
}

stabmap_status parse_row(const char *text, struct numbers *numbers)
{
    TRY(parse_numbers(text, true, numbers));
    return numbers->is_range ? BAD_INPUT("a range does not apply here; list the numbers, with commas")
                             : STABMAP_OK;
}

/* Its rows are all full, or all stop at the diagonal. */
static stabmap_status read_a(const char *text, enum part part, int stages, double *table)
{
    g_auto(GStrv) rows = split_rows(text);
    if ((int)g_strv_length(rows) != stages)
        return BAD_INPUT(
            "the table has %u rows, and b_a has %d numbers; give a row for each stage, with | between "
            "the rows",
            g_strv_length(rows), stages);
    bool full = false;
    for (int i = 0; i < stages; i++) {
        struct numbers numbers;
        TRY(parse_row(rows[i], &numbers));
        full |= i == 0 && numbers.count == stages;
        if (numbers.count != (full ? stages : i + 1))
            return BAD_INPUT(
                "the table is ragged: row %d has %d numbers; give %d in every row, or stop each at "
                "the diagonal",
                i + 1, numbers.count, stages);
        memcpy(table + i * stages, numbers.at, numbers.count * sizeof *table);
        TRY(check_tableau_row(table + i * stages, stages, part, i));
    }
    return STABMAP_OK;
}

static stabmap_status read_b(const char *text, struct numbers *b)
{
    g_auto(GStrv) rows = split_rows(text);
    if (g_strv_length(rows) != 1)
        return BAD_INPUT("b is one row; list its numbers, with commas");
    TRY(parse_row(*rows, b));
    return b->count > MAX_STAGES ? BAD_INPUT("there are %d stages; give at most %d", b->count, MAX_STAGES)
                                 : STABMAP_OK;
}

stabmap_status tableau_read(Pool *pool, const struct entry *const entries[TABLEAU_KEYS], int *line,
                            stabmap_scheme *scheme)
{
    struct tableau tableau = {0};
    for (int part = 0; part < PARTS; part++) {
        const struct entry *a = entries[2 * part], *b = entries[2 * part + 1];
        const char letter = "adr"[part];
        if (!a && !b && part > 0 &&
            (part == REACTION || !(entries[2 * REACTION] || entries[2 * REACTION + 1]))) {
            tableau.rows[part] = tableau.rows[part - 1];
            continue;
        }
        if (!a || !b) {
            if (a || b)
                *line = a ? a->line : b->line;
            return BAD_INPUT("%s_%c is missing; give both A_%c and b_%c", a ? "b" : "A", letter, letter,
                             letter);
        }
        struct numbers weights;
        *line = b->line;
        TRY(read_b(b->value, &weights));
        const int stages = tableau.stages = part == 0 ? weights.count : tableau.stages;
        if (weights.count != stages)
            return BAD_INPUT("b_%c has %d numbers, and b_a has %d; give every part the same stages", letter,
                             weights.count, stages);
        double *table = POOL_NEW(pool, double, (size_t)(stages + 1) * stages);
        memcpy(table + stages * stages, weights.at, stages * sizeof *table);
        *line = a->line;
        TRY(read_a(a->value, part, stages, table));
        tableau.rows[part] = table;
    }
    return scheme_from_tableau(scheme, &tableau);
}
