#include "present/plot/markup.h"

#include <math.h>
#include <pango/pango.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char *sign_of(double value)
{
    return value < 0 ? "−" : "";
}

struct phrase typeset_power(double value, int digits)
{
    char mantissa[40];
    g_snprintf(mantissa, sizeof mantissa, "%.*e", digits - 1, fabs(value));
    char *mark = strchr(mantissa, 'e');
    if (!mark || value == 0)
        return (struct phrase){.text = {value == 0 ? '0' : '?'}};
    const long exponent = strtol(mark + 1, NULL, 10);
    *mark = '\0';
    const double size = g_ascii_strtod(mantissa, NULL);
    g_snprintf(mantissa, sizeof mantissa, "%.*g×", digits, size);
    struct phrase phrase;
    g_snprintf(phrase.text, sizeof phrase.text, "%s%s10<sup>%s%ld</sup>", sign_of(value),
               size == 1 ? "" : mantissa, sign_of((double)exponent), labs(exponent));
    return phrase;
}

struct phrase typeset_digits(double value, int digits)
{
    if (isinf(value))
        return (struct phrase){"∞"};
    struct phrase phrase;
    g_snprintf(phrase.text, sizeof phrase.text, "%s%.*g", sign_of(value), digits, fabs(value));
    return strchr(phrase.text, 'e') || !(fabs(value) < 1e6) ? typeset_power(value, digits) : phrase;
}

struct phrase typeset(double value)
{
    return typeset_digits(value, 8);
}

struct phrase panel_letter(int i)
{
    return (struct phrase){{(char)('a' + i % 26), (char)(i < 26 ? 0 : 'a' + i % 26)}};
}

struct phrase typeset_count(int64_t count)
{
    char digits[24];
    const int length = g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT, (gint64)count);
    struct phrase phrase = {""};
    for (int i = 0; i < length; i++) {
        if (length > 4 && i > 0 && (length - i) % 3 == 0)
            g_strlcat(phrase.text, "\u00a0", sizeof phrase.text);
        g_strlcat(phrase.text, (const char[]){digits[i], '\0'}, sizeof phrase.text);
    }
    return phrase;
}

struct phrase percentage(int64_t part, int64_t whole)
{
    const double share = whole ? 100.0 * (double)part / (double)whole : 0;
    int decimals = part == 0 || part == whole ? 0 : 1;
    while (decimals && fmin(share, 100 - share) < pow(10, -decimals))
        decimals++;
    struct phrase phrase;
    g_snprintf(phrase.text, sizeof phrase.text, "%.*f%%", decimals, share);
    return phrase;
}

char *markup_printable(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *printable = g_string_new(NULL);
    for (const char *c = valid; *c; c = g_utf8_next_char(c)) {
        const gunichar one = g_utf8_get_char(c);
        const bool noncharacter = (one & 0xFFFE) == 0xFFFE || (one >= 0xFDD0 && one <= 0xFDEF);
        const gunichar shown = noncharacter ? 0xFFFD : one;
        g_string_append_unichar(printable, g_unichar_iscntrl(one) ? ' ' : shown);
    }
    return g_string_free(printable, false);
}

struct phrase plain_word(const char *text)
{
    enum {
        LONGEST = 30
    };
    struct phrase phrase;
    g_autofree char *printable = markup_printable(text);
    const bool is_long = g_utf8_strlen(printable, -1) > LONGEST;
    if (is_long)
        *g_utf8_offset_to_pointer(printable, LONGEST - 3) = '\0';
    g_snprintf(phrase.text, sizeof phrase.text, "%s%s", printable, is_long ? "..." : "");
    return phrase;
}

char *markup_escape(const char *text)
{
    g_autofree char *printable = markup_printable(text);
    return g_markup_escape_text(printable, -1);
}

char *markup_strip(const char *markup)
{
    g_autoptr(GString) marked = g_string_new(markup);
    char *text = NULL;
    g_string_replace(marked, "<sup>", "<sup>^", 0);
    g_string_replace(marked, "<sub>", "<sub>_", 0);
    return pango_parse_markup(marked->str, -1, 0, NULL, &text, NULL, NULL) ? text : g_strdup(markup);
}

void append_phrase(GString *list, const char *format, ...)
{
    if (list->len)
        g_string_append(list, ", ");
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(list, format, arguments);
    va_end(arguments);
}
