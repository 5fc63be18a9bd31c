#include "io/read/spectrum_text.h"

#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/progress.h"
#include "base/words.h"
#include "io/read/arrays/array.h"
#include "io/read/arrays/printout.h"
#include "io/read/columns.h"
#include "io/read/fields.h"
#include "io/read/text.h"
#include "io/read/title.h"

enum {
    NONE = -1,
    MIN_INDEX_ROWS = 3 /* rows that count up, and are taken for an index without a header to say so */
};

struct table {
    struct printout printout;
    const char *name;
    const struct printed_row *rows;
    int count, width;           /* of the first row */
    int line;                   /* to blame */
    const char *unknown_header; /* that has a name for each column, but does not say which is what */
    int re, im;                 /* columns, or NONE; with both NONE, every cell is an eigenvalue */
    int first_column;           /* then, from this one on */
    bool names_places;          /* a header has a column such as x or T, beside any index */
};

static struct cell cell_at(const struct table *table, int row, int column)
{
    return g_array_index(table->printout.cells, struct cell, table->rows[row].first + column);
}

/* The first row that has another width than the first; `count` if there is none. */
static int first_ragged_row(const struct table *table)
{
    int row = 0;
    while (row < table->count && table->rows[row].count == table->width)
        row++;
    return row;
}

/* A count of the rows may stand above them; so may the 0 that pandas puts over a column without a name. */
static void skip_leading_number(struct table *table)
{
    if (table->count < 2 || table->width != 1 || cell_at(table, 0, 0).kind != CELL_WHOLE ||
        table->printout.is_list)
        return;
    const double number = creal(cell_at(table, 0, 0).value);
    bool unlike_the_rest = true;
    for (int row = 1; row < table->count; row++)
        unlike_the_rest &= table->rows[row].count > 1 || cell_at(table, row, 0).kind != CELL_WHOLE;
    if (!unlike_the_rest || !(number == table->count - 1 || (number == 0 && table->rows[1].count > 1))) {
        if (unlike_the_rest && number == 0)
            warn("%s:%d: this 0 is read as an eigenvalue; if it is a column's name, remove it", table->name,
                 table->line);
        return;
    }
    if (table->rows[1].count == 1)
        warn("%s:%d: this is read as the count of the eigenvalues; if it is one of them, write it with a "
             "decimal point",
             table->name, table->line);
    table->rows++;
    table->count--;
    table->width = table->rows->count;
}

/* Splits a heading into names, if it has one for each column, or for each but a leading index. Returns the
 * column of the first name, or NONE. */
static int split_names(const struct table *table, char *heading, GPtrArray *names)
{
    for (const char *delimiter = "\t;,| "; *delimiter; delimiter++) {
        if (!strchr(heading, *delimiter) && *delimiter != ' ')
            continue;
        split_fields(heading + strspn(heading, "#%!/ "), *delimiter, names);
        if (*delimiter == ' ')
            drop_units(names);
        const int missing = table->width - (int)names->len;
        return missing == 0 || (missing == 1 && names->len > 1) ? missing : NONE;
    }
    return NONE;
}

/* Whether a column of that name tells where an eigenvalue belongs, and is no part of it. */
static bool names_a_place(const char *name)
{
    static const char *const places[] = {
        "mode", "index", "idx",    "id",          "i",        "j",          "k",     "n",    "no",
        "nr",   "num",   "number", "row",         "cell",     "state",      "point", "step", "rank",
        "x",    "t",     "time",   "temperature", "position", "wavenumber", NULL};
    g_autofree char *first = g_strndup(name, strcspn(name, " _.([/"));
    return is_index_name(name) || strcmp(name, "#") == 0 || find_word(first, places) >= 0;
}

