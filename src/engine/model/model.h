/* A model: what is being stepped. Each kind has one table of functions and a few properties. The searches,
 * studies, reports and figures go through those, and never learn which kind they hold. */
#pragma once

#include "engine/scan/evaluate.h"
#include "numerics/point/naming.h"
#include "numerics/point/wave.h"

/* Where along dt a point's quantities can change. */
struct time_scales {
    double fastest, slowest; /* rates. If nothing changes at all, the first is 0 */
    double fastest_inexact;  /* the fastest of the rates that the method does not integrate exactly */
    /* The step past which every part is far into its stiff limit; infinite if one never is. */
    double stiff_from;
    double last_step; /* that is worth trying, or that can be tried */
    bool cut_short;   /* at the last step, some part has not reached its stiff limit */
    /* The step past which rounding swamps the slow rates beside the fast ones; infinite if it never does. */
    double swamped_from;
    /* Where the method takes the reaction's exponential, every quantity oscillates with its phase. These are
     * the highest frequency, or 0, and the step by which all of that has died away. */
    double frequency, oscillates_to;
};

/* One of the numbers that say where a point lies. */
struct coordinate {
    enum parameter parameter; /* of a complex rate, its real part */
    double value[2];          /* the real part and the imaginary one */
    const char *label; /* that stands before the value in text, such as "dx = "; NULL if text omits it */
    int digits;        /* that text shows */
    bool is_place; /* it says which state, velocity or wave of the problem is meant, and not which problem */
};

struct coordinates {
    int count;
    struct coordinate at[PARAMETERS];
};

/* A number that belongs to the model itself, such as a grid's velocity. */
struct constant {
    const char *name, *symbol;
    double value;
    int digits;      /* that a figure shows */
    bool is_largest; /* of several that have this symbol */
    double least;    /* of those, if the user gave it; otherwise 0 */
};

/* A solution at some time, and how far off it may be. Of several variables, it is only their size. */
struct solution {
    double complex y;
    double uncertainty;
};

/* The error at the end of a run of steps, and what rounding and inner tolerances could make of it. */
struct run_error {
    double error, noise;
};

/* The errors that count are this far above their noise. */
#define NOISE_CLEARANCE 100

/* All are safe to call from several threads at once. */
struct model_type {
    void (*evaluate)(const struct method *method, const struct request *request, const struct cells *cells,
                     double *out);
    /* Really iterates. */
    void (*observe)(const struct method *method, enum detail detail, const struct cells *cells,
                    struct observation *out);
    /* Roughly, the microseconds that `evaluate` takes at such a point. */
    double (*cost)(const struct method *method, const struct point *point);
    /* Puts the state, the velocity and the wavenumber at which an analytic quantity is worst in the place of
     * THE_WORST, and fills in the parameters that follow from the others. NULL if the model has none such. */
    void (*locate)(const struct method *method, const struct request *request, struct point *point);
    /* Appends a point's coordinates other than its rates and dt. NULL if it has none. */
    void (*add_coordinates)(const struct model *model, const struct point *point, struct coordinates *list);
    /* The transient growth that real steps show, at a point that has been located. Only with
     * `has_transients`. */
    double (*observed_transient)(const struct method *method, const struct point *point,
                                 double excused_growth);
    /* How much of the mode with the largest eigenvalue each variable carries, at a point that has been
     * located. The shares add up to 1. False if they cannot be found. NULL for scalar rates. */
    bool (*share_mode)(const struct method *method, const struct request *request, const struct point *point,
                       double *shares);
    /* The quantity at the point's velocity, with neither diffusion nor reaction. Only with waves. */
    double (*advection_alone)(const struct method *method, const struct request *request,
                              const struct point *point);
    /* For each cell, row by row: G if the quantity is rho, and otherwise the matrix of a step. Each has
     * matrix_rows rows, and is NaN on a pole. The cells leave nothing open. NULL with `is_prediction`. */
    void (*matrices)(const struct method *method, enum quantity quantity, const struct cells *cells,
                     double complex *out);
    /* y(dt) after one real step from y0. Only with `is_prediction`, where no factor says what a step does. */
    struct solution (*take_step)(const struct method *method, const struct point *point);

