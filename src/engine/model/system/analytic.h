/* The analytic quantities of a system at one state and one wave, by LAPACK. Only within scratch_run. */
#pragma once

#include "engine/model/model.h"
#include "numerics/system/parts.h"

/* Infinite where it is undefined. The parts need their tails. */
double wave_quantity(const struct method *method, const struct request *request, const struct parts *parts,
                     double theta);

/* G for rho and the contraction, and otherwise the step's matrix P, with a lane for each wave. */
struct matrix method_matrix(const struct method *method, const struct request *request,
                            const struct parts *parts, const double *theta, int lanes);

/* A + D + R, less the imaginary part of a grid's advection, which only turns each mode. */
struct matrix exact_matrix(const stabmap_scheme *scheme, const struct parts *parts, const double *theta,
                           int lanes);

/* The largest real part of its eigenvalues. `jitter` is as in struct request. */
double exact_exponent(const stabmap_scheme *scheme, const struct parts *parts, double theta, int jitter);

/* How far the powers of its exponential rise, at least 1: what a step's own hump is measured against. */
double exact_hump(const stabmap_scheme *scheme, const struct parts *parts, const double *units, double theta,
                  double exponent);

/* What a wave's amplification is divided by, to give its growth. `exponent` is its own exact one. */
static inline double allowed_growth(const struct parts *parts, double exponent)
{
    const double largest = fmax(exponent, parts->fastest_exponent);
    return largest > 0 ? exp(largest) : 1;
}

/* What a step is divided by, before its powers are taken for the hump. `allowed` is from allowed_growth. */
static inline double steady_growth(const struct method *method, const struct request *request, double radius,
                                   double allowed)
{
    const bool is_on_grid = model_has(method->model, PARAM_WAVENUMBER);
    return request->bounds_transient && is_on_grid ? fmax(radius, allowed) : radius;
}
