/* stabmap: where MISDC time integrators converge on y' = (a + d + r) y.
 *
 * Advection a is explicit; diffusion d and reaction r are implicit. The functions for one point take a
 * complex a, and those for arrays and for sets of rates take all three complex.
 * No function prints or exits. All may be called from several threads at once, with a shared scheme;
 * a calling thread needs 1 MiB of stack. Rates must be at most 1e30 in size, and dt in [1e-30, 1e30].
 * A function that fails leaves its outputs untouched. */
#ifndef STABMAP_H
#define STABMAP_H

#include <stddef.h>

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
    STABMAP_NOT_FOUND = 1, /* only from stabmap_design */
    STABMAP_BAD_INPUT = 2,
    STABMAP_SYSTEM_ERROR = 3,
    STABMAP_INTERRUPTED = 4 /* only after stabmap_watch */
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

/* Lets this thread's long calls be stopped. Once *flag is not 0, the functions over arrays and over sets of
 * rates soon return STABMAP_INTERRUPTED, and may leave arrays half written. Another thread or a signal
 * handler may set the flag. NULL ends the watch. */
STABMAP_API void stabmap_watch(const volatile int *flag);

/* A result that has many parts, by key. Where the command has the same result, the keys are those of its
 * JSON, and a member of an object follows a dot, as in "limiting_point.state". Later releases may add keys.
 * Release it with stabmap_result_free, which accepts NULL. */
typedef struct stabmap_result stabmap_result;

/* Later releases may add values. */
typedef enum stabmap_kind {
    STABMAP_NUMBER = 0,
    STABMAP_COUNT = 1, /* a whole number */
    STABMAP_FLAG = 2,  /* 0 or 1 */
    STABMAP_TEXT = 3,
    STABMAP_ARRAY = 4
} stabmap_kind;

STABMAP_API void stabmap_result_free(stabmap_result *result);

/* The key at that place, counted from 0, and unless `kind` is NULL its kind. NULL past the last. */
STABMAP_API const char *stabmap_result_key(const stabmap_result *result, int place, stabmap_kind *kind);

/* A number, a count or a flag. What does not apply is NaN, and a step or an interval without end is infinite.
 */
STABMAP_API stabmap_status stabmap_result_value(const stabmap_result *result, const char *key, double *value);

/* These two point into the result. A text is NULL if it does not apply. An array is stored row by row, and a
 * flat one has 0 columns. */
STABMAP_API const char *stabmap_result_text(const stabmap_result *result, const char *key);
STABMAP_API stabmap_status stabmap_result_array(const stabmap_result *result, const char *key,
                                                const double **values, int *rows, int *columns);

/* `name` is a preset ("radau2"), with the other strings NULL, or a sweep ("misdcq") with `nodes`
 * ("lobatto5") and optionally `variant`: "restart" or "carry", or for misdcq "be" or "lu".
 * The scheme is immutable; release it with stabmap_scheme_free, which accepts NULL. */
STABMAP_API stabmap_status stabmap_scheme_new(const char *name, const char *nodes, const char *variant,
                                              stabmap_scheme **scheme);
STABMAP_API void stabmap_scheme_free(stabmap_scheme *scheme);

/* A sweep ("misdcq") on your own nodes, which rise within [0, 1]. Time 0 is a node only if it is listed. */
STABMAP_API stabmap_status stabmap_scheme_from_nodes(const char *sweep, const double *nodes, int count,
                                                     stabmap_scheme **scheme);

/* A new scheme, like `from` but for one choice. The keys are "start", "qdelta", "qdelta_a", "qdelta_d",
 * "qdelta_r", "end" and "guess", with the values of the command's options of those names. */
STABMAP_API stabmap_status stabmap_scheme_with(const stabmap_scheme *from, const char *key, const char *value,
                                               stabmap_scheme **scheme);

/* The same with your own T for the part 'a', 'd' or 'r'. It is square and lower triangular, stored row by
 * row, with a row for each substep; a leading row of zeros and a column for time 0 may be added. */
STABMAP_API stabmap_status stabmap_scheme_with_matrix(const stabmap_scheme *from, char part,
                                                      const double *matrix, int rows,
                                                      stabmap_scheme **scheme);

/* An additive Runge-Kutta method. Each table holds `stages` rows of its lower triangular a, and then b. That
 * of advection is explicit. A NULL table is the same as the one before it. */
STABMAP_API stabmap_status stabmap_scheme_from_tables(int stages, const double *advection,
                                                      const double *diffusion, const double *reaction,
                                                      stabmap_scheme **scheme);

/* The global order, at the fixed point if it sweeps; 0 if it is inconsistent, and -1 if unknown or NULL. */
STABMAP_API int stabmap_scheme_order(const stabmap_scheme *scheme);

