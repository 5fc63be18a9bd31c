/* Every quantity of the linear problem, at any cells. Allocates nothing and cannot fail. */
#pragma once

#include <complex.h>

#include "base/status.h"
#include "scan/cells.h"
#include "scan/isa.h"

/* An analytic quantity is infinite where it is undefined: on a pole, or past overflow. */
enum quantity {
    QUANTITY_RHO,
    QUANTITY_SWEEPS_PER_DIGIT, /* infinite unless rho < 1 */
    QUANTITY_AMPLIFICATION,
    QUANTITY_ERROR,       /* |y(dt) - exp((a + d + r) dt)|; undefined if the method carries over */
    QUANTITY_ORDER_STAR,  /* the amplification over the exact one */
    QUANTITY_CONTRACTION, /* |G^K| in the maximum norm: the error that K sweeps leave */
    QUANTITY_STEP,        /* the real part of y(dt) */
    QUANTITY_ALPHA,       /* these four in the order of enum coefficient, with their signs */
    QUANTITY_BETA,
    QUANTITY_GAMMA,
    QUANTITY_DELTA,
    QUANTITY_LARGEST_COEFFICIENT,    /* in size */
    QUANTITY_OBSERVED_AMPLIFICATION, /* NaN where the limit is not reached, or rounding swamps the step */
    QUANTITY_OBSERVED_CONTRACTION,
    QUANTITY_VERDICT, /* these three come from observe */
    QUANTITY_RATE,
    QUANTITY_SWEEPS
};

/* A scheme, and how it is to be examined. */
struct method {
    const stabmap_scheme *scheme;
    const struct kernels *kernels;
    struct budget budget;
    int sweeps;               /* for each step, or STABMAP_FIXED_POINT */
    bool printed;             /* rho and the coefficients come from the write-up's printed set */
    int jitter;               /* see struct batch */
    const volatile int *stop; /* see stabmap_watch; or NULL */
};

/* Whether the caller has asked for the work to stop. Searches then end early, with results of no use. */
static inline bool interrupted(const struct method *method)
{
    return method->stop && *method->stop;
}

static inline stabmap_status check_interrupt(const struct method *method)
{
    return interrupted(method) ? (set_message("the call was interrupted"), STABMAP_INTERRUPTED) : STABMAP_OK;
}

/* Indexed by `printed`. */
extern const char *const formula_names[];

/* The default budget, the fixed point, and the kernels of kernels_choose. */
stabmap_status method_start(struct method *method, const stabmap_scheme *scheme);

/* Whether a step starts from what the one before left, so that only a run of steps has a meaning. */
static inline bool carries_over(const struct method *method)
{
    return method->scheme->guess == GUESS_PREVIOUS && method->sweeps > 0;
}

/* The global order that theory gives with the method's sweeps; not positive if it gives none. */
int method_order(const struct method *method);

static inline double sweeps_per_digit(double rho)
{
    return rho < 1 ? -1 / log10(rho) : INFINITY;
}

/* Whether G is 2 x 2, so that the coefficients exist. */
bool has_coefficients(const stabmap_scheme *scheme);

void evaluate(const struct method *method, enum quantity quantity, const struct cells *cells, double *out);

/* `quantity` is the verdict, the rate or the sweeps. */
static inline double observation_value(const struct observation *seen, enum quantity quantity)
{
    if (quantity == QUANTITY_RATE)
        return seen->rate;
    return quantity == QUANTITY_VERDICT ? (int)seen->verdict : seen->sweeps;
}

/* Really iterates. */
void observe(const struct method *method, enum detail detail, const struct cells *cells,
             struct observation *out);

/* y after so many steps from y(0) = 1, by the analytic path. */
double complex step_factor(const struct method *method, const struct point *point, int steps);
