/* Arithmetic on numbers, as in a Butcher table: 1 - sqrt(2)/2, 2^(1/3), or Julia's 1//6. */
#pragma once

#include "base/status.h"

enum {
    MAX_NESTING = 32 /* of brackets, signs and powers */
};

struct inexact {
    double value;
    double slack; /* how far it may be from what was meant, since its decimals were rounded */
};

/* Reads an expression, and moves `*text` past it. As in MATLAB's brackets, "1 -2" is two of them, while "1 -
 * 2" and "1-2" are one. A failure leaves the cause as the message. */
stabmap_status scan_expression(const char **text, struct inexact *result);
