#include "io/printout.h"

#include <math.h>
#include <string.h>

#include "io/decimals.h"
#include "io/fields.h"
#include "io/number.h"
#include "io/text.h"

#define SEPARATORS " \t,;|\"'"

struct reader {
    struct printout *printout;
    GPtrArray *fields;
    struct marks marks;
    int line, brackets;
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

/* Blanks out the brackets around a list, and what stands against them, as in "ComplexF64[" or "x = array([".
 * Returns how many open. */
static int strip_brackets(char *line)
{
    char *open = strchr(line, '['), *close = strrchr(line, ']');
    int count = 0;
    if (open && (open == line || open[-1] != ' ' || strchr(line, '=')))
        memset(line, ' ', (size_t)(open - line));
    if (close)
        *close = '\0';
    for (char *c = line; *c; c++) {
        count += *c == '[';
        if (*c == '[' || *c == ']')
            *c = ' ';
    }
    return count;
}

/* What MATLAB, pandas and PETSc print among the numbers. */
static bool is_furniture(struct reader *reader, const char *line)
{
    if (g_str_has_prefix(line, "Column ") || g_str_has_prefix(line, "Columns "))
        return reader->printout->is_wrapped = true;
    if (g_str_has_suffix(line, "*") && !reader->printout->rows->len) {
        g_autofree char *factor = g_strndup(line, strlen(line) - 1);
        if (parse_number(factor, &reader->printout->scale) == STABMAP_OK)
            return true;
    }
    return g_str_has_prefix(line, "Process [") || g_str_has_prefix(line, "dtype:") ||
           (g_str_has_prefix(line, "Name:") && strstr(line, "dtype:")) ||
           !line[strspn(line, SEPARATORS "[]")];
}

static bool matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* Whether a line above the rows is one of them gone wrong, and no title. */
static bool is_broken_row(const char *line)
{
    static const char *const missing = "^([-+]?(nan|inf)([^a-z]|$)|(n/?a|none|null)$)";
    static const char *const spoilt = "^(-[0-9.]|[0-9]*\\.[0-9]+([^.]|$))";
    static const char *const full_width = "^\xEF\xBC[\x8D\x90-\x99]";
    static const char *const hedged = "^((about|approx\\.?|ca\\.?|~|≈|<|>) ?)[-+]?[0-9.]+(e[-+]?[0-9]+)?$";
    static const char *const has_a_number_field =
        "^[^#%!/].*[,;|\t] ?[-+]?[0-9.][-+0-9.,ed]*$|^[,;|][-+.0-9]|^[0-9]+[,;|\t]";
    static const char *const numbered_by_pandas = "^(Unnamed: 0)?[,;|\t]0([,;|\t]1)?$";
    g_autofree char *first =
        g_strndup(line + strspn(line, "([\""), strcspn(line + strspn(line, "([\""), SEPARATORS));
    return is_cell_error(line) || matches(missing, first) || matches(spoilt, first) ||
           matches(full_width, first) || matches(hedged, line) ||
           (matches(has_a_number_field, line) && !matches(numbered_by_pandas, line));
}

static stabmap_status take_other_line(struct reader *reader, char *line)
{
    struct printout *printout = reader->printout;
    if (!printout->rows->len && !is_broken_row(line)) {
        g_ptr_array_add(printout->headings, line);

        return STABMAP_OK;
    }
    if (g_ptr_array_find_with_equal_func(printout->headings, line, g_str_equal, NULL))
        return STABMAP_OK; /* files were joined */
    if (strstr(line, "...") || strstr(line, "⋮") || strstr(line, "…"))
        return BAD_INPUT("the list was shortened for display; save all of it to a file");
    return BAD_INPUT("'%.40s' is not a row of finite numbers of size at most %g; write each like -1.5 or "
                     "-1+2i, or start a comment with #",
                     line, MAX_MAGNITUDE);
}

static stabmap_status take_line(struct reader *reader, char *line)
{
    struct printout *printout = reader->printout;
    if (is_furniture(reader, line))
        return STABMAP_OK;
    if ((strchr("#%!", *line) && !is_cell_error(line)) || g_str_has_prefix(line, "//"))
        return printout->rows->len ? STABMAP_OK : take_other_line(reader, line);
    g_autofree char *copy = g_strdup(line);
    const int brackets = strip_brackets(copy), first = (int)printout->cells->len;
    char *bare = text_trim(copy);
    if (strpbrk(bare, "ijIJ(") && has_complex(bare)) {
        printout->commas_may_be_decimal = false;
        if (!take_complex_row(reader, bare) && !take_complex_row(reader, g_strdelimit(bare, ",", '.')))
            return take_other_line(reader, line);
    } else {
        /* Over its index pandas leaves the name out, and numbers the columns that have none. */
        const char delimiter =
            (char)(*bare == ',' && !printout->rows->len ? '\0' : delimiter_of(reader, bare));
        if (!delimiter)
            return take_other_line(reader, line);
        TRY(take_real_row(reader, bare, delimiter));
    }
    const struct printed_row row = {reader->line, first, (int)printout->cells->len - first};
    int semicolons = 0;
    for (const char *c = strchr(line, '['); c && *c && *c != ']'; c++)
        semicolons += *c == ';';
    if (semicolons && semicolons != row.count - 1)
        return BAD_INPUT("this is a matrix; save it as .npy or Matrix Market, or give its eigenvalues");
    reader->brackets += brackets;
    g_array_append_val(printout->rows, row);
    return STABMAP_OK;
}

stabmap_status printout_parse(Pool *pool, const char *name, char *text, struct printout *printout)
{
    *printout =
        (struct printout){pool_array(pool, sizeof(struct cell)), pool_array(pool, sizeof(struct printed_row)),
                          pool_list(pool), .commas_may_be_decimal = true, .scale = 1};
    struct reader reader = {printout, pool_list(pool)};
    for (char *line = NULL; (line = text_next_line(&text));) {
        reader.line++;
        if (take_line(&reader, text_trim(line)))
            return text_blame(name, reader.line);
    }
    if (!printout->rows->len)
        return BAD_INPUT("%s:%d: no eigenvalues were found; give a column of numbers, or a matrix as .npy or "
                         "Matrix Market",
                         name, MAX(reader.line, 1));
    printout->is_wrapped |= reader.brackets == 1;
    return check_marks(&reader.marks, name);
}
