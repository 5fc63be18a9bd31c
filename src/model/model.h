/* A model: what is being stepped. Each kind has one table of functions, and the searches, maps, reports and
 * figures go through that. */
#pragma once

#include "scan/evaluate.h"

/* Where along dt a point's quantities can change. */
struct time_scales {
    double fastest; /* rate; 0 if nothing changes at all */
    double
        stiff_from; /* the step past which every part is far into its stiff limit; infinite if one never is */
    double last_step;       /* that is worth trying, or that can be */
    double fastest_inexact; /* of a system: the fastest of the rates that the method does not integrate
                               exactly */
    bool cut_short;         /* at the last step, some part has not reached its stiff limit */
};

/* All are safe to call from several threads at once. */
struct model_type {
    void (*evaluate)(const struct method *method, enum quantity quantity, const struct cells *cells,
                     double *out);
    /* Really iterates. */
    void (*observe)(const struct method *method, enum detail detail, const struct cells *cells,
                    struct observation *out);
    /* Roughly, the microseconds that `evaluate` takes at such a point. Budgets follow it. */
    double (*cost)(const struct method *method, const struct point *point);
    /* Puts the state and the wavenumber at which an analytic quantity is worst in the place of THE_WORST, and
     * fills in the parameters that follow from the others. NULL if the model has none such. */
    void (*locate)(const struct method *method, enum quantity quantity, struct point *point);
    /* The rest are for searches along dt, and take no notice of the point's own. They are NULL if the model
     * has no largest step. This one gives the least step that puts an implicit solve on a pole, or infinity.
     */
    double (*first_pole)(const struct method *method, const struct point *point);
    struct time_scales (*time_scales)(const struct method *method, const struct point *point);
};

struct model {
    const struct model_type *type;
    const char *name, *formula;
    /* The parameters of a point that it has, in the order in which they claim a map's x axis. */
    int parameter_count;
    enum parameter parameters[PARAMETERS];
    /* By which each part's rate is multiplied before the scheme meets it; 0 if the part is no such rate. */
    double rate_factor[PARTS];
    bool scales_with_dt;         /* only each rate times dt matters */
    const struct system *system; /* of matrices or a grid; otherwise NULL */
    const struct ode
        *ode; /* of a frozen ODE, whose analytic quantities are only predictions; otherwise NULL */
};

/* As in JSON and CSV. */
extern const char *const parameter_names[PARAMETERS];

/* What a parameter is unless it is given. */
static inline double default_value(enum parameter parameter)
{
    return parameter == PARAM_STATE || parameter == PARAM_WAVENUMBER ? THE_WORST : parameter == PARAM_DT;
}

/* y' = (a + d + r) y */
extern const struct model scalar_model;

/* The scalar model, the default budget, the fixed point, and the kernels of kernels_choose. */
stabmap_status method_start(struct method *method, const stabmap_scheme *scheme);

static inline bool model_has(const struct model *model, enum parameter parameter)
{
    bool found = false;
    for (int k = 0; k < model->parameter_count; k++)
        found |= model->parameters[k] == parameter;
    return found;
}

static inline void evaluate(const struct method *method, enum quantity quantity, const struct cells *cells,
                            double *out)
{
    method->model->type->evaluate(method, quantity, cells, out);
}

static inline double evaluate_at(const struct method *method, enum quantity quantity,
                                 const struct point *point)
{
    const struct cells cells = cells_around(point, 1);
    double value = NAN;
    evaluate(method, quantity, &cells, &value);
    return value;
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

static inline void locate(const struct method *method, enum quantity quantity, struct point *point)
{
    if (method->model->type->locate)
        method->model->type->locate(method, quantity, point);
}

/* A rate is far into its stiff limit once it is this many times its farthest pole. */
#define STIFF 256

/* Once the slowest rate times dt is this large, every rate is in its stiff limit, and nothing changes. */
#define STIFF_LIMIT 1e12

/* A step of a system that is judged by its amplification also fails where its transient growth passes this.
 */
#define MAX_TRANSIENT_GROWTH 100.0

/* A time step within this share of a pole's is taken to be on it. */
#define POLE_WIDTH 1e-9

/* The phase Im r dt of the exponential of a scalar reaction, or 0 if the method takes none or it has died
 * away. Every quantity oscillates with this phase. */
double exponential_phase(const struct method *method, const struct point *point);

/* Whether a range of scalar rates passes through a pole at that step, which sampling could step over. A part
 * whose imaginary range is NaN is left out. */
bool box_holds_pole(const struct method *method, const struct point *lo, const struct point *hi, double dt);
