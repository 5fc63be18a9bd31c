#include "io/read/arrays/printout.h"

#include <math.h>
#include <string.h>

#include "base/progress.h"
#include "io/read/arrays/wrapping.h"
#include "io/read/decimals.h"
#include "io/read/fields.h"
#include "io/read/number.h"
#include "io/read/text.h"
#include "io/read/title.h"

#define SEPARATORS " \t,;|\"'"

struct reader {
    struct printout *printout;
    GPtrArray *fields;
    struct marks marks;
    const char *name;
    int line;
    struct nesting {
        int depth, deepest; /* of square brackets */
        int lists;          /* outermost ones that have been opened */
        bool has_semicolons, row_is_open;
    } nesting;
    int column_blocks; /* headed "Columns 1 through 8" */
    char label[64];    /* of rows such as "lambda[3] = -1.5" */
};

static void add_cell(struct reader *reader, double complex value, int kind)
{
    const struct cell cell = {value, kind};
    g_array_append_val(reader->printout->cells, cell);
}

static int kind_of(const char *number)
{
    return strpbrk(number, ".,eEdD/") ? CELL_REAL : CELL_WHOLE;
}

/* Takes a line that has a complex number, and otherwise only real ones. */
static bool take_complex_row(struct reader *reader, const char *line)
{
    const unsigned before = reader->printout->cells->len;
    bool found = false;
    for (line += strspn(line, SEPARATORS); *line && *line != '#'; line += strspn(line, SEPARATORS)) {
        double complex value = 0;
        const char *end = g_ascii_isalpha(*line) ? NULL : scan_complex(line, &value);
        g_autofree char *token = g_strndup(line, end ? (size_t)(end - line) : strcspn(line, SEPARATORS));
        if (parse_complex(token, &value))
            break;
        add_cell(reader, value, end ? CELL_COMPLEX : kind_of(token));
        found |= end != NULL;
        line += strlen(token);
    }
    const bool whole = found && (!*line || *line == '#');
    if (!whole)
        g_array_set_size(reader->printout->cells, before);
    return whole;
}

static bool has_complex(const char *line)
{
    double complex value = 0;
    for (const char *c = line; *c && *c != '#'; c++)
        if ((*c == '(' || g_ascii_isdigit(*c)) && (c == line || !g_ascii_isalnum(c[-1])) &&
            scan_complex(c, &value))
            return true;
    return false;
}

/* The fields that are numbers, once the line is split by that delimiter. */
static int split_numbers(struct reader *reader, char *line, char delimiter)
{
    int numbers = 0;
    split_fields(line, delimiter, reader->fields);
    for (unsigned i = 0; i < reader->fields->len; i++)
        numbers += is_decimal(g_ptr_array_index(reader->fields, i), delimiter);
    return numbers;
}

/* The delimiter under which the line is a row of numbers, with at most one label; or 0. */
static char delimiter_of(struct reader *reader, const char *line)
{
    for (const char *tried = strstr(line, ", ") ? "\t;,| " : "\t;| ,"; *tried; tried++) {
        g_autofree char *copy = g_strdup(line);
        const int numbers = split_numbers(reader, copy, *tried);
        if (numbers >= 2 && numbers >= (int)reader->fields->len - (*tried != ' ' || *line == '"'))
            return *tried;
    }
    for (const char *tried = " \t;,|"; *tried; tried++) {
        g_autofree char *copy = g_strdup(line);
        if (split_numbers(reader, copy, *tried) == 1 && reader->fields->len == 1)
            return *tried;
    }
    return 0;
}

static stabmap_status take_real_row(struct reader *reader, char *line, char delimiter)
{
    const char *comma = strchr(line, ',');
    reader->printout->commas_may_be_decimal &= !strchr(line, '.') && (!comma || g_ascii_isdigit(comma[1]));
    split_fields(line, delimiter, reader->fields);
    if (reader->fields->len > 1)
        reader->printout->delimiter = delimiter;
    for (unsigned i = 0; i < reader->fields->len; i++) {
        const char *text = g_ptr_array_index(reader->fields, i);
        double value = NAN;
        if (is_decimal(text, delimiter))
            TRY(read_decimal(&reader->marks, text, delimiter, reader->line, &value));
        add_cell(reader, value, isnan(value) ? CELL_TEXT : kind_of(text));
    }
    return STABMAP_OK;
}

/* Appends the cells of a piece of a line that holds no bracket. `*understood` says whether all are numbers.
 */
