/* One real step of each method that does not iterate: the `step` of engine/method/method.h. */
#pragma once

#include "numerics/stepper/stepper.h"

const double *lie_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio);
const double *strang_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio);
const double *runge_kutta_step(struct stepper *stepper, const double *y0, int sweeps, double step_ratio);
