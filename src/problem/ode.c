#include "problem/ode.h"

#include "problem/judge.h"
#include "problem/reactor.h"
#include "problem/sweep.h"

const char *const equation_names[] = {"linear",     "bistable", "tracking", "tracking-nonlinear",
                                      "relaxation", NULL};

const char *const equation_formulas[EQUATIONS] = {
    "y′ = ay + dy + ry",
    "y′ = ay + dy + ry(y − 1)(y − ½)",
    "y′ = p′ + a(p − y) + d(p − y) + r(p − y), p = cos t",
    "y′ = p′ + a(p − y) + d(p − y) + ry²(p − y), p = cos t",
    "y′ = ay + dy + r(y − ½)",
};

const struct reaction equation_reactions[EQUATIONS] = {
    {{0, 1, 0, 0}, 0, 0},  {{0, 0.5, -1.5, 1}, 0, 0}, {{0, -1, 0, 0}, 1, 0},
    {{0, 0, 0, -1}, 0, 1}, {{-0.5, 1, 0, 0}, 0, 0},
};

/* Small enough to stay in the basin of the usual guess, and far above the inner tolerances. */
#define PERTURBATION 1e-3

/* The equations whose reaction tracks cos t do so in their other parts too. */
static bool tracks(const struct reaction *law)
{
    return reaction_is_timed(law);
}

double ode_frozen_factor(const struct ode *ode, enum parameter rate)
{
    const struct reaction *law = &equation_reactions[ode->equation];
    if (rate == PARAM_R)
        return reaction_slope(law, 1, ode->y0);
    return rate != PARAM_DT && tracks(law) ? -1 : 1;
}

/* Up to BATCH copies of the equation, each with its own parameters, as one system. */
struct system {
    struct operators operators;
    struct reactor reactor;
    struct stepper stepper;
    double rate[REACTION][BATCH]; /* A and D */
};

static void apply(struct operators *self, enum part part, double tau, const double *y, double *out)
{
    const struct system *system = (const struct system *)self;
    const struct reactor *reactor = &system->reactor;
    if (part == REACTION) {
        reactor_apply(reactor, tau, y, out);
        return;
    }
    struct phase phase = {0};
    for (int i = 0; i < self->size; i++) {
        phase_update(&phase, reactor, tau, i);
        out[i] = system->rate[part][i] * (tracks(reactor->law) ? phase.cosine - y[i] : y[i]);
        if (part == ADVECTION)
            out[i] -= reactor->dt[i] * phase.sine;
    }
}

static void solve(struct operators *self, enum part part, double tau, double h, const double *rhs, double *y)
{
    struct system *system = (struct system *)self;
    if (part == REACTION) {
        reactor_solve(&system->reactor, tau, h, rhs, y);
        return;
    }
    struct phase phase = {0};
    for (int i = 0; i < self->size; i++) {
        phase_update(&phase, &system->reactor, tau, i);
        const double k = h * system->rate[DIFFUSION][i];
        y[i] = tracks(system->reactor.law) ? (rhs[i] + k * phase.cosine) / (1 + k) : rhs[i] / (1 - k);
    }
}

static void integrate(struct operators *self, double tau, double h, const double *forcing, int terms,
                      double *u)
{
    reactor_integrate(&((struct system *)self)->reactor, tau, h, forcing, terms, u);
}

static bool on_pole(const struct ode *ode, const struct system *system, int i)
{
    const stabmap_scheme *scheme = system->stepper.scheme;
    const bool solves_linear_reaction = !scheme_is_forcing(scheme) && reaction_is_linear(system->reactor.law);
    const double d = system->rate[DIFFUSION][i] * ode_frozen_factor(ode, PARAM_D);
    const double r = solves_linear_reaction ? system->reactor.rate[i] * ode_frozen_factor(ode, PARAM_R) : 0;
    for (int m = 1; m <= scheme->rule.substeps; m++)
        if (is_pole(scheme->t[m][m], d) || is_pole(scheme->t[m][m], r))
            return true;
    return false;
}

