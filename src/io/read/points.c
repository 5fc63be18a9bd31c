#include "io/read/points.h"

#include <string.h>

#include "base/words.h"
#include "io/read/arrays/market.h"
#include "io/read/arrays/npy.h"
#include "io/read/decimals.h"
#include "io/read/fields.h"
#include "io/read/number.h"
#include "io/read/text.h"
#include "io/read/title.h"

enum {
    MIN_INDEX_ROWS = 3 /* rows numbered 0, 1, 2 that are taken for an index without a header to say so */
};

static const char delimiters[] = "\t;,| ";

#define USE_SPECTRUM "give the file to --a-spectrum, --d-spectrum or --r-spectrum"

struct reader {
    Pool *pool;
    struct point_list *list;
    GPtrArray *fields;
    unsigned grid_columns;
    char delimiter;     /* 0 until the header or the first row is found */
    int place[COLUMNS]; /* among the fields, or -1 */
    int width;          /* the fields of the header */
    int line;
    struct marks marks;
    bool has_complex[PARAMETERS]; /* the column of a real part holds complex numbers */
    bool has_header;
    bool header_is_comment;
    int complex_line;  /* of a heading that names a real and an imaginary part */
    const char *title; /* the line before the first row, if it is no header */
    const char *rest;  /* the text after the current line */
    bool counts_up;    /* the first column has held 0, 1, 2, ... so far */
};

static const char *field(const struct reader *reader, int i)
{
    return i < (int)reader->fields->len ? g_ptr_array_index(reader->fields, i) : "";
}

static int column_at(const struct reader *reader, int i)
{
    return column_of(field(reader, i), reader->grid_columns);
}

static stabmap_status adopt_header(struct reader *reader, char delimiter)
{
    g_autoptr(GString) ignored = g_string_new(NULL);
    reader->delimiter = delimiter;
    reader->has_header = true;
    reader->width = (int)reader->fields->len;
    for (int c = 0; c < COLUMNS; c++)
        reader->place[c] = -1;
    for (int i = 0; i < reader->width; i++) {
        const int column = column_at(reader, i);
        if (column < 0 && *field(reader, i) && !(i == 0 && is_index_name(field(reader, 0))) &&
            ignored->len < 200)
            g_string_append_printf(ignored, "%s'%.40s'", ignored->len ? ", " : "", field(reader, i));
        if (column >= 0 && reader->place[column] >= 0)
            return BAD_INPUT("the column '%s' appears twice; keep one", column_names[column]);
        if (column >= 0)
            reader->place[column] = i;
    }
    reader->list->ignored = ignored->len ? pool_text(reader->pool, "%s", ignored->str) : NULL;
    return STABMAP_OK;
}

static int count_numbers(const struct reader *reader, char delimiter)
{
    int count = 0;
    for (int i = 0; i < (int)reader->fields->len; i++)
        count += is_decimal(field(reader, i), delimiter);
    return count;
}

/* The next line that is neither empty nor a comment. Free with g_free. */
static char *peek(const char *text)
{
    while (text && *text) {
        const char *start = text + strspn(text, " \t"), *end = start + strcspn(start, "\n");
        if (end > start && !strchr("#%!", *start))
            return g_strndup(text, (size_t)(end - text));
        text = *end ? end + 1 : NULL;
    }
    return g_strdup("");
}

/* Whether the line is a row of numbers, rather than a title. It is then split by the delimiter returned. */
static char delimiter_of_row(struct reader *reader, const char *line, int *width)
{
    const char *order = strstr(line, ", ") ? "\t;,| " : "\t;| ,"; /* "1,5 2,5" has decimal commas */
    for (const char *delimiter = order; *delimiter; delimiter++) {
        g_autofree char *copy = g_strdup(line);
        split_fields(copy, *delimiter, reader->fields);
        *width = (int)reader->fields->len;
        const int numbers = count_numbers(reader, *delimiter);
        if (numbers >= 2 && numbers >= *width - (*delimiter == ' ' && !reader->has_header ? 0 : 1))
            return *delimiter;
    }
    g_autofree char *copy = g_strdup(line);
    split_fields(copy, ' ', reader->fields);
    *width = (int)reader->fields->len;
    if (*width != 1 || count_numbers(reader, ' ') != 1)
        return 0;
    /* A count of the rows may stand above two columns. */
    g_autofree char *next = peek(reader->rest);
    return !strpbrk(g_strstrip(next), " \t;,|") || strchr(next, '#') ? ' ' : 0;
}

