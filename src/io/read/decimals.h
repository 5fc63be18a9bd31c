/* Numbers in the fields of a table, where a comma may be the decimal mark. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/status.h"

enum {
    LONGEST_FIELD = 128
};

/* Rewrites a decimal comma, and Fortran's 1.0-100, in which a long exponent loses its letter. */
void plain_decimal(const char *text, char delimiter, char plain[LONGEST_FIELD]);

bool is_decimal(const char *text, char delimiter);

/* What a file has shown of its decimal mark. Starts as zeros. */
struct marks {
    int first_line[2]; /* with a decimal point, and with a decimal comma */
    int doubtful_line; /* with a number such as 1,234 */
    bool comma_is_decimal;
};

/* Reads one number, and refuses it if its mark is not that of the others. */
stabmap_status read_decimal(struct marks *marks, const char *text, char delimiter, int line, double *value);

/* Refuses a file in which nothing showed whether a comma is decimal. */
stabmap_status check_marks(const struct marks *marks, const char *name);
