/* Telling a title above a table from a row of it that has gone wrong. */
#pragma once

#include <stdbool.h>

#include "base/status.h"

/* Whether the field could name a row, and is no damaged or missing number. */
bool is_name(const char *field);

/* Whether the line has a word in it, and nothing that could be data: a damaged, missing or hedged number, a
 * field that is a number, or negative numbers at its end. */
bool is_title(const char *line);

/* Refuses a title or a header with a number that could scale the table. */
stabmap_status refuse_factor(const char *heading);

/* Whether a title holds a negative number, which the user may have meant as data. */
bool title_has_rate(const char *line);

/* Whether that regular expression, which ignores case, matches anywhere in the bytes. */
bool matches(const char *pattern, const char *text);
