#include "study/map/classify.h"

#include <math.h>

/* log2 to within 0.001, which is a small part of one colour's step. The library's would take most of a scan.
 */
static double approximate_log2(double value)
{
    union {
        double number;
        int64_t bits;
    } mantissa = {value};
    const double exponent = (double)(mantissa.bits >> 52) - 1023;
    mantissa.bits = (mantissa.bits & 0xFFFFFFFFFFFFFLL) | 0x3FF0000000000000LL;
    const double x = mantissa.number - 1;
    return exponent + x + x * (1 - x) * (0.42286 - 0.15638 * x);
}

static void shade_row(const struct classifier *classifier, double bound, const double *values, int count,
                      uint8_t *cells)
{
    const struct axis *bar = &classifier->bar;
    const uint8_t missing = classifier->blank_if_infinite ? CLASS_NONE : CLASS_UNDEFINED;
    if (bar->scale != SCALE_LOG) {
        for (int i = 0; i < count; i++)
            cells[i] = isfinite(values[i])
                           ? (uint8_t)fmin(fmax(RAMP * axis_position(bar, values[i]), 0), RAMP - 1)
                           : missing;
        return;
    }
    const double start = log2(bar->lo), steps = RAMP / log2(bar->hi / bar->lo);
    const int last_good = bar_is_centred(bar) ? RAMP / 2 - 1 : RAMP - 1; /* a neutral step is a good one */
    for (int i = 0; i < count; i++) {
        const double at = (approximate_log2(values[i]) - start) * steps,
                     last = values[i] < bound ? last_good : RAMP - 1;
        cells[i] = isfinite(values[i]) ? (uint8_t)(at < last ? (at > 0 ? at : 0) : last) : missing;
    }
}

static int class_of(const struct classifier *classifier, bool good, const struct row *row, int i, int before)
{
    const int outcome = row->outcome ? row->outcome[i] : 0, side = good ? CLASS_ALL : CLASS_NONE;
    switch (classifier->classification) {
    case CLASSIFY_OUTCOME:
        return CLASS_OUTCOME + outcome;
    case CLASSIFY_VERDICT:
        return CLASS_OUTCOME + (int)row->seen[i].verdict;
    case CLASSIFY_PREDICTION:
        if (outcome < OUTCOME_IN_BAND)
            return CLASS_OUTCOME + outcome;
        return good ? CLASS_WORSE : CLASS_BETTER;
    case CLASSIFY_RAMP:
        if (row->seen && row->seen[i].verdict >= classifier->least_failure)
            return CLASS_OUTCOME + (int)row->seen[i].verdict;
        return outcome >= OUTCOME_IN_BAND ? CLASS_OUTCOME + outcome : before;
    case CLASSIFY_TEST:
        if (outcome < OUTCOME_IN_BAND)
            return CLASS_OUTCOME + outcome;
        return good ? CLASS_OUTCOME + OUTCOME_DISAGREES : CLASS_MISSED;
    case CLASSIFY_OVER:
        return before == side ? side : CLASS_SOME;
    case CLASSIFY_BELOW_ONE:
        break;
    }
    return side;
}

void classify_row(const struct classifier *classifier, double bound, const struct row *row, uint8_t *cells)
{
    if (classifier->classification == CLASSIFY_RAMP)
        shade_row(classifier, bound, row->values, row->count, cells);
    if (classifier->classification == CLASSIFY_RAMP && !row->observed)
        return;
    for (int i = 0; i < row->count; i++)
        cells[i] =
            (uint8_t)class_of(classifier, row->analytic && fabs(row->analytic[i]) < bound, row, i, cells[i]);
}
