#include "io/points.h"

#include <string.h>

#include "base/words.h"
#include "io/fields.h"
#include "io/number.h"
#include "io/text.h"

const char *const column_names[] = {"d", "a", "a_im", "dt", "r", "label", NULL};

enum {
    LABEL = PARAMETERS,
    COLUMNS
};

static const char delimiters[] = "\t;,| ";

struct reader {
    struct point_list *list;
    GPtrArray *fields;
    char delimiter;     /* 0 until the header or the first row is found */
    int place[COLUMNS]; /* among the fields, or -1 */
    int width;          /* the fields of the header */
    int line;
    int first_line[2]; /* with a decimal point, and with a decimal comma */
    int doubtful_line; /* with a number such as 1,234, where nothing yet shows that the comma is decimal */
    bool comma_is_decimal;
    bool has_header;
};

static const char *field(const struct reader *reader, int i)
{
    return i < (int)reader->fields->len ? g_ptr_array_index(reader->fields, i) : "";
}

static int column_of(const char *name)
{
    return strcmp(name, "Δt") == 0 ? PARAM_DT : find_word(name, column_names);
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
        const int column = column_of(field(reader, i));
        if (column < 0 && *field(reader, i) && ignored->len < 200)
            g_string_append_printf(ignored, "%s'%.40s'", ignored->len ? ", " : "", field(reader, i));
        if (column >= 0 && reader->place[column] >= 0)
            return BAD_INPUT("the column '%s' appears twice; keep one", column_names[column]);
        if (column >= 0)
            reader->place[column] = i;
    }
    g_free(reader->list->ignored);
    reader->list->ignored = ignored->len ? g_strdup(ignored->str) : NULL;
    return STABMAP_OK;
}

/* A header names both d and r. A comment counts only if it does not read like prose about them. */
static stabmap_status look_for_header(struct reader *reader, const char *line, bool comment, bool *found)
{
    for (const char *delimiter = delimiters; *delimiter && !*found; delimiter++) {
        g_autofree char *copy = g_strdup(line);
        int known = 0, needed = 0;
        const int count = split_fields(copy, *delimiter, reader->fields);
        for (int i = 0; i < count; i++) {
            const int column = column_of(field(reader, i));
            known += column >= 0;
            needed |= (column == PARAM_D) | (column == PARAM_R) << 1;
        }
        *found = needed == 3 && (!comment || !reader->has_header || known == (int)reader->fields->len);
        if (*found)
            TRY(adopt_header(reader, *delimiter));
    }
    return STABMAP_OK;
}

/* Rewrites a decimal comma, and Fortran's 1.0-100, in which a long exponent loses its letter. */
static void normalise(const char *text, char delimiter, char *plain, size_t size)
{
    const size_t length = g_strlcpy(plain, text, size - 1);
    char *comma = delimiter == ',' ? NULL : strchr(plain, ',');
    if (comma)
        *comma = '.';
    char *sign = plain + length - MIN(length, 4);
    if (length >= size - 1) {
        *plain = '\0';
    } else if (length > 6 && (*sign == '-' || *sign == '+') && g_ascii_isdigit(sign[-1]) &&
               strchr(plain, '.')) {
        memmove(sign + 1, sign, 5);
        *sign = 'e';
    }
}

static int count_numbers(const struct reader *reader, char delimiter)
{
    int count = 0;
    for (int i = 0; i < (int)reader->fields->len; i++) {
        char plain[128];
        normalise(field(reader, i), delimiter, plain, sizeof plain);
        count += looks_like_number(plain);
    }
    return count;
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
    return 0;
}

static stabmap_status check_decimal_mark(struct reader *reader, const char *text)
{
    const char *mark = strpbrk(text, ".,");
    if (!mark)
        return STABMAP_OK;
    const bool comma = *mark == ',';
    if (reader->first_line[!comma])
        return BAD_INPUT("'%.40s' is ambiguous, since line %d has a decimal %s; use one decimal mark, and no "
                         "thousands separators",
                         text, reader->first_line[!comma], comma ? "point" : "comma");
    if (!reader->first_line[comma])
        reader->first_line[comma] = reader->line;
    const char *digits = text + strcspn(text, "0123456789");
    const bool grouped = comma && *digits != '0' && mark > digits && mark - digits <= 3 &&
                         strlen(mark + 1) == 3 && strspn(mark + 1, "0123456789") == 3;
    reader->comma_is_decimal |= comma && (!grouped || reader->delimiter == ';');
    if (grouped && !reader->doubtful_line)
        reader->doubtful_line = reader->line;
    return STABMAP_OK;
}