/* Sets the columns, or `*indexed`, if the heading says which is what. */
static stabmap_status read_heading(struct table *table, const char *heading, bool *indexed)
{
    static const char *const polar[] = {"abs", "mag", "magnitude", "modulus", "phase", "angle", "arg", NULL};
    g_autofree char *copy = g_strdup(heading);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const int offset = split_names(table, copy, names);
    int re = NONE, im = NONE, rates = 0, places = 0, value = NONE;
    bool swapped = false;
    for (int i = 0; offset != NONE && i < (int)names->len; i++) {
        const char *name = g_ptr_array_index(names, i);
        const unsigned parts = parts_named(name, &swapped);
        const int column = column_of(name, 0);
        re = re == NONE && parts == NAMES_REAL ? offset + i : re;
        im = im == NONE && parts == NAMES_IMAGINARY ? offset + i : im;
        rates += column >= 0 && column < RATE_PARAMETERS && is_real_part(column);
        places += names_a_place(name);
        value = names_a_place(name) ? value : offset + i;
    }
    if (rates > 1)
        return BAD_INPUT(
            "the columns are rates of different parts, so this is a list of points; give it to --points");
    *indexed |= offset == 0 && table->width > 1 && is_index_name(g_ptr_array_index(names, 0));
    table->names_places |= places > *indexed;
    const bool both = parts_named(heading, &swapped) == NAMES_BOTH,
               named = offset != NONE && table->width > 1;
    if (re != NONE && im != NONE) {
        table->re = re;
        table->im = im;
    } else if (named && has_word(heading, polar)) {
        return BAD_INPUT("a size or a phase is not read; give the columns Re and Im");
    } else if (named && places == (int)names->len - 1 && !both &&
               strcmp(g_ptr_array_index(names, places), "y") != 0) {
        *(value == im ? &table->im : &table->re) = value;
    } else if (table->width == 2 && (both || im != NONE) && !*indexed) {
        table->im = im != NONE ? im : !swapped;
        table->re = !table->im;
    } else if (table->width == 1 && im == 0) {
        table->im = 0;
    } else if (named && !*indexed && !table->unknown_header &&
               !matches("^[#%] *(name|type|rows|columns):", heading)) {
        table->unknown_header = heading;
    }
    return STABMAP_OK;
}

/* Whether the first column holds 0, 1, 2, ... or 1, 2, 3, ..., in any order. */
static bool is_numbered(const struct table *table)
{
    g_autofree bool *seen = g_new0(bool, table->count + 1);
    for (int row = 0; row < table->count; row++) {
        const struct cell cell = cell_at(table, row, 0);
        const double index = creal(cell.value);
        if (table->rows[row].count < 2 || cell.kind != CELL_WHOLE || index < 0 || index > table->count ||
            seen[(int)index])
            return false;
        seen[(int)index] = true;
    }
    return !seen[0] || !seen[table->count];
}

static stabmap_status place_complex_cells(struct table *table)
{
    const int ragged = first_ragged_row(table);
    int columns = 0, column = 0;
    for (int c = 0; c < table->width; c++) {
        bool found = false;
        for (int row = 0; row < ragged; row++)
            found |= cell_at(table, row, c).kind == CELL_COMPLEX;
        columns += found;
        column = found ? c : column;
    }
    if (ragged == table->count && columns == 1 && column > 0 &&
        (table->printout.is_series || (table->count > 1 && is_numbered(table))))
        table->re = column;
    else if (table->count > 1 && ragged < table->count &&
             !(ragged == table->count - 1 && table->rows[ragged].count < table->width))
        return BAD_INPUT(
            "the rows have different numbers of complex numbers; give one column of eigenvalues, "
            "or a full table");
    else if (table->count > 1 && ragged == table->count && columns < table->width)
        return BAD_INPUT("real columns beside complex ones are ambiguous; give the eigenvalues alone");
    return STABMAP_OK;
}

/* Two columns that nothing names are Re and Im. This refuses, or warns of, what else they could be. */
static stabmap_status check_unnamed_pair(const struct table *table)
{
    const GPtrArray *headings = table->printout.headings;
    const struct cell first = cell_at(table, 0, 0), second = cell_at(table, 0, 1);
    const bool commas = table->printout.commas_may_be_decimal && table->printout.delimiter == ',';
    if (first.kind == CELL_WHOLE && second.kind == CELL_WHOLE && first.value == 0 && second.value == 1 &&
        !headings->len)
        return BAD_INPUT(
            "0 and 1 are ambiguous: an eigenvalue, or the names that pandas gives columns? Say which, "
            "with Re and Im above them or in their place");
    if (commas && headings->len == 1 && !strpbrk(g_ptr_array_index(headings, 0), ", \t;"))
        return BAD_INPUT(
            "under one name the commas are ambiguous: decimal commas, or two columns? Say which, "
            "with decimal points or with the names Re and Im");
    if (table->unknown_header && table->printout.delimiter != ' ' &&
        strchr(table->unknown_header, table->printout.delimiter))
        return BAD_INPUT(
            "the header does not say which column holds the eigenvalues; keep that column alone, or, "
            "if the two are Re and Im, name them so");
    bool counts = true;
    for (int row = 0; row < table->count; row++)
        counts &= cell_at(table, row, 0).kind == CELL_WHOLE && creal(cell_at(table, row, 0).value) >= 0;
    if (table->count == 2 &&
        !is_conjugate_pair(first.value, second.value, cell_at(table, 1, 0).value, cell_at(table, 1, 1).value))
        warn("%s: these 2 x 2 numbers are read as Re and Im of two eigenvalues, though they could be a "
             "matrix; to mean that, save it as .npy, or give it to the matrix option",
             table->name);
    else if (commas)
        warn("%s: the commas are taken to separate Re from Im, and not as decimal commas", table->name);
    else if (counts || table->unknown_header)
        warn("%s: the two columns are taken to be Re and Im; if the first is an index, name it 'index'",
             table->name);
    return STABMAP_OK;
}

