/* Telling a title above a table from a row of it that has gone wrong. */
#pragma once

#include <stdbool.h>

/* Whether the line has a word in it, and nothing that marks a damaged, missing or hedged number. */
bool is_title(const char *line);

/* Whether a title holds a negative number, which the user may have meant as data. */
bool title_has_rate(const char *line);

/* Whether that regular expression, which ignores case, matches anywhere in the bytes. */
bool matches(const char *pattern, const char *text);
