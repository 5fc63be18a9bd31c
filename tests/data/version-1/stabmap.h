/* stabmap: where MISDC time integrators converge on y' = (a + d + r) y.
 *
 * Advection a is explicit and may be complex; diffusion d and reaction r are real and implicit.
 * No function prints or exits. All may be called from several threads at once, with a shared scheme;
 * a calling thread needs 1 MiB of stack. Rates must be at most 1e30 in size, and dt in [1e-30, 1e30].
 * A function that fails leaves its outputs untouched. */
#ifndef STABMAP_H
#define STABMAP_H

#if defined(__GNUC__)
#define STABMAP_API __attribute__((visibility("default")))
#else
#define STABMAP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum stabmap_status {
    STABMAP_OK = 0,
    STABMAP_BAD_INPUT = 2,
    STABMAP_SYSTEM_ERROR = 3
} stabmap_status;

/* What happened when a scheme was really iterated. Later releases may add values. */
typedef enum stabmap_verdict {
    STABMAP_CONVERGES = 0,
    STABMAP_DIVERGES = 1,
    STABMAP_UNDECIDED = 2,    /* the rate is too near 1 to call within the budget */
    STABMAP_SINGULAR = 3,     /* on a pole of an implicit solve */
    STABMAP_OVERFLOW = 4,     /* the first sweep already leaves the range of a double */
    STABMAP_SOLVE_FAILED = 5, /* nonlinear problems: an inner solve found no solution */
    STABMAP_BLOW_UP = 6       /* nonlinear problems: the reaction ODE escapes to infinity */
} stabmap_verdict;

/* As a number of sweeps: the limit of the iteration, whether or not the iteration reaches it. */
#define STABMAP_FIXED_POINT (-1)

typedef struct stabmap_scheme stabmap_scheme;

/* The release, as "major.minor.patch". */
STABMAP_API const char *stabmap_version(void);

/* Why this thread's latest failing call failed. Valid until the thread's next call. */
STABMAP_API const char *stabmap_message(void);

/* `name` is a preset ("radau2"), with the other strings NULL, or a sweep ("misdcq") with `nodes`
 * ("lobatto5") and optionally `variant`: "restart" or "carry", or for misdcq "be" or "lu".
 * The scheme is immutable; release it with stabmap_scheme_free, which accepts NULL. */
STABMAP_API stabmap_status stabmap_scheme_new(const char *name, const char *nodes, const char *variant,
                                              stabmap_scheme **scheme);
STABMAP_API void stabmap_scheme_free(stabmap_scheme *scheme);

/* The spectral radius of one sweep's matrix: the sweeps converge where it is below 1.
 * It is infinite on a pole and where exp(r dt) overflows, and never NaN. */
STABMAP_API stabmap_status stabmap_rho(const stabmap_scheme *scheme, double dt, double a, double a_im,
                                       double d, double r, double *rho);

/* |y(dt)| from y(0) = 1 after `sweeps` sweeps, or at STABMAP_FIXED_POINT. Infinite where undefined. */
STABMAP_API stabmap_status stabmap_amplification(const stabmap_scheme *scheme, int sweeps, double dt,
                                                 double a, double a_im, double d, double r,
                                                 double *amplification);

/* Really iterates, for at most 2000 sweeps. `rate` (NaN if none was seen) and `sweeps` may be NULL. */
STABMAP_API stabmap_status stabmap_observe(const stabmap_scheme *scheme, double dt, double a, double a_im,
                                           double d, double r, stabmap_verdict *verdict, double *rate,
                                           int *sweeps);

/* The largest dt such that rho < target_rho (in (0, 1]) for it and every smaller step, all over the box
 * [d_lo, d_hi] x [r_lo, r_hi]. Infinite if no limit was found; `searched_to`, which may be NULL, then
 * receives the largest step tried. Uses OpenMP threads. */
STABMAP_API stabmap_status stabmap_max_dt(const stabmap_scheme *scheme, double target_rho, double a,
                                          double a_im, double d_lo, double d_hi, double r_lo, double r_hi,
                                          double *max_dt, double *searched_to);

#ifdef __cplusplus
}
#endif

#endif
