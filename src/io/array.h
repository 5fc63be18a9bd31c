/* A vector or a matrix, as read from a file. */
#pragma once

#include <complex.h>

#include "base/pool.h"

struct array {
    int rows, columns;
    double complex *at; /* by rows */
};
