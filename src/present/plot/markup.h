/* Text for figures: the part of Pango markup that is also HTML. */
#pragma once

#include "base/digits.h"
#include <glib.h>
#include <stdint.h>

/* Returned by value, so that `typeset(x).text` can be an argument. */
struct phrase {
    char text[640];
};

/* With a true minus, and a power of ten where the number is very large or small. */
struct phrase typeset(double value);
struct phrase typeset_digits(double value, int digits);
struct phrase typeset_power(double value, int digits); /* always with a power of ten */

/* A contour's level, where 0.0001 would be hard to read. */
static inline struct phrase typeset_level(double level)
{
    return level < 1e-3 ? typeset_power(level, 8) : typeset(level);
}

/* a, b, ... z, aa, bb, ... */
struct phrase panel_letter(int i);

/* 1 048 576 */
struct phrase typeset_count(int64_t count);

/* A percentage that reads 0% or 100% only when it is exactly that. Plain ASCII. */
struct phrase percentage(int64_t part, int64_t whole);

/* UTF-8 that XML and PNG can hold: control characters become blanks, and whatever else is no character
 * becomes U+FFFD. Free with g_free. */
char *markup_printable(const char *text);

/* A user's name or label, made printable, and cut short past 30 characters. */
struct phrase plain_word(const char *text);

/* A user's text as markup that shows it literally. Free with g_free. */
char *markup_escape(const char *text);

/* The text alone, with ^ before a superscript and _ before a subscript. Free with g_free. */
char *markup_strip(const char *markup);

/* Appends to a list separated by commas. */
void append_phrase(GString *list, const char *format, ...) G_GNUC_PRINTF(2, 3);
