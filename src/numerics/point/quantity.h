/* What can be asked about a point. */
#pragma once

#include <complex.h>
#include <math.h>

#include "numerics/point/verdict.h"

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
    /* These three have signs, and exist only where a step multiplies by one number. */
    QUANTITY_PHASE_ERROR, /* the argument of y(dt) over the exact one, in (-pi, pi] */
    QUANTITY_STEP_IM,     /* the imaginary part of y(dt) */
    QUANTITY_STEP,        /* its real part */
    QUANTITY_ALPHA,       /* these four in the order of enum coefficient, with their signs */
    QUANTITY_BETA,
    QUANTITY_GAMMA,
    QUANTITY_DELTA,
    QUANTITY_LARGEST_COEFFICIENT,    /* in size */
    QUANTITY_OBSERVED_AMPLIFICATION, /* NaN where the limit is not reached, or rounding swamps the step */
    QUANTITY_OBSERVED_STEP,          /* the two parts of y(dt), from a real step of one variable */
    QUANTITY_OBSERVED_STEP_IM,
    QUANTITY_OBSERVED_HUMP, /* of a system: how far the powers of real steps rise */
    QUANTITY_OBSERVED_CONTRACTION,
    QUANTITY_VERDICT, /* these three come from observe */
    QUANTITY_RATE,
    QUANTITY_SWEEPS
};

/* Whether it is a property of whole steps, and not of the sweeps within one. */
static inline bool is_of_steps(enum quantity quantity)
{
    return (quantity >= QUANTITY_AMPLIFICATION && quantity <= QUANTITY_STEP) ||
           (quantity >= QUANTITY_OBSERVED_AMPLIFICATION && quantity <= QUANTITY_OBSERVED_HUMP);
}

static inline double sweeps_per_digit(double rho)
{
    return rho < 1 ? -1 / log10(rho) : INFINITY;
}

/* The argument of a step's factor y over exp(i frequency). NaN where rounding would decide it: sweeps add to
 * a first guess of 1, which leaves a smaller y than this no direction, and a larger frequency has no digit
 * left after the point. */
static inline double phase_error(double complex y, double frequency)
{
    const double complex ratio = y * cexp(-I * frequency);
    return cabs(y) > 1e-12 && isfinite(cabs(y)) && fabs(frequency) < 1e12
               ? atan2(cimag(ratio) + 0.0, creal(ratio))
               : NAN;
}

/* `quantity` is the verdict, the rate or the sweeps. */
static inline double observation_value(const struct observation *seen, enum quantity quantity)
{
    if (quantity == QUANTITY_RATE)
        return seen->rate;
    return quantity == QUANTITY_VERDICT ? (int)seen->verdict : seen->sweeps;
}

/* What an observation needs, to give the verdict, the rate or the sweeps. */
static inline enum detail detail_for(enum quantity quantity)
{
    if (quantity == QUANTITY_RATE)
        return DETAIL_RATE;
    return quantity == QUANTITY_SWEEPS ? DETAIL_SWEEPS : DETAIL_VERDICT;
}

/* A quantity, and how it is to be evaluated. With the other fields at 0, it is evaluated as it is defined. */
struct request {
    enum quantity quantity;
    /* The bound that a criterion sets on the quantity. Modes that are far below it are of no interest. */
    double bound;
    /* QUANTITY_GROWTH also passes the bound wherever the transient growth is too large. On a grid, there and
     * in QUANTITY_TRANSIENT, a step's powers then count only past the exact amplification. Otherwise a wave
     * at which two eigenvalues merely meet, far below what is allowed, would fail. */
    bool bounds_transient;
    /* In QUANTITY_GROWTH and QUANTITY_EXACT, the exact amplification is that of the state's fastest-growing
     * wave, and not the point's own. */
    bool allows_fastest_wave;
    /* For QUANTITY_OBSERVED_HUMP: the growth in each step that does not count. */
    double excused_growth;

    int jitter; /* unless 0, the seed with which the arithmetic is disturbed: see base/jitter.h */
};
