/* A range of numbers and how it is spread along a line. Positions along it run from 0 to 1. */
#pragma once

#include "base/status.h"

enum scale {
    SCALE_LINEAR,
    SCALE_LOG,   /* of |x|, so the range may be wholly negative */
    SCALE_SYMLOG /* asinh(2 x / threshold): linear inside the threshold, logarithmic outside */
};

extern const char *const scale_names[];

struct axis {
    double lo, hi;
    enum scale scale;
    double threshold;
};

/* With the usual threshold. Refuses a log axis that would reach 0. */
stabmap_status axis_make(double lo, double hi, enum scale scale, struct axis *axis);

double axis_value(const struct axis *axis, double position);

/* NaN for a value that a log axis cannot hold. */
double axis_position(const struct axis *axis, double value);

/* The centre of cell i out of `cells`. */
double axis_centre(const struct axis *axis, int i, int cells);

/* A log axis of whole decades that holds [lo, hi]. */
struct axis axis_of_decades(double lo, double hi);
