/* What each cell of a row is drawn as: a shade along a colour bar, or one of the inks that follow the shades.
 */
#pragma once

#include "base/axis.h"
#include "base/limits.h"
#include "study/agreement.h"

enum ink {
    INK_OUTCOME = RAMP, /* plus an outcome */
    INK_UNDEFINED = INK_OUTCOME + OUTCOMES,
    INK_ALL,
    INK_SOME,
    INK_NONE,
    INK_MISSED, /* converges, though the coefficient test fails */
    INK_BETTER, /* converges, though predicted not to */
    INK_WORSE,
    INKS
};

enum painting {
    PAINT_OUTCOME,
    PAINT_VERDICT,
    PAINT_PREDICTION, /* the verdict, and where a prediction misses it, which is no fault */
    PAINT_RAMP,       /* of the values; and failures and disagreement, if there are any */
    PAINT_BELOW_ONE,  /* where the analytic value is */
    PAINT_TEST,       /* an analytic test against the verdict */
    PAINT_OVER        /* PAINT_BELOW_ONE over earlier layers: where all, some or none are below 1 */
};

/* An array is NULL if the scan has no such thing. */
struct row {
    int j, count;
    const double *x;
    double y;
    const double *analytic, *observed, *values; /* the values are one of the other two */
    const struct observation *seen;
    const uint8_t *outcome;
};

struct brush {
    enum painting painting;
    struct axis bar;
    stabmap_verdict least_failure; /* that hides a ramp's value */
    bool blank_if_infinite;        /* INK_NONE in place of INK_UNDEFINED */
};

/* Analytic values below `bound` are good. */
void paint_row(const struct brush *brush, double bound, const struct row *row, uint8_t *cells);
