#include "io/read/table/printout.h"

#include <string.h>

#include "base/progress.h"
#include "io/read/decimals.h"
#include "io/read/fields.h"
#include "io/read/number.h"
#include "io/read/table/title.h"
#include "io/read/table/wrapping.h"
#include "io/read/text.h"

#define SEPARATORS " \t,;|\"'"

struct reader {
    Pool *pool;
    struct table_use use;
    struct printout *printout;
    GPtrArray *fields;
    GStringChunk *texts; /* of the cells and headings that cannot stay where they are in the file */
    const char *name;
    int line;
    int named_width; /* if the file's last row is a name and then numbers: its fields */
    struct nesting {
        int depth, deepest; /* of square brackets */
        int lists;          /* outermost ones that have been opened */
        bool has_semicolons, row_is_open;
        bool has_last_comma; /* at the end of some line */
        bool ends_statement; /* with ]; */
    } nesting;
    int column_blocks; /* headed "Columns 1 through 8" */
    char label[64];    /* of rows such as "lambda[3] = -1.5" */
};

static void add_cell(struct reader *reader, const char *text, char delimiter)
{
    struct cell cell = {text, CELL_TEXT};
    if (is_decimal(text, delimiter))
        cell.kind = strpbrk(text, ".,eEdD/") ? CELL_REAL : CELL_WHOLE;
    else if (!g_ascii_isalpha(*text) && looks_like_complex(text))
        cell.kind = CELL_COMPLEX;
    g_array_append_val(reader->printout->cells, cell);
}

/* The cells from `first` on make a row, or go on with one whose bracket is still open. */
static void add_row(struct reader *reader, int first)
{
    GArray *rows = reader->printout->rows;
    const struct printed_row row = {reader->line, first, (int)reader->printout->cells->len - first};
    if (reader->nesting.row_is_open)
        g_array_index(rows, struct printed_row, rows->len - 1).count += row.count;
    else
        g_array_append_val(rows, row);
}

