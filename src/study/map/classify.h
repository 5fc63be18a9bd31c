/* What each cell of a row is drawn as: a shade along a colour bar, or one of the classes that follow the
 * shades.
 */
#pragma once

#include <math.h>

#include "base/axis.h"
#include "base/limits.h"
#include "study/map/agreement.h"

enum cell_class {
    CLASS_OUTCOME = RAMP, /* plus an outcome */
    CLASS_UNDEFINED = CLASS_OUTCOME + OUTCOMES,
    CLASS_ALL,
    CLASS_SOME,
    CLASS_NONE,
    CLASS_MISSED, /* converges, though the coefficient test fails */
    CLASS_BETTER, /* converges, though predicted not to */
    CLASS_WORSE,
    CLASSES
};

enum classification {
    CLASSIFY_OUTCOME,
    CLASSIFY_VERDICT,
    CLASSIFY_PREDICTION, /* the verdict, and where a prediction misses it, which is no fault */
    CLASSIFY_RAMP,       /* of the values; and failures and disagreement, if there are any */
    CLASSIFY_BELOW_ONE,  /* where the analytic value is */
    CLASSIFY_TEST,       /* an analytic test against the verdict */
    CLASSIFY_OVER        /* CLASSIFY_BELOW_ONE over earlier layers: where all, some or none are below 1 */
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

struct classifier {
    enum classification classification;
    struct axis bar;
    stabmap_verdict least_failure; /* that hides a ramp's value */
    bool blank_if_infinite;        /* CLASS_NONE in place of CLASS_UNDEFINED */
};

/* Whether 1 is in the middle of a log bar. */
static inline bool bar_is_centred(const struct axis *bar)
{
    return fabs(bar->lo * bar->hi - 1) < 1e-9;
}

/* Analytic values below `bound` are good. */
void classify_row(const struct classifier *classifier, double bound, const struct row *row, uint8_t *cells);