    /* The rest take no notice of the point's own dt. This one gives the exact solution at t_end, or is false
     * if there is none, as when it blows up. */
    bool (*solve_exactly)(const struct method *method, const struct point *point, double t_end,
                          struct solution *exact);
    struct run_error (*run)(const struct method *method, const struct point *point, double t_end, int steps,
                            const struct solution *exact);
    struct time_scales (*time_scales)(const struct method *method, const struct point *point);
    /* The next two are NULL if the model has no largest step. The first gives the least step that puts an
     * implicit solve on a pole, or infinity. */
    double (*first_pole)(const struct method *method, const struct point *point);
    /* The rate at which the exact solution grows; on a grid, that of the point's wave, or else of the
     * longest. */
    double (*growth_rate)(const struct method *method, const struct point *point);

    /* A model with several modes or waves has these three too, for the search along dt. The point names a
     * state, and its dt is the largest that matters. The first gives how many values describe one wave at one
     * step. */
    int (*count_modes)(const struct method *method, const struct request *request);
    /* The waves to sample, by rising theta, and their count, for a point that leaves the wave open. */
    int (*lay_waves)(const struct method *method, const struct request *request, const struct point *point,
                     struct wave waves[MAX_WAVES]);
    /* Fills values[step][wave][mode], but for the waves that a step does not need. The first mode is an
     * estimate of the quantity. None of the others passes the bound unless that does, and each has a peak
     * where some mode comes near to it. */
    void (*evaluate_modes)(const struct method *method, const struct request *request,
                           const struct point *point, const double *dt, int steps, struct wave *waves,
                           int count, double *values);
};

enum {
    MAX_CONSTANTS = 2
};

struct model {
    const struct model_type *type;
    const void *data; /* which only the kind's own files read */
    const char *name, *formula;
    /* The parameters of a point that it has, in the order in which they claim a map's x axis. */
    int parameter_count;
    enum parameter parameters[PARAMETERS];
    /* By which each part's rate is multiplied before the scheme meets it; 0 if the part is no such rate. */
    double rate_factor[PARTS];
    int variables, states;
    /* A point that leaves the velocity open stands for the worst between these. They are equal unless the
     * user gave a range. */
    double least_velocity, largest_velocity;

    bool scales_with_dt; /* only each rate times dt matters */
    /* The analytic path sees y' = (a + d + r) y at the point's own rates, or at fixed multiples of them. So
     * a step multiplies by one number, and the exact one is exp((a + d + r) dt). */
    bool has_scalar_factor;
    /* Each point takes matrix algebra of its own, so points gain nothing from going together. Budgets of work
     * that is no search for a step then follow `cost`. */
    bool is_expensive;
    bool has_transients;   /* a step's powers can rise although its eigenvalues do not grow */
    bool is_prediction;    /* the analytic quantities are those of a frozen problem, not of the one stepped */
    bool runs_by_squaring; /* so that the cost of `run` hardly grows with its steps */

    /* What reports and figures say of it. */
    struct naming naming;
    const char *norm; /* in which errors are measured; NULL if y is one number, which starts at y0 */
    double y0;
    int constant_count;
    struct constant constants[MAX_CONSTANTS];
    const char *advection, *diffusion; /* the names of its stencils; NULL where none needs to be named */
};

/* As in JSON and CSV. */
extern const char *const parameter_names[PARAMETERS];

/* What a parameter is unless it is given. */
static inline double default_value(enum parameter parameter)
{
    if (parameter == PARAM_STATE || parameter == PARAM_WAVENUMBER || parameter == PARAM_VELOCITY)
        return THE_WORST;
    return parameter == PARAM_DT;
}

static inline bool model_has(const struct model *model, enum parameter parameter)
{
    bool found = false;
    for (int k = 0; k < model->parameter_count; k++)
        found |= model->parameters[k] == parameter;
    return found;
}

/* Whether the point stands for the worst of several states, waves or velocities. */
static inline bool is_worst_over(const struct model *model, const struct point *point,
                                 enum parameter parameter)
{
    if (point->of[parameter] != THE_WORST)
        return false;
    if (parameter == PARAM_VELOCITY)
        return model->least_velocity < model->largest_velocity;
    return parameter == PARAM_STATE ? model->states > 1 : model_has(model, parameter);
}

