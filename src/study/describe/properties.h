/* The figures that papers quote of a scheme, each with the other rates at 0. See docs/rivals.md. */
#pragma once

#include "base/record.h"
#include "engine/model/model.h"

struct description {
    double real_interval, imaginary_interval; /* of advection; NaN if rounding hides it */
    /* For diffusion and the reaction. An angle is in degrees, and NaN if even real decay grows. */
    double angle[PARTS], stiff_limit[PARTS], stiff_error[PARTS];
    double margin; /* the relative growth that the intervals and angles let pass */
};

stabmap_status describe_method(const struct method *method, double margin, struct description *description);

/* As a Runge-Kutta method; NaN if it is none. */
double stages_of(const struct method *method);

/* Those, with the method's order and its work. */
void record_description(Record *record, const struct method *method, const struct description *description);

/* Adds the method's Butcher tables, or says why it has none. */
stabmap_status record_tables(Record *record, const struct method *method);