/* Whether the next line has a field under each of these names, and a number under each known one. */
static bool heads_next_row(const struct reader *reader, char delimiter, bool comment)
{
    g_autoptr(GPtrArray) row = g_ptr_array_new();
    const int width = (int)reader->fields->len;
    for (const char *tried = delimiters; *tried; tried++) {
        g_autofree char *line = peek(reader->rest);
        const int count = split_fields(line, *tried, row);
        bool fits = (comment || *tried == delimiter || width == 1) &&
                    (count == width || (int)row->len == width) &&
                    (width > 1 || !strpbrk(line + strspn(line, " \t"), " \t;,|"));
        for (int i = 0; fits && i < width; i++) {
            const char *text = i < (int)row->len ? g_ptr_array_index(row, i) : "";
            const int column = column_at(reader, i);
            fits = column < 0 || column == LABEL || is_decimal(text, *tried) || looks_like_complex(text);
        }
        if (fits)
            return true;
    }
    return false;
}

/* A line that names d and r by their letters is a header, and so is one that holds nothing but names. One
 * with other words too could be a title, and must fit the row below it. A later comment counts only if it
 * does not read like prose. */
static bool is_header(const struct reader *reader, char delimiter, bool comment)
{
    const int width = (int)reader->fields->len;
    int known = 0, letters = 0;
    for (int i = 0; i < width; i++) {
        known += column_at(reader, i) >= 0;
        letters |= same_word(field(reader, i), "d") | same_word(field(reader, i), "r") << 1;
    }
    if (known == width && width > 1)
        return true;
    if (comment && reader->has_header)
        return false;
    const bool article = delimiter == ' ' && known == 1 && width > 1 && same_word(field(reader, 0), "a");
    return letters == 3 || (known > 0 && !article && heads_next_row(reader, delimiter, comment));
}

static stabmap_status look_for_header(struct reader *reader, const char *line, bool comment, bool *found)
{
    for (const char *delimiter = delimiters; *delimiter && !*found; delimiter++) {
        g_autofree char *copy = g_strdup(line);
        if (split_fields(copy, *delimiter, reader->fields) < 0)
            continue;
        if (*delimiter == ' ')
            drop_units(reader->fields);
        /* A line that this delimiter leaves whole is one name, unless another would split it. */
        if (reader->fields->len == 1 && *delimiter != ' ' && (strpbrk(line, "\t;,|") || !strstr(line, " /")))
            continue;
        *found = is_header(reader, *delimiter, comment);
        if (*found)
            TRY(adopt_header(reader, *delimiter));
    }
    return STABMAP_OK;
}

static stabmap_status read_value(struct reader *reader, int column, struct point *point)
{
    const char *text = field(reader, reader->place[column]);
    if (!*text)
        return BAD_INPUT("the value is missing; fill it in, or remove the row");
    if (is_real_part(column) && reader->place[column + 1] < 0 && strpbrk(text, "ijIJ(") &&
        looks_like_complex(text)) {
        double complex value = 0;
        TRY(parse_complex(text, &value));
        point->of[column] = creal(value);
        point->of[column + 1] = cimag(value);
        reader->has_complex[column + 1] = true;
        return STABMAP_OK;
    }
    TRY(read_decimal(&reader->marks, text, reader->delimiter, reader->line, &point->of[column]));
    if (column == PARAM_DT && point->of[column] < MIN_DT)
        return BAD_INPUT("'%.40s' is not a time step; give a positive one", text);
    if (column >= RATE_PARAMETERS && column != PARAM_WAVENUMBER &&
        point->of[column] < (column == PARAM_DX ? MIN_DT : 0))
        return BAD_INPUT("'%.40s' is not positive; give its size", text);
    return STABMAP_OK;
}

/* In blank-separated columns, a label at the end may hold blanks, if it does not start with a number. */
static stabmap_status read_label(struct reader *reader)
{
    g_autoptr(GString) label = g_string_new(field(reader, reader->place[LABEL]));
    for (int i = reader->width; i < (int)reader->fields->len; i++)
        g_string_append_printf(label, " %s", field(reader, i));
    TRY(text_check_encoding(label->str));
    if (g_utf8_strlen(label->str, -1) > MAX_TITLE)
        return BAD_INPUT("the label is too long; keep it to %d characters", MAX_TITLE);
    g_ptr_array_add(reader->list->labels, g_strdup(label->str));
    return STABMAP_OK;
}

