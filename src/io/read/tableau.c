#include "io/read/tableau.h"

#include <math.h>
#include <string.h>

#include "io/read/number.h"
#include "io/read/typed_rows.h"
#include "numerics/scheme/order_conditions.h"
#include "numerics/scheme/runge_kutta.h"

enum key {
    KEY_A,
    KEY_B,
    KEY_C,
    KEYS
};

enum {
    ALL_PARTS = PARTS
};

static const char *const key_names[] = {TABLEAU_KEY_NAMES};

struct reader {
    Pool *pool;
    const struct entry *const *entries;
    int *line;
    struct tableau tableau, slack;
    const char *first_b; /* the key that set the number of stages */
};

/* One part's a and b, and how far each entry may be from what was meant. */
struct table {
    double *values, *slack;
};

/* The part's own entry; b and c may instead be given once for all. */
static const struct entry *entry_of(const struct reader *reader, int part, enum key key)
{
    const struct entry *own = reader->entries[KEYS * part + key];
    return own || key == KEY_A ? own : reader->entries[KEYS * ALL_PARTS + key];
}

static stabmap_status parse_entry(const struct reader *reader, const struct entry *entry,
                                  struct typed_rows *rows)
{
    *reader->line = entry->line;
    return parse_rows(reader->pool, entry->value, true, rows, reader->line);
}

/* It may be a row or a column. */
static stabmap_status read_vector(struct reader *reader, const struct entry *entry, struct typed_rows *rows)
{
    TRY(parse_entry(reader, entry, rows));
    if (rows->count > 1 && strpbrk(entry->value, "|;") && rows->entries > rows->count)
        return BAD_INPUT("%s is one row; list its numbers, with commas", entry->key);
    if (rows->entries > MAX_STAGES)
        return BAD_INPUT("there are %d stages; give at most %d", rows->entries, MAX_STAGES);
    if (reader->first_b && rows->entries != reader->tableau.stages)
        return BAD_INPUT("%s has %d numbers, and %s has %d; give every part the same stages", entry->key,
                         rows->entries, reader->first_b, reader->tableau.stages);
    return STABMAP_OK;
}

static void put_row(struct reader *reader, struct table table, int place, const struct inexact *row,
                    int count)
{
    for (int j = 0; j < count; j++) {
        table.values[place + j] = row[j].value;
        table.slack[place + j] = row[j].slack;
        reader->tableau.slack = fmax(reader->tableau.slack, row[j].slack);
    }
}

/* Its rows are all full, all stop at the diagonal, or all stop before it. The first of those last is empty,
 * and is either left out or written as 0. */
static stabmap_status read_a(struct reader *reader, const struct entry *entry, enum part part,
                             struct table table)
{
    const int stages = reader->tableau.stages;
    struct typed_rows rows;
    TRY(parse_entry(reader, entry, &rows));
    const int skipped = stages - rows.count;
    const bool full = skipped == 0 && rows.at->count == stages,
               strict = skipped == 1 || (rows.count > 1 && rows.at[1].count == 1 && rows.all->value == 0);
    if (!full && !strpbrk(entry->value, "[./"))
        TRY(refuse_decimal_commas(entry->value, true));
    if (skipped != 0 && (skipped != 1 || rows.at->count != 1))
        return BAD_INPUT("the table has %d rows, and %s has %d numbers; give a row for each stage, with | "
                         "between the rows, and write decimals with points",
                         rows.count, reader->first_b, stages);
    for (int i = skipped; i < stages; i++) {
        const struct typed_row *row = &rows.at[i - skipped];
        *reader->line = entry->line + row->line;
        if (row->count != (full ? stages : MAX(i + !strict, 1)))
            return BAD_INPUT("the table is ragged: row %d has %d numbers; give %d in every row, or stop each "
                             "at the diagonal, or each before it",
                             i + 1 - skipped, row->count, stages);
        put_row(reader, table, i * stages, row->at, row->count);
        TRY(check_tableau_row(table.values + i * stages, stages, part, i));
    }
    return STABMAP_OK;
}

static stabmap_status check_c(struct reader *reader, const struct entry *entry, const char *key_of_a,
                              struct table table)
{
    const int stages = reader->tableau.stages;
    struct typed_rows c;
    TRY(read_vector(reader, entry, &c));
    for (int i = 0; i < stages; i++) {
        double sum = 0, slack = c.all[i].slack;
        for (int j = 0; j < stages; j++) {
            sum += table.values[i * stages + j];
            slack += table.slack[i * stages + j];
        }
        if (!(fabs(sum - c.all[i].value) <= slack + ORDER_TOLERANCE * fmax(1, fabs(sum))))
            return BAD_INPUT(
                "row %d of %s sums to %.10g, but %s has %.10g there; mend one of them, or leave %s "
                "out, since a stage's time is always its row's sum",
                i + 1, key_of_a, sum, entry->key, c.all[i].value, entry->key);
    }
    return STABMAP_OK;
}

