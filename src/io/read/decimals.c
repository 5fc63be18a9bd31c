#include "io/read/decimals.h"

#include <glib.h>
#include <string.h>

#include "io/read/number.h"

void plain_decimal(const char *text, char delimiter, char plain[LONGEST_FIELD])
{
    const size_t length = g_strlcpy(plain, text, LONGEST_FIELD - 1);
    char *comma = delimiter == ',' ? NULL : strchr(plain, ',');
    if (comma)
        *comma = '.';
    char *sign = plain + length - MIN(length, 4);
    if (length >= LONGEST_FIELD - 1) {
        *plain = '\0';
    } else if (length > 6 && (*sign == '-' || *sign == '+') && g_ascii_isdigit(sign[-1]) &&
               strchr(plain, '.')) {
        memmove(sign + 1, sign, 5);
        *sign = 'e';
    }
}

bool is_decimal(const char *text, char delimiter)
{
    char plain[LONGEST_FIELD];
    plain_decimal(text, delimiter, plain);
    return looks_like_number(plain);
}

stabmap_status read_decimal(struct marks *marks, const char *text, char delimiter, int line, double *value)
{
    char plain[LONGEST_FIELD];
    plain_decimal(text, delimiter, plain);
    if (parse_number(plain, value))
        return parse_number(text, value); /* so that the message quotes what was written */
    const char *mark = strpbrk(text, ".,");
    if (!mark)
        return STABMAP_OK;
    const bool comma = *mark == ',';
    if (marks->first_line[!comma])
        return BAD_INPUT("'%.40s' is ambiguous, since line %d has a decimal %s; use one decimal mark, and no "
                         "thousands separators",
                         text, marks->first_line[!comma], comma ? "point" : "comma");
    if (!marks->first_line[comma])
        marks->first_line[comma] = line;
    const char *digits = text + strcspn(text, "0123456789");
    const bool grouped = comma && *digits != '0' && mark > digits && mark - digits <= 3 &&
                         strlen(mark + 1) == 3 && strspn(mark + 1, "0123456789") == 3;
    marks->comma_is_decimal |= comma && (!grouped || delimiter == ';');
    if (grouped && !marks->doubtful_line)
        marks->doubtful_line = line;
    return STABMAP_OK;
}

stabmap_status check_marks(const struct marks *marks, const char *name)
{
    if (marks->doubtful_line && !marks->comma_is_decimal)
        return BAD_INPUT("%s:%d: the comma is ambiguous: a decimal comma, or thousands? Write the number "
                         "with a decimal point, or with no mark",
                         name, marks->doubtful_line);
    return STABMAP_OK;
}