static stabmap_status place_real_columns(struct table *table)
{
    const GPtrArray *headings = table->printout.headings;
    const int ragged = first_ragged_row(table);
    bool indexed = table->printout.is_series && table->width == 2;
    if (ragged < table->count) {
        table->line = table->rows[ragged].line;
        return BAD_INPUT(
            "%d fields, but %d in the first row; fill in the row, and use one separator and decimal points",
            table->rows[ragged].count, table->width);
    }
    for (int i = (int)headings->len - 1; i >= 0 && table->re == NONE && table->im == NONE; i--)
        TRY(read_heading(table, g_ptr_array_index(headings, i), &indexed));
    if (table->re != NONE || table->im != NONE)
        return STABMAP_OK;
    if (!indexed && table->count >= MIN_INDEX_ROWS && is_numbered(table)) {
        warn("%s: the first column is taken to number the rows; if it is Re, put a header above it",
             table->name);
        indexed = true;
    }
    const int width = table->width - indexed;
    if (width > 2 && table->count > 1 && !table->names_places) {
        warn("%s: all %d columns are taken to be real eigenvalues; if some are not, remove them, or name two "
             "Re and Im",
             table->name, width);
        table->first_column = indexed;
        return STABMAP_OK;
    }
    table->re = indexed;
    table->im = width == 2 ? indexed + 1 : NONE;
    if (width > 2 || (width == 2 && table->count == 1 && !indexed))
        return BAD_INPUT(
            "%d real numbers in a row are ambiguous; give the eigenvalues as one column, or under "
            "the names Re and Im",
            width);
    return width == 2 && !indexed ? check_unnamed_pair(table) : STABMAP_OK;
}

static stabmap_status collect(struct table *table, GArray *values, GArray *lines)
{
    const bool all = table->re == NONE && table->im == NONE;
    for (int row = 0; row < table->count; row++)
        for (int c = table->first_column; c < (all ? table->rows[row].count : 1); c++) {
            const int re = all ? c : table->re;
            const double complex value =
                table->printout.scale * ((re == NONE ? 0 : cell_at(table, row, re).value) +
                                         (table->im == NONE ? 0 : I * cell_at(table, row, table->im).value));
            table->line = table->rows[row].line;
            if (!(fabs(creal(value)) <= MAX_MAGNITUDE && fabs(cimag(value)) <= MAX_MAGNITUDE))
                return BAD_INPUT(
                    "a value is missing, or no number of size at most %g; mend the row, or remove it",
                    MAX_MAGNITUDE);
            g_array_append_val(values, value);
            g_array_append_val(lines, table->line);
        }
    return STABMAP_OK;
}

/* Whether it has as many rows as columns, at least three, perhaps with labels. */
static bool is_square(const struct table *table, bool has_complex)
{
    g_autoptr(Pool) pool = pool_new();
    const GPtrArray *headings = table->printout.headings;
    struct array array;
    bool swapped = false;
    for (unsigned i = 0; i < headings->len; i++)
        if (parts_named(g_ptr_array_index(headings, i), &swapped) & NAMES_IMAGINARY)
            return false;
    return table->width > 1 && !table->printout.is_series &&
           !printout_array(pool, table->name, &table->printout, &array) && array.shape[0] == array.shape[1] &&
           array.shape[0] >= (has_complex ? 2 : 3) &&
           !(array.shape[1] == table->width && table->width <= 3 && is_numbered(table));
}

stabmap_status eigenvalues_from_text(const char *name, const struct printout *printout, GArray *values,
                                     GArray *lines)
{
    struct table table = {.printout = *printout, .name = name, .re = NONE, .im = NONE};
    table.rows = (const struct printed_row *)table.printout.rows->data;
    table.count = (int)table.printout.rows->len;
    table.width = table.rows->count;
    table.line = table.rows->line;
    bool has_complex = false;
    for (unsigned k = 0; k < table.printout.cells->len; k++)
        has_complex |= g_array_index(table.printout.cells, struct cell, k).kind == CELL_COMPLEX;
    if (printout->is_matrix || printout->is_stack || is_square(&table, has_complex))
        return STABMAP_OK;
    skip_leading_number(&table);
    if (!table.printout.is_list && (has_complex ? place_complex_cells(&table) : place_real_columns(&table)))
        return text_blame(name, table.line);
    return collect(&table, values, lines) ? text_blame(name, table.line) : STABMAP_OK;
}
