/* Every quantity of y' = (a + d + r) y, at any cells, by the vector kernels. */
#pragma once

#include <complex.h>

#include "engine/method/method.h"
#include "numerics/point/cells.h"
#include "numerics/point/quantity.h"

/* Indexed by `printed`. */
extern const char *const formula_names[];

/* Whether G is 2 x 2, so that the coefficients exist. */
bool has_coefficients(const stabmap_scheme *scheme);

void evaluate_rates(const struct method *method, const struct request *request, const struct cells *cells,
                    double *out);

/* Really iterates. */
void observe_rates(const struct method *method, enum detail detail, const struct cells *cells,
                   struct observation *out);

/* y(dt) from y(0) = 1, by the analytic path; NaN where it is undefined. Not for a multistep method. */
void step_factors(const struct method *method, const struct cells *cells, double complex *out);

/* y after so many steps from y(0) = 1, by the analytic path. */
double complex step_factor(const struct method *method, const struct point *point, int steps);

/* Roughly, the microseconds that evaluate_rates takes for one cell. */
double rates_cost(const struct method *method);