static stabmap_status take_cells(struct reader *reader, char *piece, bool *understood)
{
    struct printout *printout = reader->printout;
    const int first = (int)printout->cells->len;
    const bool listed = reader->nesting.depth > 0;
    piece = text_trim(piece);
    *understood = true;
    if (!piece[strspn(piece, SEPARATORS)])
        return STABMAP_OK;
    if (listed && g_str_has_suffix(piece, ","))
        piece[strlen(piece) - 1] = '\0';
    if (strpbrk(piece, "ijIJ(") && has_complex(piece)) {
        printout->commas_may_be_decimal = false;
        *understood =
            take_complex_row(reader, piece) || take_complex_row(reader, g_strdelimit(piece, ",", '.'));
    } else {
        /* Over its index pandas leaves the name out, and numbers the columns that have none. */
        const char delimiter =
            (char)(*piece == ',' && !printout->rows->len ? '\0' : delimiter_of(reader, piece));
        *understood = delimiter;
        if (delimiter)
            TRY(take_real_row(reader, piece, delimiter));
    }
    const struct printed_row row = {
        .line = reader->line, .first = first, .count = (int)printout->cells->len - first};
    if (*understood && reader->nesting.row_is_open)
        g_array_index(printout->rows, struct printed_row, printout->rows->len - 1).count += row.count;
    else if (*understood)
        g_array_append_val(printout->rows, row);
    reader->nesting.row_is_open = reader->nesting.depth > 1;
    return STABMAP_OK;
}

/* Takes a line that has lost its wrapping. Within brackets, a row ends at a semicolon or with its own list.
 */
static stabmap_status take_pieces(struct reader *reader, char *line, bool *understood)
{
    struct nesting *nesting = &reader->nesting;
    const bool bracketed = nesting->lists > 0 || strpbrk(line, "[]");
    for (char *piece = line, mark = '['; mark;) {
        const size_t length = strcspn(piece, nesting->depth > 0 ? "[];" : "[]");
        mark = piece[length];
        piece[length] = '\0';
        *understood = nesting->depth > 0 || !bracketed || !piece[strspn(piece, " \t,")];
        if (*understood)
            TRY(take_cells(reader, piece, understood));
        *understood &= mark != ']' || nesting->depth > 0;
        if (!*understood)
            return STABMAP_OK;
        reader->printout->matrices += mark == '[' && nesting->depth == 1;
        nesting->lists += mark == '[' && nesting->depth == 0;
        nesting->depth += (mark == '[') - (mark == ']');
        nesting->deepest = MAX(nesting->deepest, nesting->depth);
        nesting->has_semicolons |= mark == ';';
        nesting->row_is_open &= !mark;
        piece += length + 1;
    }
    return STABMAP_OK;
}

/* What MATLAB, NumPy, pandas, R and PETSc print among the numbers. */
static bool is_furniture(struct reader *reader, const char *line)
{
    struct printout *printout = reader->printout;
    if (g_str_has_prefix(line, "Column") && matches("^Columns? [0-9]+( (through|and) [0-9]+)?:?$", line))
        return ++reader->column_blocks;
    if (g_str_has_suffix(line, "*") && !printout->rows->len) {
        g_autofree char *factor = g_strndup(line, strlen(line) - 1);
        if (parse_number(factor, &printout->scale) == STABMAP_OK)
            return true;
    }
    if (g_str_has_prefix(line, "dtype:") || (g_str_has_prefix(line, "Name:") && strstr(line, "dtype:")))
        return printout->is_series = true;
    return (g_str_has_prefix(line, "Process [") && matches("^Process \\[[0-9]+\\]$", line)) ||
           (g_str_has_prefix(line, "dtype=") && matches("^dtype=\\w+\\)$", line)) ||
           (g_str_has_prefix(line, "[,1]") && matches("^(\\[,[0-9]+\\] *)+$", line)) ||
           !line[strspn(line, SEPARATORS)];
}

static stabmap_status take_other_line(struct reader *reader, char *line)
{
    struct printout *printout = reader->printout;
    if (strstr(line, "...") || strstr(line, "⋮") || strstr(line, "…"))
        if (printout->rows->len || strchr(line, '[') || !is_title(line))
            return BAD_INPUT("the list was shortened for display; save all of it to a file");
    if (!printout->rows->len && !reader->nesting.depth && is_title(line) &&
        !matches("\\[+ *-?[0-9.]+[ ,]", line)) {
        if (title_has_rate(line))
            warn("%s:%d: this line is taken for a title, and its numbers are not read", reader->name,
                 reader->line);
        g_ptr_array_add(printout->headings, line);
        return STABMAP_OK;
    }
    if (g_ptr_array_find_with_equal_func(printout->headings, line, g_str_equal, NULL))
        return STABMAP_OK; /* files were joined */
    g_autofree char *shown = g_utf8_make_valid(line, MIN((gssize)strlen(line), 40));
    return BAD_INPUT(
        "'%s' is not all understood as finite numbers of size at most %g; the file must hold one "
        "list or table, of numbers like -1.5 or -1+2i",
        shown, MAX_MAGNITUDE);
}