/* `keys` is the part whose keys are read, or ALL_PARTS. */
static stabmap_status read_part(struct reader *reader, int keys, enum part part)
{
    const struct entry *a = entry_of(reader, keys, KEY_A), *b = entry_of(reader, keys, KEY_B),
                       *c = entry_of(reader, keys, KEY_C);
    const char *const *names = key_names + KEYS * keys;
    if (!a || !b) {
        *reader->line = a ? a->line : b ? b->line : *reader->line;
        return BAD_INPUT("%s is missing; give both %s and %s", names[a ? KEY_B : KEY_A], names[KEY_A],
                         names[KEY_B]);
    }
    struct typed_rows weights;
    TRY(read_vector(reader, b, &weights));
    const int stages = reader->tableau.stages = reader->slack.stages = weights.entries;
    const size_t size = (size_t)(stages + 1) * stages;
    const struct table table = {POOL_NEW(reader->pool, double, size), POOL_NEW(reader->pool, double, size)};
    reader->first_b = reader->first_b ? reader->first_b : b->key;
    reader->tableau.rows[part] = table.values;
    reader->slack.rows[part] = table.slack;
    put_row(reader, table, stages * stages, weights.all, stages);
    TRY(read_a(reader, a, part, table));
    return c ? check_c(reader, c, a->key, table) : STABMAP_OK;
}

static void share(struct reader *reader, enum part to, enum part from)
{
    reader->tableau.rows[to] = reader->tableau.rows[from];
    reader->slack.rows[to] = reader->slack.rows[from];
}

static void leave_out_advection(struct reader *reader)
{
    const int stages = reader->tableau.stages;
    reader->tableau.lacks_advection = true;
    reader->tableau.rows[ADVECTION] = reader->slack.rows[ADVECTION] =
        POOL_NEW(reader->pool, double, (size_t)(stages + 1) * stages);
}

static stabmap_status read_one_for_all(struct reader *reader)
{
    TRY(read_part(reader, ALL_PARTS, DIFFUSION));
    share(reader, ADVECTION, DIFFUSION);
    share(reader, REACTION, DIFFUSION);
    for (int i = 0; i < reader->tableau.stages && !reader->tableau.lacks_advection; i++)
        if (tableau_entry(&reader->tableau, DIFFUSION, i, i) != 0)
            leave_out_advection(reader);
    return STABMAP_OK;
}

static stabmap_status read_tables(struct reader *reader)
{
    const struct entry *plain_a = reader->entries[KEYS * ALL_PARTS];
    bool has[PARTS] = {false};
    for (int key = 0; key < KEYS * PARTS; key++)
        has[key / KEYS] |= reader->entries[key] != NULL;
    if (!has[ADVECTION] && !has[DIFFUSION] && !has[REACTION])
        return read_one_for_all(reader);
    if (plain_a) {
        *reader->line = plain_a->line;
        return BAD_INPUT(
            "A is one table for every part, but there are keys of single parts too; name it A_a, "
            "A_d or A_r");
    }
    has[DIFFUSION] |= has[ADVECTION] && has[REACTION];
    for (int part = 0; part < PARTS; part++)
        if (has[part])
            TRY(read_part(reader, part, part));
    if (!has[DIFFUSION])
        share(reader, DIFFUSION, has[ADVECTION] ? ADVECTION : REACTION);
    if (!has[REACTION])
        share(reader, REACTION, DIFFUSION);
    if (!has[ADVECTION])
        leave_out_advection(reader);
    return STABMAP_OK;
}

static const char *remark_on(Pool *pool, const struct order_finding *found)
{
    const struct condition *missed = &found->missed, *held = &found->held;
    if (*missed->text)
        return pool_text(pool,
                         "has order %d, but falls short of order %d by little: %s is off by %.2g; look for "
                         "a typo, or give more digits",
                         found->order, found->order + 1, missed->text, missed->residual);
    if (*held->text)
        return pool_text(pool,
                         "has order %d to the digits given, with which %s is off by %.2g; its other figures "
                         "are no more exact than those digits",
                         found->order, held->text, held->residual);
    return NULL;
}

stabmap_status tableau_read(Pool *pool, const struct entry *const entries[TABLEAU_KEYS], int *line,
                            stabmap_scheme *scheme, const char **remark)
{
    struct reader reader = {.pool = pool, .entries = entries};
    struct order_finding found;
    reader.line = line;
    TRY(read_tables(&reader));
    TRY(scheme_from_tableau(scheme, &reader.tableau));
    TRY(tableau_order(&reader.tableau, &reader.slack, &found));
    scheme->order = found.order;
    *remark = remark_on(pool, &found);
    return STABMAP_OK;
}
