/* The parameters of the test problem, at one point or at many. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "numerics/scheme/scheme.h"

/* Each imaginary part follows its real one. A model says which of them it has. */
enum parameter {
    PARAM_D,
    PARAM_D_IM,
    PARAM_A,
    PARAM_A_IM,
    PARAM_DT,
    PARAM_R,
    PARAM_R_IM,
    RATE_PARAMETERS,
    PARAM_DX = RATE_PARAMETERS,
    PARAM_WAVENUMBER,
    PARAM_STATE,
    PARAM_COURANT,
    PARAM_DIFFUSION_NUMBER,
    PARAM_VELOCITY, /* its size */
    PARAMETERS
};

/* As a wavenumber, a state or a velocity: whichever is worst. */
#define THE_WORST ((double)INFINITY)

struct point {
    double of[PARAMETERS];
};

static inline bool is_real_part(enum parameter parameter)
{
    return parameter == PARAM_A || parameter == PARAM_D || parameter == PARAM_R;
}

static inline bool is_imaginary_part(enum parameter parameter)
{
    return parameter == PARAM_A_IM || parameter == PARAM_D_IM || parameter == PARAM_R_IM;
}

/* The real part of a part's rate. */
static inline enum parameter rate_of(enum part part)
{
    if (part == ADVECTION)
        return PARAM_A;
    return part == DIFFUSION ? PARAM_D : PARAM_R;
}

/* The part whose rate has this real or imaginary part. */
static inline enum part part_of(enum parameter parameter)
{
    if (parameter <= PARAM_D_IM)
        return DIFFUSION;
    return parameter <= PARAM_A_IM ? ADVECTION : REACTION;
}

static inline bool is_complex_point(const struct point *point)
{
    return point->of[PARAM_A_IM] != 0 || point->of[PARAM_D_IM] != 0 || point->of[PARAM_R_IM] != 0;
}

/* hypot is slow, and needed only where the squares leave the range of doubles. */
static inline double modulus(double re, double im)
{
    const double squares = re * re + im * im;
    if (im == 0)
        return fabs(re);
    return squares > 1e-290 && squares < 1e290 ? sqrt(squares) : hypot(re, im);
}

static inline double rate_size(const struct point *point, enum part part)
{
    const double *rate = &point->of[rate_of(part)];
    return modulus(rate[0], rate[1]);
}

/* The real part of a + d + r. */
static inline double growth_rate(const struct point *point)
{
    return point->of[PARAM_A] + point->of[PARAM_D] + point->of[PARAM_R];
}

/* The largest of |a|, |d| and |r|. */
static inline double fastest_rate(const struct point *point)
{
    return fmax(rate_size(point, ADVECTION), fmax(rate_size(point, DIFFUSION), rate_size(point, REACTION)));
}

/* The least size of a rate's real or imaginary part that is not 0; infinite if all are. */
static inline double slowest_rate(const struct point *point)
{
    double slowest = INFINITY;
    for (int p = 0; p < RATE_PARAMETERS; p++)
        if (p != PARAM_DT && point->of[p] != 0)
            slowest = fmin(slowest, fabs(point->of[p]));
    return slowest;
}

/* A view of `count` points. A stride of 0 holds a parameter fixed. */
struct cells {
    const double *of[PARAMETERS];
    int stride[PARAMETERS];
    int count;
};

static inline double cell_value(const struct cells *cells, enum parameter parameter, int i)
{
    return cells->of[parameter][(ptrdiff_t)i * cells->stride[parameter]];
}

static inline struct point cell_point(const struct cells *cells, int i)
{
    struct point point;
    for (int p = 0; p < PARAMETERS; p++)
        point.of[p] = cell_value(cells, p, i);
    return point;
}

static inline struct cells cells_of_points(const struct point *points, int count)
{
    struct cells cells = {.count = count};
    for (int p = 0; p < PARAMETERS; p++) {
        cells.of[p] = &points->of[p];
        cells.stride[p] = PARAMETERS;
    }
    return cells;
}

/* One point, repeated `count` times. */
static inline struct cells cells_around(const struct point *point, int count)
{
    struct cells cells = {.count = count};
    for (int p = 0; p < PARAMETERS; p++)
        cells.of[p] = &point->of[p];
    return cells;
}

/* Up to `most` of them, from `first` on. */
static inline struct cells cells_part(const struct cells *cells, int first, int most)
{
    struct cells part = *cells;
    part.count = cells->count - first < most ? cells->count - first : most;
    for (int p = 0; p < PARAMETERS; p++)
        part.of[p] += (ptrdiff_t)first * cells->stride[p];
    return part;
}

static inline void cells_vary(struct cells *cells, enum parameter parameter, const double *values)
{
    cells->of[parameter] = values;
    cells->stride[parameter] = 1;
}
