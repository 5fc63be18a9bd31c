/* Fields of a CSV line. Each is followed by `end`: a comma, or a newline. */
#pragma once

#include <glib.h>

/* With enough digits to read back exactly; inf and nan are spelled so. */
void csv_number(GString *line, double value, char end);

/* Quoted where need be. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
void csv_text(GString *line, const char *text, char end);
