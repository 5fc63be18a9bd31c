#include "io/read/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/read/text.h"

enum {
    LONGEST_NUMBER = 400
};

/* Copies an optional sign as ASCII, and returns what follows it. */
static const char *take_sign(const char *text, char **to)
{
    static const char *const minuses[] = {"-", "\u2212", "\u2013", "\u2010", "\u2011"};
    for (int i = 0; i < COUNT(minuses) && (*text == '-' || *text & 0x80); i++)
        if (g_str_has_prefix(text, minuses[i])) {
            *(*to)++ = '-';
            return text + strlen(minuses[i]);
        }
    return text + (*text == '+');
}

static size_t take_digits(const char **text, char **to)
{
    size_t count = 0;
    for (; g_ascii_isdigit(**text); count++)
        *(*to)++ = *(*text)++;
    return count;
}

/* Up to 15 digits and a power of ten up to 22 are both exact, so one operation rounds rightly (Clinger, PLDI
 * 1990). That spares a long list most calls of strtod. */
static double plain_value(const char *plain)
{
    static const double tens[] = {1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const char *c = plain + (*plain == '-'), *point = NULL;
    double digits = 0;
    for (; *c && *c != 'e'; c++) {
        point = *c == '.' ? c + 1 : point;
        digits = *c == '.' ? digits : 10 * digits + (*c - '0');
    }
    const long power = (*c ? CLAMP(strtol(c + 1, NULL, 10), -9999, 9999) : 0) - (point ? c - point : 0);
    if (digits >= 1e15 || power <= -COUNT(tens) || power >= COUNT(tens) || FLT_EVAL_METHOD != 0)
        return g_ascii_strtod(plain, NULL);
    return (*plain == '-' ? -1 : 1) * (power < 0 ? digits / tens[-power] : digits * tens[power]);
}

/* Returns what follows the decimal number at the start of the text, or NULL if there is none. With no
 * `value`, it only checks the form. */
static const char *scan_decimal(const char *text, double *value)
{
    char plain[LONGEST_NUMBER + 2], *to = plain;
    text = take_sign(text + strspn(text, " \t"), &to);
    size_t digits = take_digits(&text, &to);
    if (*text == '.') {
        *to++ = *text++;
        digits += take_digits(&text, &to);
    }
    if (digits == 0)
        return NULL;
    if (*text && strchr("eEdD", *text)) {
        *to++ = 'e';
        text = take_sign(text + 1, &to);
        if (take_digits(&text, &to) == 0)
            return NULL;
    }
    *to = '\0';
    if (value)
        *value = plain_value(plain);
    return text + strspn(text, " \t");
}

static bool scan_number(const char *text, double *value)
{
    char copy[LONGEST_NUMBER + 1];
    if (g_strlcpy(copy, text, sizeof copy) >= sizeof copy)
        return false;
    const char *rest = scan_decimal(text_trim(copy), value);
    if (rest && *rest == '/') {
        double denominator = 1;
        rest = scan_decimal(rest + 1, &denominator);
        if (value)
            *value /= denominator;
    }
    return rest && !*rest;
}

bool looks_like_number(const char *text)
{
    return scan_number(text, NULL);
}

/* What follows the imaginary unit at the start of the text, or NULL. */
static const char *skip_unit(const char *text)
{
    text += *text == '*';
    const size_t length = g_str_has_prefix(text, "im") ? 2 : *text && strchr("ijIJ", *text);
    return length && !g_ascii_isalnum(text[length]) ? text + length : NULL;
}

/* A signed multiple of the imaginary unit. NumPy has written a negative one as +-2j. */
static const char *scan_imaginary(const char *text, double *value)
{
    char minus = '+', *to = &minus;
    const char *digits = take_sign(text, &to);
    digits += strspn(digits, " ");
    const char *unit = scan_decimal(digits, value);
    if (!unit)
        *value = 1;
    *value *= minus == '-' ? -1 : 1;
    return skip_unit(unit ? unit : digits);
}

static const char *scan_sum(const char *text, double *re, double *im)
{
    char minus = '+', *to = &minus;
    const char *rest = scan_decimal(text, re);
    const char *end = rest && take_sign(rest, &to) > rest ? scan_imaginary(rest, im) : NULL;
    if (end)
        return end;
    *re = 0;
    return scan_imaginary(text, im);
}

const char *scan_complex(const char *text, double complex *value)
{
    char copy[LONGEST_NUMBER + 1];
    g_snprintf(copy, sizeof copy, "%.*s", LONGEST_NUMBER, text);
    const char *start = copy + strspn(copy, " \t"), *end = NULL;
    double re = 0, im = 0;
    if (*start == '(') {
        const char *comma = scan_decimal(start + 1, &re);
        end = comma && *comma == ',' ? scan_decimal(comma + 1, &im)
                                     : scan_sum(start + 1 + strspn(start + 1, " "), &re, &im);
        end = end && end[strspn(end, " ")] == ')' ? strchr(end, ')') + 1 : NULL;
    } else {
        end = scan_sum(start, &re, &im);
    }
    *value = __builtin_complex(re + 0.0, im + 0.0);
    return end ? text + (end - copy) : NULL;
}

bool looks_like_complex(const char *text)
{
    double complex value = 0;
    const char *end = scan_complex(text, &value);
    return end && !end[strspn(end, " \t")];
}

stabmap_status parse_number(const char *text, double *value)
{
    double number = 0;
    if (!scan_number(text, &number)) {
        if (looks_like_complex(text))
            return BAD_INPUT("'%.40s' is complex, which does not apply here; give a real number, or each "
                             "part in an option or column of its own",
                             text);

        g_autofree char *pointed = g_strdelimit(g_strdup(text), ",", '.');
        if (looks_like_number(pointed))
            return BAD_INPUT("'%.40s' is ambiguous: its comma may be a decimal comma; write one number, with "
                             "a decimal point",
                             text);
        return BAD_INPUT("'%.40s' is not a finite number; write it like -400, 0.25, 1e-3 or 1/3", text);
    }
    if (!(fabs(number) <= MAX_MAGNITUDE))
        return BAD_INPUT("'%.40s' is out of range; numbers may be at most %g in size", text, MAX_MAGNITUDE);
    *value = number + 0.0; /* no negative zero */
    return STABMAP_OK;
}

stabmap_status parse_complex(const char *text, double complex *value)
{
    double real = 0;
    if (!looks_like_complex(text)) {
        TRY(parse_number(text, &real));
        *value = real;
        return STABMAP_OK;
    }
    scan_complex(text, value);
    if (!(fmax(fabs(creal(*value)), fabs(cimag(*value))) <= MAX_MAGNITUDE))
        return BAD_INPUT("'%.40s' is out of range; numbers may be at most %g in size", text, MAX_MAGNITUDE);
    return STABMAP_OK;
}

stabmap_status parse_integer(const char *text, int lo, int hi, int *value)
{
    double number = 0;
    if (!scan_number(text, &number) || !(number >= lo && number <= hi) || number != floor(number))
        return BAD_INPUT("'%.40s' is not allowed; give a whole number from %d to %d", text, lo, hi);
    *value = (int)number;
    return STABMAP_OK;
}

static char *unquoted(char *text)
{
    size_t opening = 0;
    const char *closing = text_closing_quote(text, &opening);
    if (!closing || !g_str_has_suffix(text + opening, closing))
        return text;
    text[strlen(text) - strlen(closing)] = '\0';
    return text + opening;
}

char **split_list(const char *text, bool blanks)
{
    g_autoptr(GStrvBuilder) items = g_strv_builder_new();
    g_autofree char *copy = g_strdup(text);
    for (char *rest = copy; rest;) {
        char *item = unquoted(text_trim(strsep(&rest, ",")));
        if (!*item && rest)
            g_strv_builder_add(items,
                               ""); /* a gap is an error for the caller to report; a last comma is not */
        for (const char *word = NULL; (word = strsep(&item, blanks ? " \t" : ""));)
            if (*word)
                g_strv_builder_add(items, word);
    }
    return g_strv_builder_end(items);
}

stabmap_status refuse_decimal_commas(const char *text, bool wary)
{
    g_auto(GStrv) words = g_strsplit_set(text, " \t\n;|()", -1);
    for (char **word = words; *word; word++) {
        if (g_str_has_suffix(*word, ","))
            (*word)[strlen(*word) - 1] = '\0';
        char *comma = strchr(*word, ',');
        if (!comma || comma == *word || !g_ascii_isdigit(comma[-1]) || !g_ascii_isdigit(comma[1]) ||
            strchr(*word, '/'))
            continue;
        g_autofree char *pointed = g_strdelimit(g_strdup(*word), ",", '.');
        if (looks_like_number(pointed) && (wary || fabs(g_ascii_strtod(pointed, NULL)) < 1))
            return BAD_INPUT("'%.40s' is ambiguous: a decimal comma, or a list? Write %.40s, or put a space "
                             "after the comma",
                             *word, pointed);
    }
    return STABMAP_OK;
}

static stabmap_status parse_range(const char *text, struct numbers *numbers)
{
    g_auto(GStrv) ends = g_strsplit(text, ":", 3);
    if (g_strv_length(ends) != 2 || !*ends[0] || !*ends[1])
        return BAD_INPUT("'%.60s' is not a range; write LO:HI", text);
    *numbers = (struct numbers){.is_range = true, .count = 2};
    TRY(parse_number(ends[0], &numbers->at[0]));
    TRY(parse_number(ends[1], &numbers->at[1]));
    const double lo = numbers->at[0], hi = numbers->at[1];
    if (!(lo < hi))
        return BAD_INPUT("the range '%.60s' is empty; write LO:HI with LO below HI", text);
    if (hi - lo < fmax(1e-10 * fabs(lo), MIN_DT))
        return BAD_INPUT("the range '%.60s' is too narrow to sample; widen it, or give one number", text);
    return STABMAP_OK;
}

stabmap_status parse_numbers(const char *text, bool wary, struct numbers *numbers)
{
    if (strchr(text, ':'))
        return parse_range(text, numbers);
    TRY(refuse_decimal_commas(text, wary));
    /* Blanks alone do not separate, or "1 000" would be two numbers. */
    g_auto(GStrv) items = split_list(text, false);
    *numbers = (struct numbers){0};
    if (!*items)
        return BAD_INPUT("the value is empty; give a number");
    for (; items[numbers->count]; numbers->count++) {
        if (numbers->count == MAX_NUMBERS)
            return BAD_INPUT("the list is too long; give at most %d numbers", MAX_NUMBERS);
        TRY(parse_number(items[numbers->count], &numbers->at[numbers->count]));
    }
    return STABMAP_OK;
}

stabmap_status parse_size(const char *text, const char *const *units, double size[2], int *unit)
{
    g_autoptr(GString) plain = g_string_ascii_down(g_string_new(text));
    g_string_replace(plain, "×", "x", 0);
    for (int i = 0; units && units[i]; i++)
        if (g_str_has_suffix(plain->str, units[i])) {
            g_string_replace(plain, units[i], "", 0);
            *unit = i;
        }
    g_auto(GStrv) sides = g_strsplit(plain->str, "x", 2);
    size[1] = NAN;
    if (!*sides)
        return BAD_INPUT("'%.40s' holds no size; give a number, or two joined by x", text);
    for (int i = 0; sides[i]; i++)
        TRY(parse_number(sides[i], &size[i]));
    return STABMAP_OK;
}