static bool repeats_header(const struct reader *reader)
{
    for (int c = 0; c < COLUMNS; c++)
        if (reader->place[c] >= 0 &&
            (*field(reader, reader->place[c]) == '-' || g_ascii_isdigit(*field(reader, reader->place[c])) ||
             column_at(reader, reader->place[c]) != c))
            return false;
    return true;
}

static stabmap_status read_row(struct reader *reader, char *line)
{
    const int count = split_fields(line, reader->delimiter, reader->fields),
              filled = (int)reader->fields->len;
    const bool label_ends = reader->place[LABEL] == reader->width - 1;
    if (count < 0)
        return BAD_INPUT("a quote is not closed; close it");
    if (filled == 0 || repeats_header(reader))
        return STABMAP_OK;
    if (filled > reader->width &&
        !(reader->delimiter == ' ' && label_ends && !looks_like_number(field(reader, reader->width - 1))))
        return BAD_INPUT("%d fields, but %d columns; if the numbers have decimal commas, separate them with "
                         "semicolons, and quote any label that holds the separator",
                         filled, reader->width);
    if (count < reader->width - label_ends)
        return BAD_INPUT("%d fields, but %d columns; fill in the row, with the header's separator", count,
                         reader->width);
    if (reader->counts_up) {
        g_autofree char *row_number = g_strdup_printf("%u", reader->list->points->len);
        reader->counts_up = strcmp(field(reader, 0), row_number) == 0;
    }
    struct point point = {{[PARAM_DT] = 1}};
    for (int p = 0; p < PARAMETERS; p++)
        if (reader->place[p] >= 0 && read_value(reader, p, &point))
            return BAD_INPUT("column %s: %s", column_names[p], stabmap_message());
    if (reader->list->labels)
        TRY(read_label(reader));
    g_array_append_val(reader->list->points, point);
    g_array_append_val(reader->list->lines, reader->line);
    return STABMAP_OK;
}

static bool title_has_index(struct reader *reader, int width)
{
    g_autofree char *copy = g_strdup(reader->title ? reader->title : "");
    return split_fields(copy, reader->delimiter, reader->fields) == width && is_index_name(field(reader, 0));
}

static stabmap_status place_unnamed_columns(struct reader *reader, int width)
{
    const bool indexed = width > 1 && title_has_index(reader, width);
    reader->width = width;
    reader->counts_up = !indexed && width == 2;
    reader->list->unnamed = width - indexed;
    if (reader->list->unnamed > 2)
        return BAD_INPUT(
            "%d columns, and no header that names d and r, is ambiguous; add a first line such as 'd r a'",
            width);
    reader->place[PARAM_D] = indexed;
    reader->place[PARAM_R] = reader->list->unnamed == 2 ? indexed + 1 : -1;
    return STABMAP_OK;
}

/* Whether the line starts with a complex number, or has one after a bracket or a row number. */
static bool holds_complex(const char *line)
{
    double complex value = 0;
    const char *after_index = line + strspn(line, "0123456789");
    return (!g_ascii_isalpha(*line) && scan_complex(line + strspn(line, "[\""), &value)) ||
           (after_index > line && scan_complex(after_index + strspn(after_index, ",;\t\" "), &value) &&
            !g_ascii_isalpha(after_index[strspn(after_index, ",;\t\" ")]));
}

