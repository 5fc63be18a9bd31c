/* The analytic path for the methods that do not iterate. See docs/rivals.md. */
#pragma once

#include "numerics/analytic/blocks.h"
#include "numerics/scheme/batch.h"

/* y(dt) from y(0) = 1 at one lane's rates. */
double complex lie_factor(const struct batch *batch, int lane);
double complex strang_factor(const struct batch *batch, int lane);
double complex runge_kutta_factor(const struct batch *batch, int lane);

/* The same for a system. They take no notice of `sweeps`. */
struct matrix lie_matrix(const struct blocks *blocks, int sweeps);
struct matrix strang_matrix(const struct blocks *blocks, int sweeps);
struct matrix runge_kutta_matrix(const struct blocks *blocks, int sweeps);
