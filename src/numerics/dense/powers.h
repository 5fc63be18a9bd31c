/* The powers P, P^2, P^4, ... of a matrix, by repeated squaring. */
#pragma once

#include "numerics/dense/structure.h"

enum {
    HUMP_SQUARINGS = 10
};

/* The hump of each lane: the largest norm of (P / max(1, radius))^k for k = 1, 2, 4, ..., 1024, over its
 * first n rows and columns, and with those n variables in `units`. A hump that is surely below `floor` may
 * come out too low. */
void find_humps(const struct matrix *m, int n, const double *units, const double *radius, double floor,
                double *hump);

/* Each squaring at most squares the norm. So if the norm after k squarings is below norm[k], no later one
 * passes the floor. */
void harmless_norms(double floor, double norm[HUMP_SQUARINGS + 1]);

/* The binary logarithm of the radius of a matrix of one lane, from the powers of each diagonal block, since
 * |P^N|^(1/N) tends to it (Gelfand's formula). It is within `tolerance` of the limit, or within half its own
 * size if `sign_only`; rounding comes on top of that. */
double log_growth_by_squaring(const struct matrix *m, const struct structure *structure, double tolerance,
                              bool sign_only);
