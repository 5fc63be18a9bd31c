#include "io/read/table/table.h"

#include <math.h>
#include <string.h>

#include "base/progress.h"
#include "io/read/columns.h"
#include "io/read/fields.h"
#include "io/read/number.h"
#include "io/read/table/title.h"
#include "io/read/text.h"

stabmap_status table_blame(const struct table *table, int row)
{
    return text_blame(table->name, table->rows[row].line);
}

stabmap_status table_number(struct table *table, int row, int column, double complex *value)
{
    const struct cell cell = table_cell(table, row, column);
    double real = 0;
    if (!*cell.text)
        return BAD_INPUT("a value is missing; fill it in, or remove the row");
    TRY(cell.kind == CELL_COMPLEX ? parse_complex(cell.text, value)
                                  : read_decimal(&table->marks, cell.text, table->printout.delimiter,
                                                 table->rows[row].line, &real));
    *value = table->printout.scale * (cell.kind == CELL_COMPLEX ? *value : real);
    if (fmax(fabs(creal(*value)), fabs(cimag(*value))) > MAX_MAGNITUDE)
        return BAD_INPUT("with the common factor, '%.40s' is out of range; numbers may be at most %g in size",
                         cell.text, MAX_MAGNITUDE);
    return STABMAP_OK;
}

stabmap_status table_check_full(const struct table *table)
{
    if (table->full_rows == table->count)
        return STABMAP_OK;
    const struct printed_row *row = &table->rows[table->full_rows];
    return BAD_INPUT("%s:%d: %d fields, but %d in the first row; fill in the row, and use one separator and "
                     "decimal points",
                     table->name, row->line, row->count, table->width);
}

bool table_has(const struct table *table, enum cell_kind kind, int row, int column)
{
    for (int i = row; i < table->count; i++)
        for (int j = column; j < table->rows[i].count; j++)
            if (table_cell(table, i, j).kind == kind)
                return true;
    return false;
}

int table_names_both_parts(const struct table *table, bool *imaginary_first)
{
    for (unsigned i = table->printout.headings->len; i-- > 0;) {
        const struct heading *heading = &g_array_index(table->printout.headings, struct heading, i);
        if (parts_named(heading->text, imaginary_first) == NAMES_BOTH)
            return heading->line;
    }
    return 0;
}

/* The number in a cell that is written as a whole one; otherwise NaN. */
static double whole_at(const struct table *table, int row, int column)
{
    const struct cell cell = table_cell(table, row, column);
    double value = NAN;
    return cell.kind == CELL_WHOLE && !parse_number(cell.text, &value) ? value : NAN;
}

static int numbering_of(const struct table *table)
{
    g_autofree bool *seen = g_new0(bool, table->count + 1);
    const double first = whole_at(table, 0, 0);
    bool in_order = true;
    for (int row = 0; row < table->count; row++) {
        const double index = whole_at(table, row, 0);
        if (table->rows[row].count < 2 || !(index >= 0 && index <= table->count) || seen[(int)index])
            return NOT_NUMBERED;
        seen[(int)index] = true;
        in_order &= index == first + row;
    }
    if (seen[0] && seen[table->count])
        return NOT_NUMBERED;
    return in_order ? FROM_0 + (int)first : SHUFFLED;
}

static void measure(struct table *table)
{
    table->width = table->rows->count;
    table->full_rows = 0;
    while (table->full_rows < table->count && table->rows[table->full_rows].count == table->width)
        table->full_rows++;
    table->numbering = numbering_of(table);
}

void table_drop_row(struct table *table)
{
    table->rows++;
    table->count--;
    measure(table);
}

/* Takes the last title or comment that has a name for each column, or for each but the first. One with a name
 * that means something to this use comes before the others, and a title before a comment. Returns whether it
 * has such a name. */