static void system_init(struct system *system, const struct ode *ode, const struct method *method, bool quick,
                        const struct cells *cells, int first, int size)
{
    system->operators = (struct operators){size, apply, solve, integrate};
    reactor_init(&system->reactor, &equation_reactions[ode->equation], quick ? method->kernels : NULL, size);
    stepper_init(&system->stepper, method->scheme, &system->operators);
    for (int i = 0; i < size; i++) {
        const double dt = system->reactor.dt[i] = cell_value(cells, PARAM_DT, first + i);
        system->rate[ADVECTION][i] = dt * cell_value(cells, PARAM_A, first + i);
        system->rate[DIFFUSION][i] = dt * cell_value(cells, PARAM_D, first + i);
        system->reactor.rate[i] = dt * cell_value(cells, PARAM_R, first + i);
        if (on_pole(ode, system, i))
            system->reactor.failure[i] = STABMAP_SINGULAR;
    }
}

static void system_clear(struct system *system)
{
    stepper_clear(&system->stepper);
    reactor_clear(&system->reactor);
}

static void judge_site(struct system *system, int i, struct judge *judge)
{
    const struct stepper *stepper = &system->stepper;
    stabmap_verdict *failure = &system->reactor.failure[i];
    if (*failure) {
        judge_stop(judge, *failure == STABMAP_OVERFLOW && judge->result.sweeps ? STABMAP_DIVERGES : *failure);
        return;
    }
    const double stiffness = fabs(system->rate[ADVECTION][i]) + fabs(system->rate[DIFFUSION][i]);
    const double noise =
        reactor_noise(&system->reactor, stepper->scheme, stiffness) * (1 + fabs(stepper_end(stepper)[i]));
    judge_sweep(judge, stepper->change[i], 1 + fabs(stepper->y[0][i]), noise,
                stepper_fingerprint(stepper, i));
    if (judge->done)
        *failure = STABMAP_UNDECIDED; /* spares its inner solves from here on */
}

/* Sweeps until every site has its verdict. */
static void iterate(struct system *system, struct budget budget, struct observation *out)
{
    const int size = system->operators.size;
    struct judge judges[BATCH];
    for (int i = 0; i < size; i++)
        judge_start(&judges[i], budget, reaction_is_linear(system->reactor.law));
    for (int running = size; running > 0;) {
        stepper_sweep(&system->stepper);
        for (int i = 0; i < size; i++) {
            if (judges[i].done)
                continue;
            judge_site(system, i, &judges[i]);
            running -= judges[i].done;
            out[i] = judges[i].result;
        }
    }
}

void ode_observe(const struct ode *ode, const struct method *method, bool quick, const struct cells *cells,
                 struct observation *out)
{
    /* CVODE's steps would couple the copies. */
    const int most = quick || !scheme_is_forcing(method->scheme) ? BATCH : 1;
    double y0[BATCH];
    for (int i = 0; i < BATCH; i++)
        y0[i] = ode->y0;
    for (int first = 0; first < cells->count; first += most) {
        struct system system;
        system_init(&system, ode, method, quick, cells, first,
                    cells->count - first < most ? cells->count - first : most);
        stepper_guess(&system.stepper, y0, PERTURBATION * (1 + fabs(ode->y0)) / 2, false);
        iterate(&system, method->budget, out + first);
        system_clear(&system);
    }
}

static stabmap_verdict take_step(struct system *system, const struct method *method)
{
    stabmap_verdict *failure = system->reactor.failure;
    if (method->sweeps != STABMAP_FIXED_POINT) {
        for (int k = 0; k < method->sweeps; k++)
            stepper_sweep(&system->stepper);
        return *failure || isfinite(*stepper_end(&system->stepper)) ? *failure : STABMAP_OVERFLOW;
    }
    struct observation seen = {0};
    iterate(system, settling_budget(method->budget), &seen);
    *failure = STABMAP_CONVERGES;
    return seen.verdict;
}

stabmap_verdict ode_advance(const struct ode *ode, const struct method *method, const struct point *point,
                            int steps, double *y)
{
    const struct cells cells = cells_around(point, 1);
    struct system system;
    system_init(&system, ode, method, false, &cells, 0, 1);
    stabmap_verdict outcome = STABMAP_CONVERGES;
    *y = ode->y0;
    for (int n = 0; n < steps && !outcome; n++) {
        system.reactor.time = n * point->of[PARAM_DT];
        stepper_guess(&system.stepper, y, 0, false);
        outcome = take_step(&system, method);
        *y = outcome ? NAN : *stepper_end(&system.stepper);
    }
    system_clear(&system);
    return outcome;
}