/* Whether it sweeps. One that does not, such as "strang" or "ark436", has no rho, and takes no notice of any
 * count of sweeps. */
STABMAP_API int stabmap_scheme_iterates(const stabmap_scheme *scheme);

/* M, the number of substeps; 0 for NULL. */
STABMAP_API int stabmap_scheme_substeps(const stabmap_scheme *scheme);

/* Writes that part's T, the literature's Q_Delta, as M rows of M numbers. Of a T that changes from sweep to
 * sweep, it is the last. */
STABMAP_API stabmap_status stabmap_scheme_matrix(const stabmap_scheme *scheme, char part, double *matrix);

/* The name of that part's T, such as "lu". NULL if it was given in numbers, or the scheme has none. */
STABMAP_API const char *stabmap_scheme_qdelta(const stabmap_scheme *scheme, char part);

/* The texts "scheme" and "description". If it sweeps, also the arrays "nodes", "weights" and "Q": the
 * quadrature nodes in [0, 1], with time 0 if that is one; their weights over the step; and Q_mj, the integral
 * of the jth Lagrange polynomial from 0 to node m. */
STABMAP_API stabmap_status stabmap_scheme_data(const stabmap_scheme *scheme, stabmap_result **result);

/* The Butcher tables of so many sweeps: "A_a", "b_a" and "c_a", and the same for d and r. */
STABMAP_API stabmap_status stabmap_scheme_tables(const stabmap_scheme *scheme, int sweeps,
                                                 stabmap_result **result);

/* The result of `stabmap describe`. With a margin of 0, the intervals and angles allow no growth at all. */
STABMAP_API stabmap_status stabmap_describe(const stabmap_scheme *scheme, int sweeps, double margin,
                                            stabmap_result **result);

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

/* Many points at once, on OpenMP threads. The results do not depend on the number of threads. */

typedef enum stabmap_parameter {
    STABMAP_D = 0,
    STABMAP_D_IM = 1,
    STABMAP_A = 2,
    STABMAP_A_IM = 3,
    STABMAP_DT = 4,
    STABMAP_R = 5,
    STABMAP_R_IM = 6,
    STABMAP_DX = 7,         /* these three only with a system */
    STABMAP_WAVENUMBER = 8, /* from -pi to pi; without a column, the worst */
    STABMAP_STATE = 9       /* counted from 0; without a column, the worst */
} stabmap_parameter;

/* At point i the parameter is values[i * stride]. A stride of 0 holds it fixed, and one of 2 walks a complex
 * array. A parameter that has no column is 0, or 1 for dt. */
typedef struct stabmap_column {
    stabmap_parameter parameter;
    const double *values;
    ptrdiff_t stride;
} stabmap_column;

/* Each is infinite where it is undefined. Later releases may add values. */
typedef enum stabmap_quantity {
    STABMAP_RHO = 0,
    STABMAP_RHO_ERROR = 1,     /* an estimate of how far rounding has moved rho */
    STABMAP_AMPLIFICATION = 2, /* of a step with `sweeps` sweeps, or at STABMAP_FIXED_POINT */
    STABMAP_CONTRACTION = 3,   /* the error that `sweeps` sweeps leave: |G^sweeps| in the maximum norm */
    STABMAP_EXACT_AMPLIFICATION = 4,
    STABMAP_TRANSIENT_GROWTH = 5,    /* only of a system: how far a step's powers outrun the exact ones */
    STABMAP_ERROR = 6,               /* the size of y(dt) less the exact one */
    STABMAP_PHASE_ERROR = 7,         /* the argument of y(dt) over the exact one, where that is one number */
    STABMAP_ORDER_STAR = 8,          /* the amplification over the exact one */
    STABMAP_SWEEPS_PER_DIGIT = 9,    /* -1 / log10(rho) */
    STABMAP_LARGEST_COEFFICIENT = 10 /* in size, of a 2 x 2 G */
} stabmap_quantity;

/* Writes `count` results. The first two quantities and the last two take no notice of `sweeps`. */
STABMAP_API stabmap_status stabmap_evaluate(const stabmap_scheme *scheme, stabmap_quantity quantity,
                                            int sweeps, const stabmap_column *columns, int column_count,
                                            size_t count, double *results);

/* Really iterates at each point, for at most `max_sweeps` sweeps. If that is 0, it takes up to 2000 and then
 * decides slow points by repeated squaring, as the command does. `rates` and `sweeps` may be NULL. */
STABMAP_API stabmap_status stabmap_observe_all(const stabmap_scheme *scheme, int max_sweeps,
                                               const stabmap_column *columns, int column_count, size_t count,
                                               stabmap_verdict *verdicts, double *rates, int *sweeps);

