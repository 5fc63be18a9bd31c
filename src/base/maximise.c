#include "base/maximise.h"

#include <math.h>

enum {
    MAX_EVALUATIONS = 40
};

#define GOLDEN 0.381966

/* A new sample keeps this share of the bracket from the others. */
#define CLEARANCE 0.03

static double next_sample(struct sample left, struct sample top, struct sample right, bool by_parabola)
{
    const double before = top.x - left.x, after = right.x - top.x, wider = after > before ? after : -before;
    const double p = before * (top.value - right.value), q = after * (top.value - left.value),
                 step = (after * q - before * p) / (2 * (p + q)), least = CLEARANCE * fabs(wider);
    if (!by_parabola || !isfinite(step))
        return top.x + GOLDEN * wider;
    return top.x + (fabs(step) < least ? CLEARANCE * wider : step);
}

struct sample maximise(double (*function)(void *context, double x), void *context, struct sample left,
                       struct sample top, struct sample right, double tolerance, double level)
{
    double widths[2] = {INFINITY, INFINITY}; /* of the last two brackets */
    for (int k = 0; k < MAX_EVALUATIONS; k++) {
        const double drop = top.value - fmin(left.value, right.value), width = right.x - left.x;
        if (!(drop > tolerance) || top.value + PEAK_ALLOWANCE * drop < level)
            break;
        const double x = next_sample(left, top, right, width < 0.7 * widths[k % 2]);
        const struct sample fresh = {x, function(context, x)};
        widths[k % 2] = width;
        if (!isfinite(fresh.value))
            return fresh;
        if (fresh.value > top.value) {
            *(x > top.x ? &left : &right) = top;
            top = fresh;
        } else {
            *(x > top.x ? &right : &left) = fresh;
        }
    }
    return top;
}
