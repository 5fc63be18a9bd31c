/* Splitting a line of a table into its fields. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "base/status.h"

/* In the order in which they are tried. */
#define DELIMITERS "\t;,| "

/* In place, into `fields`, which is emptied first. A delimiter of ' ' stands for any run of blanks. Fields
 * may be in double quotes; a # after a blank starts a comment, unless a digit follows it. Empty fields at the
 * end are dropped. Returns how many fields there were with those, or -1 if a quote is left open. */
int split_fields(char *line, char delimiter, GPtrArray *fields);

/* Whether the text starts with a spreadsheet's error, such as #DIV/0! or #N/A, which is a value and no
 * comment. */
bool is_cell_error(const char *text);

/* A spreadsheet's cell may hold line breaks, within quotes. This joins the line with as many of those after
 * it as that takes, and returns how many. `rest` is the cursor of text_next_line. */
int rejoin_quoted(const char *line, char delimiter, char **rest);

/* Whether the text starts with #, %, ! or //, as a comment does. */
bool is_comment_line(const char *text);