/* A system y' = (A + D + R) y of several variables, perhaps on a periodic grid. A part that has no matrix is
 * its rate times the identity. Each quantity is the worst over the states and the grid's waves. The functions
 * copy the numbers. Only reading a system is safe from several threads. */
typedef struct stabmap_system stabmap_system;

STABMAP_API stabmap_status stabmap_system_new(stabmap_system **system);
STABMAP_API void stabmap_system_free(stabmap_system *system);

/* Gives the part 'a', 'd' or 'r' an n x n matrix, stored row by row, for each of `states` states; 1 serves
 * them all. A complex number has its two parts side by side. */
STABMAP_API stabmap_status stabmap_system_set_matrix(stabmap_system *system, char part, const double *values,
                                                     int n, int states, int is_complex);

/* A grid, in place of a and d. The stencils are named as in the command, or NULL for "centred2". */
STABMAP_API stabmap_status stabmap_system_set_grid(stabmap_system *system, double dx, double velocity,
                                                   const char *advection, const char *diffusion);

/* Each replaces the velocity of a grid that has been set: by one for each of `states` states, or by the worst
 * from lo to hi. Only its size matters. */
STABMAP_API stabmap_status stabmap_system_set_velocities(stabmap_system *system, const double *values,
                                                         int states);
STABMAP_API stabmap_status stabmap_system_set_velocity_range(stabmap_system *system, double lo, double hi);

/* For each state, n diffusivities, or an n x n matrix of them. With n = 1, every variable has the same. */
STABMAP_API stabmap_status stabmap_system_set_diffusivity(stabmap_system *system, const double *values, int n,
                                                          int states, int is_matrix);

/* stabmap_evaluate and stabmap_observe_all on a system. A NULL system gives just those. */
STABMAP_API stabmap_status stabmap_system_evaluate(const stabmap_scheme *scheme, const stabmap_system *system,
                                                   stabmap_quantity quantity, int sweeps,
                                                   const stabmap_column *columns, int column_count,
                                                   size_t count, double *results);
STABMAP_API stabmap_status stabmap_system_observe(const stabmap_scheme *scheme, const stabmap_system *system,
                                                  int max_sweeps, const stabmap_column *columns,
                                                  int column_count, size_t count, stabmap_verdict *verdicts,
                                                  double *rates, int *sweeps);

/* For each point, the matrix of a step with `sweeps` sweeps, or that of one sweep, G. `system` may be NULL. A
 * grid needs a wavenumber, and a stack a state. `rows` receives the rows of each matrix, so call first with a
 * count of 0. The results are complex, with their two parts side by side, stored row by row, and NaN where
 * undefined.
 *
 * A step takes y(0) to y(dt), so for scalar rates it is one number. With the guess previous it acts on y and
 * then each substep's reaction integral. G acts on the errors at the ends of the substeps, and for a forcing
 * sweep then on those of the integrals. Each of these is a block of all the variables. */
STABMAP_API stabmap_status stabmap_factor(const stabmap_scheme *scheme, const stabmap_system *system,
                                          int sweeps, const stabmap_column *columns, int column_count,
                                          size_t count, int *rows, double *results);
STABMAP_API stabmap_status stabmap_sweep_matrix(const stabmap_scheme *scheme, const stabmap_system *system,
                                                const stabmap_column *columns, int column_count, size_t count,
                                                int *rows, double *results);

/* A window: two parameters as the axes x and y, and one value of each of the others. */
typedef struct stabmap_window stabmap_window;

/* It copies the first value of each column. `system` may be NULL, and must otherwise outlive the window. */
STABMAP_API stabmap_status stabmap_window_new(const stabmap_system *system, const stabmap_column *columns,
                                              int column_count, stabmap_window **window);
STABMAP_API void stabmap_window_free(stabmap_window *window);

/* `axis` is 'x' or 'y', and `scale` is "linear", "log" or "symlog". That is linear within `linthresh` of 0,
 * and a linthresh of 0 stands for the command's default. */
STABMAP_API stabmap_status stabmap_window_set_axis(stabmap_window *window, char axis,
                                                   stabmap_parameter parameter, double lo, double hi,
                                                   const char *scale, double linthresh);

/* Writes `count` values that are evenly spread along that axis, from end to end. */
STABMAP_API stabmap_status stabmap_window_spread(const stabmap_window *window, char axis, int count,
                                                 double *values);

/* The curves on which the size of a quantity equals `level`, as the array "vertices", with a row (x, y) for
 * each. A row of NaN ends each curve. */
STABMAP_API stabmap_status stabmap_boundary(const stabmap_scheme *scheme, const stabmap_window *window,
                                            stabmap_quantity quantity, int sweeps, double level,
                                            stabmap_result **result);