static bool names_from_headings(Pool *pool, struct table *table, struct table_use use, int width)
{
    int best = 0;
    for (unsigned k = 0; k < table->printout.headings->len; k++) {
        const struct heading *heading = &g_array_index(table->printout.headings, struct heading, k);
        const char *delimiter = DELIMITERS;
        while (*delimiter != ' ' && !strchr(heading->text, *delimiter))
            delimiter++;
        GPtrArray *names = pool_list(pool);
        const bool is_comment = is_comment_line(heading->text);
        char *copy = pool_text(pool, "%s", heading->text + (is_comment ? strspn(heading->text, "#%!/ ") : 0));
        if (split_names(copy, *delimiter, names) && (int)names->len == width - 1 && width > 2)
            g_ptr_array_insert(names, 0, pool_text(pool, "%s", ""));
        int rank = is_comment ? 1 : 2;
        for (unsigned i = 0; use.kind == FOR_EIGENVALUES && rank <= 2 && i < names->len; i++)
            rank += means_something_in_a_spectrum(names->pdata[i]) ? 2 : 0;
        /* "J =", "name: J" and "step 100" are no names of two columns. */
        if ((int)names->len != width || rank < best ||
            (*delimiter == ' ' && matches("(^|\\s)[-+]?[0-9.]+$|=( |$)|^[#%! ]*\\w+: *\\w+$", heading->text)))
            continue;
        best = rank;
        table->names = (const char *const *)names->pdata;
        table->names_line = heading->line;
        table->names_delimiter = *delimiter;
    }
    return best > 2;
}

/* Whether column 0, below the first row, could be an index: names, or numbers that are not negative, and are
 * whole or rise. */
static bool could_be_an_index(const struct table *table)
{
    double last = -1;
    for (int row = 1; row < table->count; row++) {
        const struct cell cell = table_cell(table, row, 0);
        double value = NAN;
        if (cell.kind == CELL_TEXT
                ? !*cell.text
                : parse_number(cell.text, &value) || value < 0 || (cell.kind != CELL_WHOLE && value <= last))
            return false;
        last = value;
    }
    return true;
}

/* Whether the first row is the 0, 1, 2, ... that pandas puts over columns without names. It could be data,
 * so the rest must bear that out: by an index, by being square, or by having no other whole number. */
static bool starts_with_numbers_as_names(const struct table *table, struct table_use use)
{
    const struct cell corner = table_cell(table, 0, 0);
    const int skipped = corner.kind == CELL_TEXT && is_index_name(corner.text),
              count = table->width - skipped;
    const double first = count > 0 ? whole_at(table, 0, skipped) : NAN;
    bool counts_up = table->count > 1 && (first == 0 || first == 1);
    for (int k = 1; k < count; k++)
        counts_up &= skipped ? whole_at(table, 0, 1 + k) >= 0 : whole_at(table, 0, k) == first + k;
    if (!counts_up || table->printout.is_stack)
        return false;
    const bool rest_is_square = count > 1 && count == table->count - 1;
    if (table->rows[1].count == count + 1)
        return (first == 0 || rest_is_square) && could_be_an_index(table);
    if (skipped || table->rows[1].count != count || count == 1 ||
        (count == 2 && use.kind != FOR_ARRAY && !table_has(table, CELL_COMPLEX, 1, 0)))
        return false;
    return rest_is_square || (first == 0 && !table_has(table, CELL_WHOLE, 1, 0) && table->count + count > 4);
}

static void names_from_first_row(Pool *pool, struct table *table)
{
    const int width = table->rows[1].count, missing = width - table->width;
    const char **names = POOL_NEW(pool, const char *, width);
    for (int j = 0; j < width; j++)
        names[j] = j < missing ? "" : table_cell(table, 0, j - missing).text;
    table->names = names;
    table->names_line = table->rows->line;
    table->names_delimiter = '\0';
    table->first_column = is_index_name(names[0]);
    table_drop_row(table);
}

static void find_column_names(Pool *pool, struct table *table, struct table_use use)
{
    const struct header *header = &table->printout.header;
    const bool are_known = names_from_headings(pool, table, use, table->rows[table->count > 1].count);
    if (header->names && (!are_known || table->names_line == header->line)) {
        table->names = (const char *const *)header->names->pdata;
        table->names_line = header->line;
        table->names_delimiter = header->delimiter;
        table->names_are_sure = true;
    } else if (!are_known && starts_with_numbers_as_names(table, use)) {
        names_from_first_row(pool, table);
    } else if (table->rows[table->count > 1].count != table->width) {
        table->names = NULL; /* they do not fit the first row */
    }
}

