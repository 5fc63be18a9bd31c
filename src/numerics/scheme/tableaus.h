/* The Butcher tables of the named Runge-Kutta methods. */
#pragma once

#include "numerics/scheme/scheme.h"

extern const struct tableau rk3_tableau, rk4_tableau, ars222_tableau, ars443_tableau, ark324_tableau,
    ark436_tableau, ark548_tableau;
