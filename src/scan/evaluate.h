/* Every quantity of y' = (a + d + r) y, at any cells, by the vector kernels. Allocates nothing and cannot
 * fail. */
#pragma once

#include <complex.h>

#include "method/method.h"
#include "scan/cells.h"

/* An analytic quantity is infinite where it is undefined: on a pole, or past overflow. */
enum quantity {
    QUANTITY_RHO,
    QUANTITY_SWEEPS_PER_DIGIT, /* infinite unless rho < 1 */
    QUANTITY_AMPLIFICATION,
    QUANTITY_GROWTH,      /* the amplification over the larger of 1 and the exact one */
    QUANTITY_ERROR,       /* |y(dt) - exp((a + d + r) dt)|; undefined for a multistep method */
    QUANTITY_ORDER_STAR,  /* the amplification over the exact one */
    QUANTITY_CONTRACTION, /* |G^K| in the maximum norm: the error that K sweeps leave */
    QUANTITY_EXACT,       /* the exact amplification */
    QUANTITY_TRANSIENT,   /* of a system: how much further a step's powers rise than the exact ones */
    QUANTITY_STEP,        /* the real part of y(dt) */
    QUANTITY_ALPHA,       /* these four in the order of enum coefficient, with their signs */
    QUANTITY_BETA,
    QUANTITY_GAMMA,
    QUANTITY_DELTA,
    QUANTITY_LARGEST_COEFFICIENT,    /* in size */
    QUANTITY_OBSERVED_AMPLIFICATION, /* NaN where the limit is not reached, or rounding swamps the step */
    QUANTITY_OBSERVED_HUMP,          /* of a system: how far the powers of real steps rise */
    QUANTITY_OBSERVED_CONTRACTION,
    QUANTITY_VERDICT, /* these three come from observe */
    QUANTITY_RATE,
    QUANTITY_SWEEPS
};

/* Whether it is a property of whole steps, and not of the sweeps within one. */
static inline bool is_of_steps(enum quantity quantity)
{
    return (quantity >= QUANTITY_AMPLIFICATION && quantity <= QUANTITY_STEP) ||
           quantity == QUANTITY_OBSERVED_AMPLIFICATION || quantity == QUANTITY_OBSERVED_HUMP;
}

/* Indexed by `printed`. */
extern const char *const formula_names[];

static inline double sweeps_per_digit(double rho)
{
    return rho < 1 ? -1 / log10(rho) : INFINITY;
}

/* Whether G is 2 x 2, so that the coefficients exist. */
bool has_coefficients(const stabmap_scheme *scheme);

void evaluate_rates(const struct method *method, enum quantity quantity, const struct cells *cells,
                    double *out);

/* `quantity` is the verdict, the rate or the sweeps. */
static inline double observation_value(const struct observation *seen, enum quantity quantity)
{
    if (quantity == QUANTITY_RATE)
        return seen->rate;
    return quantity == QUANTITY_VERDICT ? (int)seen->verdict : seen->sweeps;
}

/* Really iterates. */
void observe_rates(const struct method *method, enum detail detail, const struct cells *cells,
                   struct observation *out);

/* y after so many steps from y(0) = 1, by the analytic path. */
double complex step_factor(const struct method *method, const struct point *point, int steps);