static bool holds_names(const struct table *table, int column)
{
    bool names = table->width > 1 && is_name(table_cell(table, 0, column).text);
    for (int row = 0; names && row < table->count; row++)
        names = column < table->rows[row].count && table_cell(table, row, column).kind == CELL_TEXT &&
                *table_cell(table, row, column).text;
    return names;
}

/* Under a header, the rows' names may stand in any column, as in D,species. */
static void bring_row_names_first(struct table *table)
{
    void **names = table->printout.header.names->pdata;
    int column = 0;
    while (column < table->width && !holds_names(table, column))
        column++;
    if (column == table->width || table->full_rows < table->count)
        return;
    void *name = names[column];
    memmove(names + 1, names, (size_t)column * sizeof *names);
    names[0] = name;
    for (int row = 0; row < table->count; row++) {
        struct cell *cells = &g_array_index(table->printout.cells, struct cell, table->rows[row].first);
        const struct cell cell = cells[column];
        memmove(cells + 1, cells, (size_t)column * sizeof *cells);
        cells[0] = cell;
    }
    measure(table);
}

static void find_index(struct table *table, struct table_use use)
{
    const bool in_order = table->count > 1 && table->numbering >= FROM_0;
    table->has_row_names = holds_names(table, 0);
    /* Between blanks, a name that is left out shows only in the count, which a title may have by chance. */
    bool is_named_so = table->names && table->width > 1 && is_index_name(table->names[0]);
    if (is_named_so && !*table->names[0] && !table->names_are_sure)
        is_named_so = table->numbering &&
                      (table->names_delimiter != ' ' || (table->count > 1 && table->count != table->width));
    table->first_column |= table->has_row_names || is_named_so ||
                           (table->printout.is_series && table->width == 2) ||
                           (use.kind != FOR_POINTS && in_order && table->width == table->count + 1);
}

/* A count of the rows or the columns may stand above rows of several numbers, or above their title or header.
 */
static stabmap_status skip_count(struct table *table, struct table_use use)
{
    const struct printout *printout = &table->printout;
    bool above_heading = printout->header.line > table->rows->line;
    for (unsigned k = 0; k < printout->headings->len; k++) {
        const struct heading *heading = &g_array_index(printout->headings, struct heading, k);
        above_heading |= heading->line > table->rows->line && !is_comment_line(heading->text);
    }
    const double number = table->count > 1 && table->width == 1 ? whole_at(table, 0, 0) : NAN;
    const int columns = table->rows[table->count > 1].count;
    const bool is_count = number == table->count - 1 || (number == columns && columns > 1);
    if (use.kind == FOR_POINTS && number > 0 && columns > 1 && !is_count)
        warn("%s:%d: this number counts neither the rows nor the columns, and is not read", table->name,
             table->rows->line);
    if ((above_heading || columns > 1) && (is_count || (use.kind == FOR_POINTS && number > 0 && columns > 1)))
        table_drop_row(table);
    else if (above_heading)
        return BAD_INPUT(
            "%s:%d: a line of text follows this number, which is not the count of the rows; remove "
            "one of the two, or start it with #",
            table->name, table->rows->line);
    return STABMAP_OK;
}

stabmap_status table_parse(Pool *pool, const char *name, char *text, struct table_use use,
                           struct table *table)
{
    const struct printout *printout = &table->printout;
    *table = (struct table){.name = name};
    TRY(printout_parse(pool, name, text, use, &table->printout));
    table->rows = (const struct printed_row *)printout->rows->data;
    table->count = (int)printout->rows->len;
    measure(table);
    if (printout->is_list)
        return STABMAP_OK;
    TRY(skip_count(table, use));
    find_column_names(pool, table, use);
    if (use.kind == FOR_ARRAY && table->names_are_sure)
        bring_row_names_first(table);
    find_index(table, use);
    if (use.kind != FOR_ARRAY && table->width == 2 && whole_at(table, 0, 0) == 0 &&
        whole_at(table, 0, 1) == 1 && printout->delimiter != ' ' && !printout->headings->len &&
        !table->names && !printout->is_array)
        return BAD_INPUT("%s:%d: 0 and 1 are ambiguous: data, or the names that pandas gives columns? Say "
                         "which, with the names %s above them or in their place",
                         name, table->rows->line, use.kind == FOR_POINTS ? "d and r" : "Re and Im");
    return STABMAP_OK;
}
