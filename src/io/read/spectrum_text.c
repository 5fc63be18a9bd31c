#include "io/read/spectrum_text.h"

#include <string.h>

#include "base/progress.h"
#include "io/read/arrays/from_table.h"
#include "io/read/columns.h"
#include "io/read/number.h"
#include "io/read/table/title.h"

enum {
    NONE = -1
};

/* Columns, or NONE; with both NONE, every cell from the table's first column on is an eigenvalue. */
struct choice {
    int re, im;
};

/* Above a single column, a whole number unlike the rest may be their count. */
static void skip_count(struct table *table)
{
    double number = 0;
    if (table->count < 2 || table->full_rows < table->count || table->width != 1 || table->printout.is_list ||
        table_cell(table, 0, 0).kind != CELL_WHOLE || table_has(table, CELL_WHOLE, 1, 0) ||
        parse_number(table_cell(table, 0, 0).text, &number))
        return;
    if (number == 0)
        warn("%s:%d: this 0 is read as an eigenvalue; if it is a column's name, remove it", table->name,
             table->rows->line);
    if (number != table->count - 1)
        return;
    warn("%s:%d: this is read as the count of the eigenvalues; if it is one of them, write it with a decimal "
         "point",
         table->name, table->rows->line);
    table_drop_row(table);
}

/* Whether a column that seems to be named as a place is negative where that place cannot be, so that the name
 * may be a word of a title, as in "cell eigenvalues". */
static bool belies_its_name(const struct table *table, int column)
{
    bool is_negative = false;
    for (int row = 0; row < table->count; row++)
        is_negative |= *table_cell(table, row, column).text == '-';
    return is_negative && !table->names_are_sure &&
           !matches("^(x|k|n|t|time|mode|position|wavenumber)([^a-z]|$)", table->names[column]);
}

/* Chooses the columns, if the names say which is what. `*has_places` says that one beside any index is a
 * place, such as x or T. */
static stabmap_status choose_by_names(const struct table *table, struct choice *choice, bool *has_places)
{
    int re = NONE, im = NONE, rates = 0, others = 0, other = NONE;
    bool swapped = false, polar = false;
    for (int i = 0; table->names && i < table->width; i++) {
        const char *name = table->names[i];
        const unsigned parts = parts_named(name, &swapped);
        const int column = column_of(name, 0);
        re = re == NONE && parts == NAMES_REAL ? i : re;
        im = im == NONE && parts == NAMES_IMAGINARY ? i : im;
        rates += column >= 0 && column < RATE_PARAMETERS && is_real_part(column);
        polar |= names_size_or_phase(name);
        const bool is_place = i < table->first_column || (names_a_place(name) && !belies_its_name(table, i));
        *has_places |= is_place && i >= table->first_column && *name;
        others += !is_place;
        other = is_place ? other : i;
    }
    if (rates > 1)
        return BAD_INPUT(
            "the columns are rates of different parts, so this is a list of points; give it to --points");
    const bool both = table_names_both_parts(table, &swapped),
               is_pair = table->width == 2 && !table->first_column;
    if (re != NONE && im != NONE)
        *choice = (struct choice){re, im};
    else if (polar && table->width > 1)
        return BAD_INPUT("a size or a phase is not read; give the columns Re and Im");
    else if (others == 1 && !both && strcmp(table->names[table->width - 1], "y") != 0)
        *(other == im ? &choice->im : &choice->re) = other;
    else if (is_pair && (both || im != NONE))
        *choice = im != NONE ? (struct choice){!im, im} : (struct choice){swapped, !swapped};
    return STABMAP_OK;
}

static stabmap_status choose_among_complex(const struct table *table, struct choice *choice)
{
    const int full = table->full_rows;
    int columns = 0, column = 0;
    for (int c = 0; c < table->width; c++) {
        bool found = false;
        for (int row = 0; row < full; row++)
            found |= table_cell(table, row, c).kind == CELL_COMPLEX;
        columns += found;
        column = found ? c : column;
    }
    if (full == table->count && columns == 1 && column > 0 &&
        (table->first_column || table->printout.is_series || (table->count > 1 && table->numbering)))
        choice->re = column;
    else if (full < table->count && !(full == table->count - 1 && table->rows[full].count < table->width))
        return BAD_INPUT(
            "the rows have different numbers of complex numbers; give one column of eigenvalues, "
            "or a full table");
    else if (table->count > 1 && full == table->count && columns < table->width - table->first_column)
        return BAD_INPUT("real columns beside complex ones are ambiguous; give the eigenvalues alone");
    return STABMAP_OK;
}

static bool holds_conjugate_pair(const struct table *table)
{
    struct table copy = *table;
    double complex at[4] = {0};
    for (int k = 0; k < 4; k++)
        if (table_number(&copy, k / 2, table->first_column + k % 2, &at[k]))
            return false;
    return is_conjugate_pair(at[0], at[1], at[2], at[3]);
}