/* The result of `stabmap check` on nx by ny cells, where 0 stands for the command's default. The quantity is
 * STABMAP_RHO, which is set against the verdict, or STABMAP_AMPLIFICATION. `max_sweeps` is as in
 * stabmap_observe_all, and a negative band stands for the default. */
STABMAP_API stabmap_status stabmap_check(const stabmap_scheme *scheme, const stabmap_window *window,
                                         stabmap_quantity quantity, int sweeps, int nx, int ny,
                                         int max_sweeps, double band, stabmap_result **result);

/* A set of rates: every combination of its lists' entries, with every point of its ranges. A parameter is
 * given at most once, and is otherwise 0; dt is not a rate. Only reading a set is safe from several threads.
 */
typedef struct stabmap_rates stabmap_rates;

STABMAP_API stabmap_status stabmap_rates_new(stabmap_rates **rates);
STABMAP_API void stabmap_rates_free(stabmap_rates *rates);
STABMAP_API stabmap_status stabmap_rates_add_range(stabmap_rates *rates, stabmap_parameter parameter,
                                                   double lo, double hi);

/* Copies a list of `count` entries, such as one operator's eigenvalues. A set holds up to four lists. */
STABMAP_API stabmap_status stabmap_rates_add_list(stabmap_rates *rates, const stabmap_column *columns,
                                                  int column_count, size_t count);

/* Takes the rates with every state and wave of a system, which must outlive their use. */
STABMAP_API stabmap_status stabmap_rates_set_system(stabmap_rates *rates, const stabmap_system *system);

/* Keeps to one state of that system, counted from 0. */
STABMAP_API stabmap_status stabmap_rates_set_state(stabmap_rates *rates, int state);

/* What stabmap_largest_step has to add to its answer, as bits. Later releases may add more. */
enum {
    STABMAP_CUT_SHORT =
        1, /* overflow or rounding ended the search at `searched_to`; a limit may lie beyond */
    STABMAP_MARGIN_LIMITED = 2,    /* somewhat smaller steps grow too, by less than the margin */
    STABMAP_UNCONFIRMED = 4,       /* really iterating on either side of the limit did not bear it out */
    STABMAP_ROUNDING_HIDES = 8,    /* at some smaller steps, rounding error could hide a failure */
    STABMAP_TRANSIENT_LIMITED = 16 /* a system's transient growth passes 100 there */
};

/* stabmap_max_dt over a set of rates. At STABMAP_FIXED_POINT, `bound` is the target for rho. With a number of
 * sweeps it is a margin, such as 1e-6: no step amplifies by more than (1 + margin) max(1, the exact factor).
 * `searched_to` and `remarks` may be NULL. */
STABMAP_API stabmap_status stabmap_largest_step(const stabmap_scheme *scheme, const stabmap_rates *rates,
                                                int sweeps, double bound, double *max_dt, double *searched_to,
                                                int *remarks);

/* The same, and where the limit is: `point` receives the first `count` of the parameters, in their order.
 * Each is NaN if it does not apply, or there is no limit. */
STABMAP_API stabmap_status stabmap_limiting_point(const stabmap_scheme *scheme, const stabmap_rates *rates,
                                                  int sweeps, double bound, double *max_dt,
                                                  double *searched_to, int *remarks, double *point,
                                                  int count);

/* The largest step, the practical limit, and what sets each. The arguments are those of stabmap_largest_step.
 * Stay under the largest step to be safe, and expect a run to break near the practical limit. That exists
 * only on a grid, with a number of sweeps. It allows every wave of a state the exact growth of that state's
 * fastest wave, and a margin of at least 0.01. The result is that of `stabmap max-dt`, with the variables
 * counted from 0. */
STABMAP_API stabmap_status stabmap_limits(const stabmap_scheme *scheme, const stabmap_rates *rates,
                                          int sweeps, double bound, stabmap_result **result);

/* Searches for T^d and T^r that suit the rates at this dt, keeping all else of `from`, a misdcq or amisdcq
 * scheme. At STABMAP_FIXED_POINT it minimises the worst rho. With a number of sweeps it minimises the worst
 * contraction, subject to rho < 1 and to stabmap_largest_step reaching dt with that `margin`; the status is
 * STABMAP_NOT_FOUND if no scheme met these. `worst`, unless NULL, receives three values over all the rates:
 * rho, the contraction, and the amplification over max(1, the exact one); the last two are NaN without
 * sweeps. */
STABMAP_API stabmap_status stabmap_design(const stabmap_scheme *from, const stabmap_rates *rates, double dt,
                                          int sweeps, double margin, int diagonal, stabmap_scheme **scheme,
                                          double *worst);

#ifdef __cplusplus
}
#endif

#endif
