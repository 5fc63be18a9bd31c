#include "io/read/fields.h"

#include <string.h>

#include "io/read/text.h"

static bool is_delimiter(char c, char delimiter)
{
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

bool is_cell_error(const char *text)
{
    const size_t length = *text == '#' ? strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") : 0;
    const char *end = text + 1 + length;
    if (length < 2)
        return false;
    return *end == '!' || *end == '?' ||
           (strchr(",;|\t ", *end) &&
            (g_str_has_prefix(text, "#N/") || (length == 2 && g_str_has_prefix(text, "#NV"))));
}

static bool is_comment(const char *c)
{
    return *c == '#' && !g_ascii_isdigit(c[1]) && !is_cell_error(c);
}

/* Moves the quoted text at *from to *to. False if it never closes. */
static bool take_quoted(char **from, char **to)
{
    for (char *c = *from + 1; *c; c++) {
        if (*c == '"' && *++c != '"') {
            *from = c;
            return true;
        }
        *(*to)++ = *c;
    }
    return false;
}

int split_fields(char *line, char delimiter, GPtrArray *fields)
{
    g_ptr_array_set_size(fields, 0);
    int filled = 0;
    for (char *c = line, stop = delimiter; is_delimiter(stop, delimiter); c++) {
        c += strspn(c, delimiter == '\t' ? " " : " \t");
        char *start = c, *to = c;
        if (*c == '"' && !take_quoted(&c, &to))
            return -1;
        for (bool after_blank = c == start;
             *c && !is_delimiter(*c, delimiter) && !(after_blank && is_comment(c)); c++) {
            after_blank = *c == ' ' || *c == '\t';
            *to++ = *c;
        }
        stop = *c;
        *to = '\0';
        start = text_trim(start);
        g_ptr_array_add(fields, start);
        filled = *start ? (int)fields->len : filled;
    }
    const int count = delimiter == ' ' ? filled : (int)fields->len;
    g_ptr_array_set_size(fields, filled);
    return count;
}

static bool ends_in_quotes(const char *line, char delimiter)
{
    if (!strchr(line, '"'))
        return false;
    g_autofree char *copy = g_strdup(line);
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    return split_fields(copy, delimiter, fields) < 0;
}

int rejoin_quoted(const char *line, char delimiter, char **rest)
{
    enum {
        MAX_BREAKS = 20
    };
    int breaks = 0;
    for (; breaks < MAX_BREAKS && *rest && **rest && ends_in_quotes(line, delimiter); breaks++) {
        (*rest)[-1] = ' ';
        text_next_line(rest);
    }
    return breaks;
}

bool is_comment_line(const char *text)
{
    return (*text && strchr("#%!", *text) && !is_cell_error(text)) || g_str_has_prefix(text, "//");
}