/* Those, in words, such as "the states and the wavenumber". NULL if there are none. */
const char *worst_over_what(const struct model *model, const struct point *point);

/* Whether a step at that point multiplies y by one complex number. */
static inline bool has_one_factor(const struct method *method, const struct point *point)
{
    const struct model *model = method->model;
    return model->variables == 1 && !model->is_prediction && !is_multistep(method) &&
           !worst_over_what(model, point);
}

/* Refuses a quantity that the method does not have at such a point. */
stabmap_status check_quantity(const struct method *method, enum quantity quantity, const struct point *point);

/* Of G if the quantity is rho, and otherwise of a step's matrix. */
static inline int matrix_rows(const struct method *method, enum quantity quantity)
{
    const int step_blocks = is_multistep(method) ? 1 + method->scheme->rule.substeps : 1;
    return method->model->variables *
           (quantity == QUANTITY_RHO ? scheme_state_size(method->scheme) : step_blocks);
}

enum {
    VELOCITY_SAMPLES = 17 /* of a range, evenly spaced */
};

/* How many velocities to sample at the point, and the kth of them. */
static inline int count_velocities(const struct model *model, const struct point *point)
{
    return is_worst_over(model, point, PARAM_VELOCITY) ? VELOCITY_SAMPLES : 1;
}

static inline double sampled_velocity(const struct model *model, const struct point *point, int k)
{
    const double lo = model->least_velocity, hi = model->largest_velocity;
    return is_worst_over(model, point, PARAM_VELOCITY) ? lo + (hi - lo) * k / (VELOCITY_SAMPLES - 1)
                                                       : point->of[PARAM_VELOCITY];
}

/* dt, the rates that the model has, and then its own. */
struct coordinates coordinates_of(const struct model *model, const struct point *point);

static inline void evaluate_request(const struct method *method, const struct request *request,
                                    const struct cells *cells, double *out)
{
    method->model->type->evaluate(method, request, cells, out);
}

static inline void evaluate(const struct method *method, enum quantity quantity, const struct cells *cells,
                            double *out)
{
    evaluate_request(method, &(struct request){.quantity = quantity}, cells, out);
}

static inline double evaluate_request_at(const struct method *method, const struct request *request,
                                         const struct point *point)
{
    const struct cells cells = cells_around(point, 1);
    double value = NAN;
    evaluate_request(method, request, &cells, &value);
    return value;
}

static inline double evaluate_at(const struct method *method, enum quantity quantity,
                                 const struct point *point)
{
    return evaluate_request_at(method, &(struct request){.quantity = quantity}, point);
}

static inline void observe(const struct method *method, enum detail detail, const struct cells *cells,
                           struct observation *out)
{
    method->model->type->observe(method, detail, cells, out);
}

static inline double point_cost(const struct method *method, const struct point *point)
{
    return method->model->type->cost(method, point);
}

static inline void locate(const struct method *method, const struct request *request, struct point *point)
{
    if (method->model->type->locate)
        method->model->type->locate(method, request, point);
}

/* A rate is far into its stiff limit once it is this many times its farthest pole. */
#define STIFF 256

/* Once the slowest rate times dt is this large, every rate is in its stiff limit, and nothing changes. */
#define STIFF_LIMIT 1e12

/* A step that is judged by its amplification also fails where its transient growth passes this.
 */
#define MAX_TRANSIENT_GROWTH 100.0

/* A time step within this share of a pole's is taken to be on it. */
#define POLE_WIDTH 1e-9

/* Below this Re r dt, e^(h r dt) is under 0.001 even on a substep h of a sixth. */
#define DIED_AWAY (-40)

/* The phase Im r dt of the exponential of a scalar reaction, or 0 if the method takes none or it has died
 * away. Every quantity oscillates with this phase. */
double exponential_phase(const struct method *method, const struct point *point);

/* Whether a range of scalar rates passes through a pole at that step, which sampling could step over. A part
 * whose imaginary range is NaN is left out. */
bool box_holds_pole(const struct method *method, const struct point *lo, const struct point *hi, double dt);
