/* The norms of P, P^2, P^4, ..., by repeated squaring. |P^N|^(1/N) is at least the spectral radius, and tends
 * to it (Gelfand's formula). A squaring costs a fiftieth of an eigenproblem. */
#pragma once

#include "numerics/dense/structure.h"

enum {
    MAX_SQUARINGS = 50,
    HUMP_SQUARINGS = 10 /* so a hump is sought among the first 1024 steps */
};

struct powers {
    struct matrix power, spare; /* the latest power, over 2^scale */
    double scale;
    int block;             /* the leading rows and columns that a hump is measured on */
    int squarings;         /* so far */
    bool single_precision; /* a real matrix is squared in single precision, which takes half the time */
    /* The binary logarithms of the norms of P^(2^k), and of its leading block. */
    double log_norm[MAX_SQUARINGS + 1], log_block[HUMP_SQUARINGS + 1];
};

void powers_start(struct powers *powers, const struct matrix *m, int block);

/* Squares until that shows the radius to be at most `bound`, or is unlikely to, but at most `most` times. */
bool powers_show_below(struct powers *powers, double bound, int most);

void powers_extend(struct powers *powers, int squarings);

/* The radius, as the last squaring suggests it. */
double powers_estimate(const struct powers *powers);

/* The largest norm of the leading block of (P / max(1, radius))^k, for k = 1, 2, 4, ..., 1024. */
double powers_hump(struct powers *powers, double radius);

/* Whether that hump is at most `bound`, with no more squarings than it takes to tell. */
bool powers_hump_is_within(struct powers *powers, double radius, double bound);

/* The binary logarithm of the radius, from the powers of each diagonal block. It is within `tolerance` of the
 * limit, or within half its own size if `sign_only`; rounding comes on top of that. */
double log_growth_by_squaring(const struct matrix *m, const struct structure *structure, double tolerance,
                              bool sign_only);