/* Two columns that nothing names are Re and Im. This refuses, or warns of, what else they could be. */
static stabmap_status check_unnamed_pair(const struct table *table)
{
    const GArray *headings = table->printout.headings;
    const char delimiter = table->printout.delimiter;
    const bool commas = table->printout.commas_may_be_decimal && delimiter == ',' && !table->first_column;
    bool counts = true;
    if (commas && headings->len == 1 && !strpbrk(g_array_index(headings, struct heading, 0).text, ", \t;"))
        return BAD_INPUT(
            "under one name the commas are ambiguous: decimal commas, or two columns? Say which, "
            "with decimal points or with the names Re and Im");
    if (table->names && delimiter != ' ' && table->names_delimiter == delimiter && !table->first_column)
        return BAD_INPUT(
            "the header does not say which column holds the eigenvalues; keep that column alone, "
            "or, if the two are Re and Im, name them so");
    for (int row = 0; row < table->count; row++)
        counts &=
            table_cell(table, row, 0).kind == CELL_WHOLE && g_ascii_isdigit(*table_cell(table, row, 0).text);
    if (table->count == 2 && !holds_conjugate_pair(table))
        warn("%s: these 2 x 2 numbers are read as Re and Im of two eigenvalues, though they could be a "
             "matrix; to mean that, save it as .npy, or give it to the matrix option",
             table->name);
    else if (commas)
        warn("%s: the commas are taken to separate Re from Im, and not as decimal commas", table->name);
    else if ((counts || table->names) && !table->first_column)
        warn("%s: the two columns are taken to be Re and Im; if the first is an index, name it 'index'",
             table->name);
    return STABMAP_OK;
}

void warn_that_all_columns_are_read(const char *name, int columns)
{
    warn("%s: all %d columns are taken to be real eigenvalues; if they are matrices one above another, save "
         "them as a stack, and if some columns are no eigenvalues, remove those",
         name, columns);
}

static stabmap_status choose_among_real(struct table *table, struct choice *choice)
{
    bool has_places = false;
    TRY(choose_by_names(table, choice, &has_places));
    if (choice->re != NONE || choice->im != NONE)
        return STABMAP_OK;
    if (!table->first_column && table->count >= MIN_INDEX_ROWS && table->numbering) {
        warn("%s: the first column is taken to number the rows; if it is Re, put a header above it",
             table->name);
        table->first_column = 1;
    }
    const int first = table->first_column, width = table->width - first;
    if (table->count > 3 && could_be_triplets(table))
        return BAD_INPUT(UNNAMED_TRIPLETS);
    if (width > 2 && table->count > 1 && !has_places) {
        warn_that_all_columns_are_read(table->name, width);
        return STABMAP_OK;
    }
    *choice = (struct choice){first, width == 2 ? first + 1 : NONE};
    if (width > 2 || (width == 2 && table->count == 1 && !first))
        return BAD_INPUT(
            "%d real numbers in a row are ambiguous; give the eigenvalues as one column, or under "
            "the names Re and Im",
            width);
    return width == 2 ? check_unnamed_pair(table) : STABMAP_OK;
}

static stabmap_status collect_row(struct table *table, struct choice choice, int row, GArray *values,
                                  GArray *lines)
{
    const bool all = choice.re == NONE && choice.im == NONE;
    for (int c = all ? table->first_column : 0; c < (all ? table->rows[row].count : 1); c++) {
        double complex re = 0, im = 0;
        if (all || choice.re != NONE)
            TRY(table_number(table, row, all ? c : choice.re, &re));
        if (choice.im != NONE)
            TRY(table_number(table, row, choice.im, &im));
        const double complex value = re + I * im;
        g_array_append_val(values, value);
        g_array_append_val(lines, table->rows[row].line);
    }
    return STABMAP_OK;
}

/* 2 x 2 real numbers could be Re and Im, and 3 x 3 could be those with an index. */
bool holds_matrices(const struct table *table)
{
    const struct printout *printout = &table->printout;
    const int side = table->width - table->first_column;
    if (printout->is_matrix || printout->is_stack || has_triplet_names(table))
        return true;
    if (printout->is_list || printout->is_series || side < 2 || side != table->count ||
        table->full_rows < table->count || table_has(table, CELL_TEXT, 0, table->first_column))
        return false;
    bool swapped = false;
    for (unsigned i = 0; i < printout->headings->len; i++)
        if (parts_named(g_array_index(printout->headings, struct heading, i).text, &swapped) &
            NAMES_IMAGINARY)
            return false;
    if (side == 2 && !table_has(table, CELL_COMPLEX, 0, 0))
        return names_a_matrix(table) || (printout->is_array && !holds_conjugate_pair(table));
    return printout->is_array || table->first_column || side > 3 || !table->numbering;
}

stabmap_status eigenvalues_from_table(struct table *table, GArray *values, GArray *lines)
{
    struct choice choice = {NONE, NONE};
    const bool is_list = table->printout.is_list, has_complex = table_has(table, CELL_COMPLEX, 0, 0);
    if (table->printout.may_be_square)
        warn("%s: these %d lines are read as one list of eigenvalues; if they are the rows of a matrix, end "
             "each with a semicolon",
             table->name, table->count);
    skip_count(table);
    if (!is_list && !has_complex)
        TRY(table_check_full(table));
    if (!is_list && (has_complex ? choose_among_complex(table, &choice) : choose_among_real(table, &choice)))
        return table_blame(table, 0);
    for (int row = 0; row < table->count; row++)
        if (collect_row(table, choice, row, values, lines))
            return table_blame(table, row);
    return check_marks(&table->marks, table->name);
}
