/* The scalar ODEs of docs/problems.md. Advection is real here. */
#pragma once

#include "engine/problem/driver.h"
#include "numerics/reaction/reaction.h"

enum equation {
    EQUATION_LINEAR,
    EQUATION_BISTABLE,
    EQUATION_TRACKING,
    EQUATION_TRACKING_NONLINEAR,
    EQUATION_RELAXATION,
    EQUATIONS
};

extern const char *const equation_names[];
extern const char *const equation_formulas[EQUATIONS];
extern const struct reaction equation_reactions[EQUATIONS];

struct ode {
    enum equation equation;
    double y0;
};

/* What a rate is multiplied by when its part's Jacobian is frozen at the start of the first step. */
double ode_frozen_factor(const struct ode *ode, enum parameter rate);

/* Really iterates the first step at each cell. Forcing sweeps use Radau steps, or the batched integrator if
 * `quick`. */
void ode_observe(const struct ode *ode, const struct method *method, bool quick, const struct cells *cells,
                 struct observation *out);

struct advance {
    struct ending ending;
    double y, error; /* NaN if it stopped. The error is that of rounding and unfinished iterations. */
};

/* Takes `steps` steps of method->sweeps sweeps, from y0 at time t0. */
struct advance ode_advance(const struct ode *ode, const struct method *method, const struct point *point,
                           double t0, int steps);
