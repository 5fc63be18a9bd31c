#include "study/paint.h"

#include <glib.h>
#include <math.h>

/* log2 to within 0.001, which is a small part of one colour's step. The library's would take most of a scan.
 */
static double rough_log2(double value)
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

static void paint_ramp(const struct brush *brush, const double *values, int count, uint8_t *cells)
{
    const struct axis *bar = &brush->bar;
    const uint8_t missing = brush->blank_if_infinite ? INK_NONE : INK_UNDEFINED;
    const double start = log2(bar->lo), steps = RAMP / log2(bar->hi / bar->lo);
    for (int i = 0; i < count; i++) {
        const double at = (rough_log2(values[i]) - start) * steps;
        cells[i] = isfinite(values[i]) ? (uint8_t)CLAMP(at, 0, RAMP - 1) : missing;
    }
}

static int ink_of(const struct brush *brush, bool good, const struct row *row, int i, int before)
{
    const int outcome = row->outcome ? row->outcome[i] : 0, side = good ? INK_ALL : INK_NONE;
    switch (brush->painting) {
    case PAINT_OUTCOME:
        return INK_OUTCOME + outcome;
    case PAINT_VERDICT:
        return INK_OUTCOME + (int)row->seen[i].verdict;
    case PAINT_PREDICTION:
        if (outcome < OUTCOME_IN_BAND)
            return INK_OUTCOME + outcome;
        return good ? INK_WORSE : INK_BETTER;
    case PAINT_RAMP:
        if (row->seen && row->seen[i].verdict >= brush->least_failure)
            return INK_OUTCOME + (int)row->seen[i].verdict;
        return outcome >= OUTCOME_IN_BAND ? INK_OUTCOME + outcome : before;
    case PAINT_TEST:
        if (outcome < OUTCOME_IN_BAND)
            return INK_OUTCOME + outcome;
        return good ? INK_OUTCOME + OUTCOME_DISAGREES : INK_MISSED;
    case PAINT_OVER:
        return before == side ? side : INK_SOME;
    case PAINT_BELOW_ONE:
        break;
    }
    return side;
}

void paint_row(const struct brush *brush, double bound, const struct row *row, uint8_t *cells)
{
    if (brush->painting == PAINT_RAMP)
        paint_ramp(brush, row->values, row->count, cells);
    if (brush->painting == PAINT_RAMP && !row->observed)
        return;
    for (int i = 0; i < row->count; i++)
        cells[i] = (uint8_t)ink_of(brush, row->analytic && row->analytic[i] < bound, row, i, cells[i]);
}