/* An index or a name before the numbers must fit the rows above. */
static bool wrapping_fits(struct reader *reader, const struct wrapping *wrapping)
{
    const struct printout *printout = reader->printout;
    if (!printout->rows->len)
        g_strlcpy(reader->label, wrapping->label, sizeof reader->label);
    return strcmp(reader->label, wrapping->label) == 0 &&
           (!wrapping->r_index || wrapping->r_index == (int)printout->cells->len + 1) &&
           (!wrapping->r_row || wrapping->r_row == (int)printout->rows->len + 1);
}

static stabmap_status take_line(struct reader *reader, char *line)
{
    struct printout *printout = reader->printout;
    if (is_furniture(reader, line))
        return STABMAP_OK;
    if ((strchr("#%!", *line) && !is_cell_error(line)) || g_str_has_prefix(line, "//")) {
        if (!printout->rows->len)
            g_ptr_array_add(printout->headings, line);
        return STABMAP_OK;
    }
    g_autofree char *copy = g_strdup(line);
    const struct wrapping wrapping = strip_wrapping(copy);
    const struct nesting before = reader->nesting;
    const unsigned cells = printout->cells->len, rows = printout->rows->len;
    /* Rows in brackets and rows without are two different things. */
    bool understood = wrapping_fits(reader, &wrapping) && !(rows && !before.lists && strchr(copy, '['));
    if (understood)
        TRY(take_pieces(reader, copy, &understood));
    if (understood) {
        printout->is_list |= wrapping.r_index > 0;
        return STABMAP_OK;
    }
    reader->nesting = before;
    g_array_set_size(printout->cells, cells);
    g_array_set_size(printout->rows, rows);
    return take_other_line(reader, line);
}

/* MATLAB and Octave print a wide matrix as blocks of columns. This puts each row together again. */
static stabmap_status join_column_blocks(Pool *pool, struct printout *printout, int blocks)
{
    const int count = (int)printout->rows->len / blocks;
    GArray *cells = pool_array(pool, sizeof(struct cell));
    struct printed_row *rows = (struct printed_row *)printout->rows->data;
    if (count * blocks != (int)printout->rows->len)
        return BAD_INPUT("the blocks of columns have different numbers of rows; save the numbers to a file");
    for (int i = 0; i < count; i++) {
        const int first = (int)cells->len;
        for (const struct printed_row *row = rows + i; row < rows + printout->rows->len; row += count)
            g_array_append_vals(cells, &g_array_index(printout->cells, struct cell, row->first), row->count);
        rows[i] =
            (struct printed_row){.line = rows[i].line, .first = first, .count = (int)cells->len - first};
    }
    g_array_set_size(printout->rows, count);
    printout->cells = cells;
    return STABMAP_OK;
}

stabmap_status printout_parse(Pool *pool, const char *name, char *text, struct printout *printout)
{
    *printout = (struct printout){.cells = pool_array(pool, sizeof(struct cell)),
                                  .rows = pool_array(pool, sizeof(struct printed_row)),
                                  .headings = pool_list(pool),
                                  .commas_may_be_decimal = true,
                                  .scale = 1};
    struct reader reader = {.printout = printout, .fields = pool_list(pool), .name = name};
    for (char *line = NULL; (line = text_next_line(&text));) {
        reader.line++;
        if (take_line(&reader, text_trim(line)))
            return text_blame(name, reader.line);
    }
    if (!printout->rows->len)
        return BAD_INPUT("%s:%d: no numbers were found; give a column of numbers, or a matrix", name,
                         MAX(reader.line, 1));
    if (reader.nesting.depth > 0)
        return BAD_INPUT("%s:%d: a bracket is not closed, so the list may be cut short; save it again", name,
                         reader.line);
    const struct nesting *nesting = &reader.nesting;
    if (reader.column_blocks == (int)printout->rows->len)
        printout->is_list = true;
    else if (reader.column_blocks > 1 && join_column_blocks(pool, printout, reader.column_blocks))
        return text_blame(name, reader.line);
    printout->is_list |= nesting->lists == 1 && nesting->deepest == 1 && !nesting->has_semicolons;
    printout->is_stack = nesting->deepest > 2;
    printout->is_matrix = nesting->has_semicolons && printout->cells->len > printout->rows->len;
    return check_marks(&reader.marks, name);
}