/* Reads a line from above the first row. `*is_row` says that the rows start here instead. */
static stabmap_status read_preamble(struct reader *reader, char *line, bool *is_row)
{
    const char *start = line + strspn(line, " \t");
    const bool comment = *start && strchr("#%!", *start) && !is_cell_error(start);
    bool found = false, swapped = false;
    if (!reader->complex_line && parts_named(line, &swapped) == NAMES_BOTH)
        reader->complex_line = reader->line;
    if (!(comment && reader->has_header && !reader->header_is_comment))
        TRY(look_for_header(reader, comment ? start + strspn(start, "#%! ") : line, comment, &found));
    if (found)
        reader->header_is_comment = comment;
    if (found || comment || !start[strspn(start, "\t;,| \"")])
        return STABMAP_OK;
    if (!reader->has_header && !reader->complex_line && holds_complex(start))
        reader->complex_line = reader->line;
    int width = 0;
    /* Over its index, pandas leaves the name out, and numbers the columns that have none. */
    const char delimiter =
        (char)(*start == ',' && !reader->has_header ? '\0' : delimiter_of_row(reader, line, &width));
    /* NumPy writes its header as given, whatever the delimiter. */
    if (delimiter && (reader->header_is_comment || !reader->has_header))
        reader->delimiter = delimiter;
    *is_row = delimiter || reader->has_header;
    g_autofree char *copy = g_strdup(line);
    const char *bare = text_trim(copy);
    if (!*is_row && !reader->complex_line && !is_title(bare) && !matches("^[0-9]+$", bare))
        return BAD_INPUT("this is neither a title nor a row of numbers; mend it, or start a comment with #");
    if (delimiter && !reader->has_header && !reader->title && matches("^0[,;\t]1$", bare))
        return BAD_INPUT(
            "0 and 1 are ambiguous: a point, or the names that pandas gives columns? Say which, with "
            "the names d and r above them or in their place");
    if (!*is_row)
        reader->title = line;
    return delimiter && !reader->has_header ? place_unnamed_columns(reader, width) : STABMAP_OK;
}

/* Puts back the line breaks inside a quoted field. */
static void rejoin(struct reader *reader, const char *line, char **cursor)
{
    for (int extra = 0; extra < 20 && *cursor && **cursor && ends_in_quotes(line, reader->delimiter);
         extra++) {
        (*cursor)[-1] = ' ';
        text_next_line(cursor);
        reader->line++;
    }
}

/* The first of two unnamed columns turned out to number the rows. */
static void drop_index(struct point_list *list)
{
    list->unnamed = 1;
    for (unsigned i = 0; i < list->points->len; i++) {
        double *of = g_array_index(list->points, struct point, i).of;
        of[PARAM_D] = of[PARAM_R];
        of[PARAM_R] = 0;
    }
}

stabmap_status points_parse(Pool *pool, const char *name, char *text, unsigned grid_columns,
                            struct point_list *list)
{
    *list = (struct point_list){.points = pool_array(pool, sizeof(struct point)),
                                .lines = pool_array(pool, sizeof(int))};
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    struct reader reader = {.pool = pool, .list = list, .fields = fields, .grid_columns = grid_columns};
    for (int c = 0; c < COLUMNS; c++)
        reader.place[c] = -1;
    bool in_rows = false;
    for (char *line = NULL; (line = text_next_line(&text));) {
        reader.line++;
        reader.rest = text;
        if (!in_rows && read_preamble(&reader, line, &in_rows))
            return text_blame(name, reader.line);
        if (reader.complex_line && !reader.has_header && in_rows)
            break;
        const char *start = line + strspn(line, " \t");
        if (!in_rows || (*start == '#' && !is_cell_error(start)))
            continue;
        if (!list->labels && reader.place[LABEL] >= 0)
            list->labels =
                pool_keep(pool, g_ptr_array_new_with_free_func(g_free), (GDestroyNotify)g_ptr_array_unref);
        const int first = reader.line;
        rejoin(&reader, line, &text);
        if (read_row(&reader, line))
            return text_blame(name, first);
    }
    if (reader.complex_line && !reader.has_header)
        return BAD_INPUT("%s:%d: these are complex numbers, not pairs of d and r; " USE_SPECTRUM, name,
                         reader.complex_line);
    if (reader.counts_up && list->points->len >= MIN_INDEX_ROWS)
        drop_index(list);
    TRY(check_marks(&reader.marks, name));
    if (list->points->len == 0)
        return BAD_INPUT(
            "%s:%d: no points were found; give a header that names d and r, and then rows of numbers", name,
            MAX(reader.line, 1));
    for (int p = 0; p < PARAMETERS; p++)
        list->has[p] = (reader.place[p] >= 0 || reader.has_complex[p]) && list->unnamed != 1;
    return STABMAP_OK;
}

stabmap_status points_read(Pool *pool, const char *path, unsigned grid_columns, struct point_list *list)
{
    g_autoptr(GString) text = NULL;
    TRY(bytes_read(path, MAX_POINT_FILE, &text));
    const bool is_npy = npy_starts(text);
    if (!is_npy)
        TRY(text_decode(text_name(path), text));
    if (is_npy || market_starts(text->str))
        return BAD_INPUT("%s: this is an array or a matrix, not a list of points; " USE_SPECTRUM,
                         text_name(path));
    return points_parse(pool, text_name(path), text->str, grid_columns, list);
}
