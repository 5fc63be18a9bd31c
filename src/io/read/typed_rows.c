#include "io/read/typed_rows.h"

#include <string.h>

#include "io/read/text.h"

struct reader {
    GArray *entries, *rows;
    const char *at;
    int line;
    int depth;   /* of brackets around lists */
    bool blanks; /* separate entries */
    bool row_is_open;
    bool after_comma;
};

/* Whether a round bracket holds a list, as Python's tuples and array( do, rather than a part of a number. */
static bool opens_list(const char *bracket)
{
    int depth = 0;
    for (const char *c = bracket; *c && (depth > 0 || c == bracket); c++) {
        depth += (*c == '(') - (*c == ')');
        if (strchr(",;|[", *c))
            return true;
    }
    return false;
}

static stabmap_status take_entry(struct reader *reader, bool after_blank)
{
    const char *start = reader->at;
    struct inexact entry = {0};
    TRY(scan_expression(&reader->at, &entry));
    if (reader->row_is_open && !reader->after_comma && !(after_blank && (reader->blanks || reader->depth))) {
        g_autofree char *written = g_strndup(start, (size_t)(reader->at - start));
        return BAD_INPUT("nothing stands between '%s' and the number before it; put a comma there, or a * if "
                         "they are one product",
                         text_excerpt(written).text);
    }
    if (!reader->row_is_open) {
        const struct typed_row row = {.line = reader->line};
        g_array_append_val(reader->rows, row);
    }
    g_array_append_val(reader->entries, entry);
    g_array_index(reader->rows, struct typed_row, reader->rows->len - 1).count++;
    reader->row_is_open = true;
    reader->after_comma = false;
    return STABMAP_OK;
}

/* A row with brackets of its own may run over several lines, and so may one whose line ends with a comma. */
static stabmap_status take_mark(struct reader *reader, char mark, bool *in_own_brackets)
{
    if (mark == ',' && (reader->after_comma || !reader->entries->len))
        return reader->depth && !reader->row_is_open
                   ? STABMAP_OK
                   : BAD_INPUT("a number is missing before a comma; fill it in, or remove the comma");
    reader->depth += (mark == '[' || mark == '(') - (mark == ']' || mark == ')');
    if (reader->depth < 0)
        return BAD_INPUT("a bracket is closed that was not opened; remove it");
    if (mark == '[' || mark == '(')
        *in_own_brackets = reader->depth > 1 && (mark == '(' || reader->at[-1] != '(' || reader->depth > 2);
    reader->line += mark == '\n';
    if (mark == ',') {
        reader->after_comma = true;
    } else if (mark != '\n' || !(reader->after_comma || *in_own_brackets)) {
        reader->row_is_open = false;
        reader->after_comma = false;
    }
    return STABMAP_OK;
}

/* The bytes of a blank or a quote at the start of the text, those that pasting brings along included; or 0.
 */
static size_t blank_length(const char *text)
{
    const gunichar c = g_utf8_get_char_validated(text, -1);
    if (c < 0x80)
        return strchr(" \t\"'", *text) != NULL;
    const bool is_blank = g_unichar_validate(c) && (g_unichar_isspace(c) || g_unichar_iszerowidth(c) ||
                                                    g_unichar_break_type(c) == G_UNICODE_BREAK_QUOTATION);
    return is_blank ? (size_t)(g_utf8_next_char(text) - text) : 0;
}

static stabmap_status read_all(struct reader *reader)
{
    bool in_own_brackets = false, after_blank = false;
    for (const char *c = reader->at; *c; c = reader->at) {
        const size_t blank = blank_length(c);
        const bool is_mark = strchr(",;|[])\n", *c) || (*c == '(' && opens_list(c));
        if (is_mark)
            TRY(take_mark(reader, *c, &in_own_brackets));
        else if (!blank)
            TRY(take_entry(reader, after_blank));
        reader->at += is_mark ? 1 : blank;
        after_blank = blank || *c == '\n';
    }
    if (reader->depth > 0)
        return BAD_INPUT("a bracket is not closed; close it");
    return reader->rows->len ? STABMAP_OK : BAD_INPUT("the value is empty; list the numbers, with commas");
}

stabmap_status parse_rows(Pool *pool, const char *text, bool blanks, struct typed_rows *rows, int *line)
{
    const char *constructor =
        g_str_has_prefix(text, "np.array(") || g_str_has_prefix(text, "array(") ? strchr(text, '(') : text;
    struct reader reader = {.entries = pool_array(pool, sizeof(struct inexact)),
                            .rows = pool_array(pool, sizeof(struct typed_row)),
                            .at = constructor,
                            .blanks = blanks};
    if (read_all(&reader)) {
        *line += reader.line;
        return STABMAP_BAD_INPUT;
    }
    struct typed_row *row = (struct typed_row *)reader.rows->data;
    *rows = (struct typed_rows){(int)reader.rows->len, row, (int)reader.entries->len,
                                (const struct inexact *)reader.entries->data};
    for (int i = 0, first = 0; i < rows->count; first += row[i++].count)
        row[i].at = rows->all + first;
    return STABMAP_OK;
}
