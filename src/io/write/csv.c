#include "io/write/csv.h"

#include <string.h>

#include "io/write/shortest.h"

void csv_number(GString *line, double value, char end)
{
    char text[DOUBLE_TEXT + 1];
    const size_t length = format_exactly(value, text);
    text[length] = end;
    g_string_append_len(line, text, (gssize)length + 1);
}

void csv_text(GString *line, const char *text, char end)
{
    const gboolean quoted = strpbrk(text, ",\"\n\r#") != NULL;
    if (quoted)
        g_string_append_c(line, '"');
    if (*text && strchr("=+-@\t\r", *text))
        g_string_append_c(line, '\'');
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(line, '"');
        g_string_append_c(line, *text);
    }
    if (quoted)
        g_string_append_c(line, '"');
    g_string_append_c(line, end);
}
