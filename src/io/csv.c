#include "io/csv.h"

#include <math.h>
#include <string.h>

void csv_number(GString *line, double value, char end)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    if (value >= 0 && value < 10 && value == floor(value)) { /* common, and printf is slow */
        g_string_append_c(line, (char)('0' + (int)value));
        g_string_append_c(line, end);
        return;
    }
    g_ascii_formatd(text, sizeof text, "%.15g", value);
    if (g_ascii_strtod(text, NULL) != value)
        g_ascii_formatd(text, sizeof text, "%.17g", value);
    g_string_append(line, isnan(value) ? "nan" : text);
    g_string_append_c(line, end);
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