static stabmap_status read_value(struct reader *reader, int column, double *value)
{
    const char *text = field(reader, reader->place[column]);
    char plain[128];
    if (!*text)
        return BAD_INPUT("the value is missing; fill it in, or remove the row");
    normalise(text, reader->delimiter, plain, sizeof plain);
    if (parse_number(plain, value))
        return parse_number(text, value); /* so that the message quotes what was written */
    if (column == PARAM_DT && *value < MIN_DT)
        return BAD_INPUT("'%.40s' is not a time step; give a positive one", text);
    return check_decimal_mark(reader, text);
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
    g_ptr_array_add(reader->list->labels, g_string_chunk_insert(reader->list->strings, label->str));
    return STABMAP_OK;
}

static bool repeats_header(const struct reader *reader)
{
    for (int c = 0; c < COLUMNS; c++)
        if (reader->place[c] >= 0 && column_of(field(reader, reader->place[c])) != c)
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
    struct point point = {{[PARAM_DT] = 1}};
    for (int p = 0; p < PARAMETERS; p++)
        if (reader->place[p] >= 0 && read_value(reader, p, &point.of[p]))
            return BAD_INPUT("column %s: %s", column_names[p], stabmap_message());
    if (reader->list->labels)
        TRY(read_label(reader));
    g_array_append_val(reader->list->points, point);
    g_array_append_val(reader->list->lines, reader->line);
    return STABMAP_OK;
}

/* Reads a line from above the first row. `*is_row` says that the rows start here instead. */
static stabmap_status read_preamble(struct reader *reader, char *line, bool *header_is_comment, bool *is_row)
{
    const char *start = line + strspn(line, " \t");
    const bool comment = *start && strchr("#%!", *start) && !is_cell_error(start);
    bool found = false;
    if (!(comment && reader->has_header && !*header_is_comment))
        TRY(look_for_header(reader, comment ? start + strspn(start, "#%! ") : line, comment, &found));
    if (found)
        *header_is_comment = comment;
    if (found || comment || !start[strspn(start, "\t;,| \"")])
        return STABMAP_OK;
    int width = 0;
    const char delimiter = delimiter_of_row(reader, line, &width);
    /* NumPy writes its header as given, whatever the delimiter. */
    if (delimiter && (*header_is_comment || !reader->has_header))
        reader->delimiter = delimiter;
    *is_row = delimiter || reader->has_header;
    if (!delimiter || reader->has_header)
        return STABMAP_OK;
    if (width != 2)
        return BAD_INPUT(
            "%d columns, and no header that names d and r, is ambiguous; add a first line such as 'd r a'",
            width);
    reader->width = 2;
    reader->place[PARAM_D] = 0;
    reader->place[PARAM_R] = 1;
    return STABMAP_OK;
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

void points_init(struct point_list *list)
{
    *list = (struct point_list){.points = g_array_new(false, false, sizeof(struct point)),
                                .lines = g_array_new(false, false, sizeof(int)),
                                .strings = g_string_chunk_new(1 << 16)};
}

stabmap_status points_parse(const char *name, char *text, struct point_list *list)
{
    points_init(list);
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    struct reader reader = {.list = list, .fields = fields, .place = {-1, -1, -1, -1, -1, -1}};
    bool in_rows = false, header_is_comment = false;
    for (char *line = NULL; (line = text_next_line(&text));) {
        reader.line++;
        if (!in_rows && read_preamble(&reader, line, &header_is_comment, &in_rows))
            return text_blame(name, reader.line);
        const char *start = line + strspn(line, " \t");
        if (!in_rows || (*start == '#' && !is_cell_error(start)))
            continue;
        if (!list->labels && reader.place[LABEL] >= 0)
            list->labels = g_ptr_array_new();
        const int first = reader.line;
        rejoin(&reader, line, &text);
        if (read_row(&reader, line))
            return text_blame(name, first);
    }
    if (reader.doubtful_line && !reader.comma_is_decimal)
        return BAD_INPUT("%s:%d: the comma is ambiguous: a decimal comma, or thousands? Write the number "
                         "with a decimal point, or with no mark",
                         name, reader.doubtful_line);
    if (list->points->len == 0)
        return BAD_INPUT(
            "%s:%d: no points were found; give a header that names d and r, and then rows of numbers", name,
            MAX(reader.line, 1));
    for (int p = 0; p < PARAMETERS; p++)
        list->has[p] = reader.place[p] >= 0;
    return STABMAP_OK;
}

stabmap_status points_read(const char *path, struct point_list *list)
{
    g_autoptr(GString) text = NULL;
    TRY(text_read(path, MAX_POINT_FILE, &text));
    return points_parse(text_name(path), text->str, list);
}

void points_clear(struct point_list *list)
{
    if (!list->points)
        return;
    g_array_unref(list->points);
    g_array_unref(list->lines);
    if (list->labels)
        g_ptr_array_unref(list->labels);
    g_free(list->ignored);
    g_string_chunk_free(list->strings);
}
