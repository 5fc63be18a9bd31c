/* Numbers, ranges and lists as people type them, in any locale. A failure leaves the cause as the message. */
#pragma once

#include <complex.h>
#include <glib.h>
#include <stdbool.h>

#include "base/limits.h"
#include "base/status.h"

/* 1.5, -2e-3, 1d-3, 1/3, or one with a typeset minus. It is finite, and at most MAX_MAGNITUDE in size. */
stabmap_status parse_number(const char *text, double *value);

/* Whether the text is written as a number, whatever its size. Sets no message. */
bool looks_like_number(const char *text);

/* Reads a number with an imaginary part from the start of the text, and returns what follows it; or NULL. The
 * forms are -1+2i, 10j, (-1+2j), -1.0 + 2.0im, -1. + 2. i and (-1.0, 2.0). */
const char *scan_complex(const char *text, double complex *value);

/* Whether the whole text is one. Sets no message. */
bool looks_like_complex(const char *text);

/* A number of either kind. */
stabmap_status parse_complex(const char *text, double complex *value);

stabmap_status parse_integer(const char *text, int lo, int hi, int *value);

/* Splits at commas, and at blanks if `blanks`; trims each item, and takes off its quotes. Free with
 * g_strfreev. */
char **split_list(const char *text, bool blanks);

enum {
    MAX_NUMBERS = (MAX_SUBSTEPS + 1) * (MAX_SUBSTEPS + 1)
};

struct numbers {
    bool is_range; /* then at[0] < at[1] */
    int count;
    double at[MAX_NUMBERS];
};

/* Refuses a list in which "0,5" may be a decimal comma; and "1,5" too if `wary`. */
stabmap_status refuse_decimal_commas(const char *text, bool wary);

/* LO:HI, or a list of one or more numbers. For `wary`, see above. */
stabmap_status parse_numbers(const char *text, bool wary, struct numbers *numbers);

/* "A" or "AxB", each of them a number, and then optionally one of `units`. Without B, size[1] is NaN. Without
 * a unit, *unit is left alone. */
stabmap_status parse_size(const char *text, const char *const *units, double size[2], int *unit);