/* Takes a line that has a complex number, and otherwise only real ones. */
static bool take_complex_row(struct reader *reader, const char *line)
{
    const unsigned before = reader->printout->cells->len;
    bool found = false;
    for (line += strspn(line, SEPARATORS); *line && *line != '#'; line += strspn(line, SEPARATORS)) {
        double complex value = 0;
        const char *end = g_ascii_isalpha(*line) ? NULL : scan_complex(line, &value);
        const char *token = g_string_chunk_insert_len(reader->texts, line,
                                                      end ? end - line : (gssize)strcspn(line, SEPARATORS));
        if (!end && !looks_like_number(token))
            break;
        add_cell(reader, token, ',');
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

/* The delimiter under which the line is a name and then numbers; or 0. */
static char delimiter_after_name(struct reader *reader, const char *line)
{
    for (const char *tried = DELIMITERS; *tried; tried++) {
        g_autofree char *copy = g_strdup(line);
        const int numbers = split_numbers(reader, copy, *tried);
        if (numbers > 0 && numbers == (int)reader->fields->len - 1 && is_name(reader->fields->pdata[0]))
            return *tried;
    }
    return 0;
}

/* The delimiter under which the line is a row of numbers, with at most one label; or 0. */
static char delimiter_of(struct reader *reader, const char *line)
{
    if (!reader->printout->rows->len && matches("^(Unnamed: 0)?[,;|\t]0$", line))
        return *strpbrk(line, ",;|\t"); /* pandas' heading of an index and one column */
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
    /* "run 7" is a title, unless the rows are like it to the end. */
    const int named = reader->named_width ? delimiter_after_name(reader, line) : '\0';
    return (char)(reader->printout->rows->len || (int)reader->fields->len == reader->named_width ? named
                                                                                                 : '\0');
}

static bool take_real_row(struct reader *reader, const char *line)
{
    const char delimiter = delimiter_of(reader, line), *comma = strchr(line, ',');
    if (!delimiter)
        return false;
    reader->printout->commas_may_be_decimal &= !strchr(line, '.') && (!comma || g_ascii_isdigit(comma[1]));
    split_fields(g_string_chunk_insert(reader->texts, line), delimiter, reader->fields);
    if (reader->fields->len > 1)
        reader->printout->delimiter = delimiter;
    for (unsigned i = 0; i < reader->fields->len; i++)
        add_cell(reader, reader->fields->pdata[i], delimiter);
    return true;
}

/* Appends the cells of a piece of a line that holds no bracket, and says whether it was understood. */
static bool take_cells(struct reader *reader, char *piece, bool ends_line)
{
    const int first = (int)reader->printout->cells->len;
    piece = text_trim(piece);
    if (!piece[strspn(piece, SEPARATORS)])
        return true;
    if (reader->nesting.depth > 0 && g_str_has_suffix(piece, ",")) {
        piece[strlen(piece) - 1] = '\0';
        reader->nesting.has_last_comma |= ends_line;
    }
    const bool is_complex = strpbrk(piece, "ijIJ(") && has_complex(piece);
    if (is_complex
            ? !take_complex_row(reader, piece) && !take_complex_row(reader, g_strdelimit(piece, ",", '.'))
            : !take_real_row(reader, piece))
        return false;
    reader->printout->commas_may_be_decimal &= !is_complex;
    add_row(reader, first);
    reader->nesting.row_is_open = reader->nesting.depth > 1;
    return true;
}

/* Takes a line that has lost its wrapping. Within brackets, a row ends at a semicolon or with its own list.
 */
static bool take_pieces(struct reader *reader, char *line)
{
    struct nesting *nesting = &reader->nesting;
    const bool bracketed = nesting->lists > 0 || strpbrk(line, "[]");
    for (char *piece = line, mark = '['; mark;) {
        const size_t length = strcspn(piece, nesting->depth > 0 ? "[];" : "[]");
        mark = piece[length];
        piece[length] = '\0';
        if (nesting->depth == 0 && bracketed && (mark == ']' || piece[strspn(piece, " \t,")]))
            return false;
        if (!take_cells(reader, piece, !mark))
            return false;
        reader->printout->matrices += mark == '[' && nesting->depth == 1;
        nesting->lists += mark == '[' && nesting->depth == 0;
        nesting->depth += (mark == '[') - (mark == ']');
        nesting->deepest = MAX(nesting->deepest, nesting->depth);
        nesting->has_semicolons |= mark == ';';
        nesting->row_is_open &= !mark;
        piece += length + 1;
    }
    return true;
}

/* What MATLAB, NumPy, pandas, R and PETSc print among the numbers. */
static bool is_furniture(struct reader *reader, const char *line)
{
    struct printout *printout = reader->printout;
    if (g_str_has_prefix(line, "Column") && matches("^Columns? [0-9]+( (through|and) [0-9]+)?:?$", line))
        return ++reader->column_blocks;
    if (g_str_has_suffix(line, "*") && !printout->rows->len) {
        const char *start = matches("^[a-z_][\\w.]* *=", line) ? strchr(line, '=') + 1 : line;
        g_autofree char *factor = g_strndup(start, strlen(start) - 1);
        if (printout->scale == 1 && parse_number(factor, &printout->scale) == STABMAP_OK)
            return true;
    }
    if (g_str_has_prefix(line, "dtype:") || (g_str_has_prefix(line, "Name:") && strstr(line, "dtype:")))
        return printout->is_series = true;
    return (g_str_has_prefix(line, "Process [") && matches("^Process \\[[0-9]+\\]$", line)) ||
           (g_str_has_prefix(line, "dtype=") && matches("^dtype=\\w+\\)$", line)) ||
           (g_str_has_prefix(line, "[,1]") && matches("^(\\[,[0-9]+\\] *)+$", line)) ||
           !line[strspn(line, SEPARATORS)];
}

/* Whether no row has come yet, but for one whole number, which may be their count. */
static bool is_above_rows(const struct printout *printout)
{
    const struct cell *first = (const struct cell *)printout->cells->data;
    const GPtrArray *names = printout->header.names;
    return printout->cells->len == 0 ||
           (printout->cells->len == 1 && !printout->is_list && (!names || names->len > 1) &&
            first->kind == CELL_WHOLE && g_ascii_isdigit(*first->text));
}

static void add_heading(struct reader *reader, const char *line)
{
    const struct heading heading = {g_string_chunk_insert(reader->texts, line), reader->line};
    g_array_append_val(reader->printout->headings, heading);
    reader->printout->is_array |=
        !is_comment_line(line) && matches("(Matrix\\{|Array\\{\\w+, ?2\\}).*:$", line);
}

/* As it does where files were joined. */
static bool repeats_heading(const struct printout *printout, const char *line)
{
    for (unsigned i = 0; i < printout->headings->len; i++)
        if (strcmp(line, g_array_index(printout->headings, struct heading, i).text) == 0)
            return true;
    return false;
}

static stabmap_status take_other_line(struct reader *reader, const char *line)
{
    const struct printout *printout = reader->printout;
    if (strstr(line, "...") || strstr(line, "⋮") || strstr(line, "…"))
        if (printout->rows->len || strchr(line, '[') || !is_title(line))
            return BAD_INPUT("the list was shortened for display; save all of it to a file");
    if (is_above_rows(printout) && !reader->nesting.lists && is_title(line) &&
        !matches("\\[+ *-?[0-9.]+[ ,]", line)) {
        TRY(refuse_factor(line));
        if (title_has_rate(line))
            warn("%s:%d: this line is taken for a title, and its numbers are not read", reader->name,
                 reader->line);
        add_heading(reader, line);
        return STABMAP_OK;
    }
    if (repeats_heading(printout, line))
        return STABMAP_OK;
    return BAD_INPUT("'%s' is not all understood as finite numbers; the file must hold one list or table, of "
                     "numbers like -1.5 or -1+2i, and a comment starts with #",
                     text_excerpt(line).text);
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

/* A line that no header says how to split. */
static stabmap_status take_free_line(struct reader *reader, const char *line)
{
    struct printout *printout = reader->printout;
    g_autofree char *copy = g_strdup(line);
    const struct wrapping wrapping = strip_wrapping(copy);
    const struct nesting before = reader->nesting;
    const unsigned cells = printout->cells->len, rows = printout->rows->len;
    /* Rows in brackets and rows without are two different things. */
    if (wrapping_fits(reader, &wrapping) && !(rows && !before.lists && strchr(copy, '[')) &&
        take_pieces(reader, copy)) {
        printout->is_list |= wrapping.r_index > 0;
        printout->is_array |= wrapping.r_row > 0;
        reader->nesting.ends_statement |= strstr(line, "];") != NULL;
        return STABMAP_OK;
    }
    reader->nesting = before;
    g_array_set_size(printout->cells, cells);
    g_array_set_size(printout->rows, rows);
    return take_other_line(reader, line);
}

/* A line below a header has a cell under each name, which may be empty. */
static stabmap_status take_headed_line(struct reader *reader, char *line)
{
    const struct header *header = &reader->printout->header;
    const GPtrArray *fields = reader->fields;
    const int first = (int)reader->printout->cells->len;
    TRY(header_split_row(header, line, reader->fields, reader->texts));
    if (!fields->len)
        return STABMAP_OK;
    for (unsigned i = 0; i < header->names->len; i++)
        add_cell(reader, i < fields->len ? fields->pdata[i] : "", header->delimiter);
    add_row(reader, first);
    return STABMAP_OK;
}

static stabmap_status take_line(struct reader *reader, char *line, char **rest)
{
    struct printout *printout = reader->printout;
    struct header *header = &printout->header;
    g_autofree char *copy = g_strdup(line);
    const char *bare = text_trim(copy);
    const bool is_above = is_above_rows(printout);
    if (is_furniture(reader, bare))
        return STABMAP_OK;
    if (is_above && !reader->nesting.lists && header_find(reader->pool, reader->use, line, *rest, header)) {
        header->line = reader->line;
        printout->delimiter = header->delimiter;
        printout->commas_may_be_decimal = false;
        add_heading(reader, bare);
        return header->is_comment ? STABMAP_OK : refuse_factor(bare);
    }
    /* A label may start with any mark of a comment but #. */
    if (is_comment_line(bare) && (is_above || *bare == '#' || !header->names_rates)) {
        if (is_above)
            add_heading(reader, bare);
        return STABMAP_OK;
    }
    if (!header->names)
        return take_free_line(reader, bare);
    const int breaks = rejoin_quoted(line, header->delimiter, rest);
    if (!repeats_heading(printout, bare))
        TRY(take_headed_line(reader, line));
    reader->line += breaks;
    return STABMAP_OK;
}

static int named_width_of_last_row(struct reader *reader, const char *text)
{
    for (const char *end = text + strlen(text); end > text;) {
        const char *start = end;
        while (start > text && start[-1] != '\n')
            start--;
        g_autofree char *copy = g_strndup(start, (size_t)(end - start));
        const char *line = text_trim(copy);
        if (line[strspn(line, SEPARATORS)] && !is_comment_line(line))
            return start > text && delimiter_after_name(reader, line) ? (int)reader->fields->len : 0;
        end = start - (start > text);
    }
    return 0;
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

/* In one pair of brackets, MATLAB starts a row with each line, while NumPy and Python only wrap a list. */
static void read_brackets(const struct nesting *nesting, struct printout *printout)
{
    const struct printed_row *rows = (const struct printed_row *)printout->rows->data;
    const int count = (int)printout->rows->len;
    const bool one_pair = nesting->lists == 1 && nesting->deepest == 1 && !nesting->has_semicolons;
    bool has_rows = one_pair && !nesting->has_last_comma && count > 1 && rows->count > 1;
    for (int i = 0; i < count; i++)
        has_rows &= rows[i].count == rows->count;
    printout->is_array |= nesting->deepest == 2 || (has_rows && nesting->ends_statement);
    printout->is_list |= one_pair && !(has_rows && nesting->ends_statement);
    printout->may_be_square = printout->is_list && has_rows && rows->count == count;
    printout->is_stack = nesting->deepest > 2;
    printout->is_matrix = nesting->has_semicolons && (int)printout->cells->len > count;
}

stabmap_status printout_parse(Pool *pool, const char *name, char *text, struct table_use use,
                              struct printout *printout)
{
    *printout = (struct printout){.cells = pool_array(pool, sizeof(struct cell)),
                                  .rows = pool_array(pool, sizeof(struct printed_row)),
                                  .headings = pool_array(pool, sizeof(struct heading)),
                                  .commas_may_be_decimal = true,
                                  .scale = 1};
    struct reader reader = {
        .pool = pool,
        .use = use,
        .printout = printout,
        .fields = pool_list(pool),
        .texts = pool_keep(pool, g_string_chunk_new(1 << 16), (GDestroyNotify)g_string_chunk_free),
        .name = name};
    reader.named_width = named_width_of_last_row(&reader, text);
    for (char *line = NULL; (line = text_next_line(&text));) {
        reader.line++;
        if (take_line(&reader, line, &text))
            return text_blame(name, reader.line);
    }
    if (!printout->rows->len)
        return BAD_INPUT(
            "%s:%d: %s", name, MAX(reader.line, 1),
            use.kind == FOR_POINTS
                ? "no points were found; give a header that names d and r, and then rows of numbers"
                : "no numbers were found; give a column of numbers, or a matrix");
    if (reader.nesting.depth > 0)
        return BAD_INPUT("%s:%d: a bracket is not closed, so the list may be cut short; save it again", name,
                         reader.line);
    if (reader.column_blocks && printout->header.names)
        return BAD_INPUT("%s:%d: a header cannot name blocks of columns; save the numbers to a file", name,
                         printout->header.line);
    if (reader.column_blocks == (int)printout->rows->len)
        printout->is_list = true;
    else if (reader.column_blocks > 1 && join_column_blocks(pool, printout, reader.column_blocks))
        return text_blame(name, reader.line);
    read_brackets(&reader.nesting, printout);
    return STABMAP_OK;
}
