/* The powers P, P^2, P^4, ... of a matrix, by repeated squaring. */
#pragma once

#include "numerics/dense/structure.h"

/* The hump of each lane: the largest norm of (P / max(1, radius))^k for k = 1, 2, 4, ..., 1024, over its
 * first n rows and columns, and with those n variables in `units`. A hump that is surely below `floor` may
 * come out too low. */
void find_humps(const struct matrix *m, int n, const double *units, const double *radius, double floor,
                double *hump);

/* Whether single precision, which takes half the time, shows the hump of a real matrix of one lane to be
 * below `floor`. That must be modest, so that rounding cannot have ruined the powers. */
bool hump_is_surely_below(const struct matrix *m, int n, const double *units, double radius, double floor);

/* The binary logarithm of the radius of a matrix of one lane, from the powers of each diagonal block, since
 * |P^N|^(1/N) tends to it (Gelfand's formula). It is within `tolerance` of the limit, or within half its own
 * size if `sign_only`; rounding comes on top of that. */
double log_growth_by_squaring(const struct matrix *m, const struct structure *structure, double tolerance,
                              bool sign_only);
