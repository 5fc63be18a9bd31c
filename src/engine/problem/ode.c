#include "engine/problem/ode.h"

#include "engine/problem/reactor.h"
#include "numerics/scheme/poles.h"
#include "numerics/stepper/stepper.h"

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
    if (rate == PARAM_R || rate == PARAM_R_IM)
        return reaction_slope(law, 1, ode->y0);
    return rate != PARAM_DT && tracks(law) ? -1 : 1;
}

enum {
    MAX_COPIES = 256,
    RESCALE_EVERY = 8 /* sweeps; a run that lasts until RECENTRE_AT changes its size but slowly */
};

/* Up to MAX_COPIES copies of the equation, each with its own parameters, as one system. */
struct copies {
    struct operators operators;
    struct reactor reactor;
    struct stepper stepper;
    double rate[REACTION][MAX_COPIES]; /* A and D, with the sign that multiplies y */
    struct reaction sourceless;        /* the law once a linear run has been recentred */
    double scale[MAX_COPIES];          /* by which each state has been divided since then */
    double rounding[MAX_COPIES];       /* see rounding_noise */
    int copy[MAX_COPIES];              /* that each site holds, once finished ones have left */
    Pool *pool;
};

static void apply(struct operators *self, enum part part, double tau, const double *y, double *out)
{
    const struct copies *system = (const struct copies *)self;
    const struct reactor *reactor = &system->reactor;
    if (part == REACTION) {
        reactor_apply(reactor, tau, y, out);
        return;
    }
    const double *rate = system->rate[part], *dt = reactor->sites.dt;
    struct phase phase = {0};
    for (int first = 0; first < self->size; first = phase.end) {
        phase_update(&phase, &reactor->sites, tau, first);
        const double source = part == ADVECTION ? phase.sine : 0;
        for (int i = first; i < phase.end; i++)
            out[i] = rate[i] * (y[i] - phase.cosine) - dt[i] * source;
    }
}

static void solve(struct operators *self, enum part part, double tau, double h, const double *rhs, double *y)
{
    struct copies *system = (struct copies *)self;
    if (part == REACTION) {
        reactor_solve(&system->reactor, tau, h, rhs, y);
        return;
    }
    struct phase phase = {0};
    for (int first = 0; first < self->size; first = phase.end) {
        phase_update(&phase, &system->reactor.sites, tau, first);
        for (int i = first; i < phase.end; i++) {
            const double k = h * system->rate[DIFFUSION][i];
            y[i] = (rhs[i] - k * phase.cosine) / (1 - k);
        }
    }
}

/* Diffusion is linear, so dividing by 1 - h_d D leaves a solve of the reaction alone. */
static void solve_coupled(struct operators *self, double tau, double h_d, double h_r, const double *rhs,
                          double *y)
{
    struct copies *system = (struct copies *)self;
    const struct sites *sites = &system->reactor.sites;
    for (int i = 0; i < self->size; i++) {
        struct phase phase = {0};
        phase_update(&phase, sites, tau, i);
        const double k = h_d * system->rate[DIFFUSION][i];
        if (!system->reactor.fault[i] &&
            !reaction_solve(sites->law, phase.cosine, h_r * sites->rate[i] / (1 - k),
                            (rhs[i] - k * phase.cosine) / (1 - k), &y[i]))
            system->reactor.fault[i] = FAULT_NO_SOLUTION;
    }
}

static void integrate(struct operators *self, double tau, double h, const double *forcing, int terms,
                      double *u)
{
    reactor_integrate(&((struct copies *)self)->reactor, tau, h, forcing, terms, u);
}

static bool on_pole(const struct ode *ode, const struct copies *system, const struct solves *solves, int i)
{
    const double d = system->rate[DIFFUSION][i],
                 r = reaction_is_linear(system->reactor.sites.law)
                         ? system->reactor.sites.rate[i] * ode_frozen_factor(ode, PARAM_R)
                         : NAN;
    return solves_have_pole_in(solves, d, d, r, r);
}

static void system_init(Pool *pool, struct copies *system, const struct ode *ode, const struct method *method,
                        bool quick, const struct cells *cells, int first, int size)
{
    system->operators = (struct operators){
        .size = size, .apply = apply, .solve = solve, .integrate = integrate, .solve_coupled = solve_coupled};
    system->pool = pool;
    reactor_init(pool, &system->reactor, &equation_reactions[ode->equation], method->kernels, quick, size);
    stepper_init(&system->stepper, method->scheme, &system->operators,
                 POOL_NEW(pool, double, stepper_memory(method->scheme, size)));
    struct solves solves;
    method_solves(method, &solves);
    for (int i = 0; i < size; i++) {
        const double dt = system->reactor.sites.dt[i] = cell_value(cells, PARAM_DT, first + i);
        system->rate[ADVECTION][i] =
            dt * cell_value(cells, PARAM_A, first + i) * ode_frozen_factor(ode, PARAM_A);
        system->rate[DIFFUSION][i] =
            dt * cell_value(cells, PARAM_D, first + i) * ode_frozen_factor(ode, PARAM_D);
        const double diffusion = fabs(system->rate[DIFFUSION][i]);
        system->rounding[i] =
            rounding_noise(method->scheme, fabs(system->rate[ADVECTION][i]) / (1 + diffusion), diffusion);
        system->reactor.sites.steps_differ |= dt != system->reactor.sites.dt[0];
        system->scale[i] = 1;
        system->copy[i] = i;
        system->reactor.sites.rate[i] = dt * cell_value(cells, PARAM_R, first + i);
        if (on_pole(ode, system, &solves, i))
            system->reactor.fault[i] = FAULT_POLE;
    }
}

static void monitor_sites(const struct copies *system, struct convergence_monitor *monitors)
{
    const struct stepper *stepper = &system->stepper;
    const bool recentred = system->reactor.sites.law == &system->sourceless;
    const double inner = reactor_noise(&system->reactor, stepper->scheme),
                 share = 1.0 / stepper->scheme->rule.substeps;
    double size[MAX_COPIES], fingerprint[MAX_COPIES];
    stepper_sizes(stepper, size);
    stepper_fingerprints(stepper, fingerprint);
    for (int i = 0; i < system->operators.size; i++) {
        struct convergence_monitor *monitor = &monitors[system->copy[i]];
        const enum fault fault = system->reactor.fault[i];
        const double noise =
            monitor->linear && !monitor->settling ? 0 : (1 + share * size[i]) * (inner + system->rounding[i]);
        if (fault)
            monitor_stop(monitor, fault == FAULT_OVERFLOW && monitor->result.sweeps
                                      ? STABMAP_DIVERGES
                                      : verdict_of_fault(fault));
        else
            monitor_sweep(monitor, recentred ? system->scale[i] * size[i] : stepper->change[i],
                          1 + fabs(stepper->y[0][i]), noise, fingerprint[i]);
    }
}

/* Takes `origin` from each state, drops the equation's sources, and scales what is left to size 1, where the
 * inner tolerances suit it. */
static void recentre(struct copies *system, const double *origin)
{
    const int entries = scheme_state_size(system->stepper.scheme);
    for (int i = 0; i < system->operators.size; i++) {
        double state[MAX_STATE], size = DBL_MIN;
        stepper_get(&system->stepper, i, state);
        for (int k = 0; k < entries; k++) {
            state[k] -= origin ? origin[system->copy[i] * MAX_STATE + k] : 0;
            size += fabs(state[k]);
        }
        for (int k = 0; k < entries; k++)
            state[k] /= size;
        system->scale[i] *= size;
        stepper_set(&system->stepper, i, 0, state);
    }
    system->sourceless = (struct reaction){.c[1] = system->reactor.sites.law->c[1]};
    system->reactor.sites.law = &system->sourceless;
    stepper_refresh(&system->stepper);
}

/* The last site takes its place. */
static void retire(struct copies *system, int i)
{
    struct reactor *reactor = &system->reactor;
    const int last = reactor->sites.size = --system->operators.size;
    stepper_move(&system->stepper, last, i);
    reactor->sites.rate[i] = reactor->sites.rate[last];
    reactor->sites.dt[i] = reactor->sites.dt[last];
    reactor->fault[i] = reactor->fault[last];
    system->rate[ADVECTION][i] = system->rate[ADVECTION][last];
    system->rate[DIFFUSION][i] = system->rate[DIFFUSION][last];
    system->scale[i] = system->scale[last];
    system->rounding[i] = system->rounding[last];
    system->copy[i] = system->copy[last];
}

/* Sweeps until every copy has its verdict. All but the last to finish leave the system. */
static void iterate(struct copies *system, const struct method *method, bool settling,
                    struct convergence_monitor *monitors)
{
    const int copies = system->operators.size;
    const bool linear = reaction_is_linear(system->reactor.sites.law), recentres = linear && !settling;
    double *before = recentres ? POOL_NEW(system->pool, double, (size_t)copies *MAX_STATE) : NULL;
    for (int i = 0; i < copies; i++)
        monitor_start(&monitors[i], method->scheme, method->budget, linear, settling);
    for (int sweep = 1;; sweep++) {
        if (recentres && sweep == RECENTRE_AT)
            for (int i = 0; i < system->operators.size; i++)
                stepper_get(&system->stepper, i, before + system->copy[i] * MAX_STATE);
        stepper_sweep(&system->stepper);
        monitor_sites(system, monitors);
        for (int i = system->operators.size - 1; i >= 0; i--) {
            const struct convergence_monitor *monitor = &monitors[system->copy[i]];
            if (monitor->done && system->operators.size == 1)
                return;
            if (monitor->done)
                retire(system, i);
        }
        if (recentres && sweep >= RECENTRE_AT && sweep % RESCALE_EVERY == 0)
            recentre(system, sweep == RECENTRE_AT ? before : NULL);
    }
}

static double perturbation_of(const struct ode *ode)
{
    return (reaction_is_linear(&equation_reactions[ode->equation]) ? 1 : PERTURBATION) * (1 + fabs(ode->y0)) /
           2;
}

void ode_observe(const struct ode *ode, const struct method *method, bool quick, const struct cells *cells,
                 struct observation *out)
{
    double y0[MAX_COPIES];
    for (int i = 0; i < MAX_COPIES; i++)
        y0[i] = ode->y0;
    for (int first = 0; first < cells->count; first += MAX_COPIES) {
        const int size = MIN(cells->count - first, MAX_COPIES);
        g_autoptr(Pool) pool = pool_new();
        struct copies system;
        struct convergence_monitor *monitors = POOL_NEW(pool, struct convergence_monitor, size);
        system_init(pool, &system, ode, method, quick, cells, first, size);
        stepper_guess(&system.stepper, y0, perturbation_of(ode), false);
        iterate(&system, method, false, monitors);
        for (int i = 0; i < size; i++)
            out[first + i] = monitors[i].result;
    }
}

static struct copies *system_of(const struct driver *driver)
{
    return (struct copies *)driver->stepper->problem;
}

static struct convergence_monitor settle(struct driver *driver, const struct method *method, const double *y0,
                                         bool perturbed)
{
    struct convergence_monitor monitor;
    stepper_guess(driver->stepper, y0, perturbed ? PERTURBATION * (1 + fabs(*y0)) : 0, false);
    iterate(system_of(driver), method, true, &monitor);
    return monitor;
}

static struct ending check(const struct driver *driver, const double *end)
{
    const enum fault fault = system_of(driver)->reactor.fault[0];
    if (fault)
        return stopped_by(verdict_of_fault(fault));
    return isfinite(*end) ? FINISHED : stopped_by(STABMAP_OVERFLOW);
}

static struct step_noise noise_of(const struct driver *driver, const double *y0, const double *end)
{
    const struct copies *system = system_of(driver);
    const struct sites *sites = &system->reactor.sites;
    const double rates = fabs(system->rate[ADVECTION][0]) + fabs(system->rate[DIFFUSION][0]) +
                         fabs(sites->rate[0]) * (1 + fabs(reaction_slope(sites->law, 1, *end)));
    const double inner = system->reactor.used_radau ? RADAU_TOLERANCE : DBL_EPSILON / 4;
    return (struct step_noise){.size = 1 + fabs(*end),
                               .rounding = inner * (fabs(*y0) + fabs(*end)),
                               .end_gain = system->stepper.scheme->end == END_QUADRATURE ? 1 + rates : 1};
}

struct advance ode_advance(const struct ode *ode, const struct method *method, const struct point *point,
                           double t0, int steps)
{
    const struct cells cells = cells_around(point, 1);
    g_autoptr(Pool) pool = pool_new();
    struct copies system;
    double spare = 0;
    system_init(pool, &system, ode, method, false, &cells, 0, 1);
    struct driver driver = {
        .settle = settle, .check = check, .noise = noise_of, .stepper = &system.stepper, .spare = &spare};
    struct advance advance = {.ending = FINISHED, .y = ode->y0, .error = 0};
    for (int n = 0; n < steps && !advance.ending.stopped; n++) {
        const double start = advance.y;
        system.reactor.sites.time = t0 + n * point->of[PARAM_DT];
        advance.ending = driver_step(&driver, method, n > 0, &advance.y);
        if (driver.gain == 0) { /* no iteration was watched, so the driver has counted no error */
            const struct step_noise noise = noise_of(&driver, &start, &advance.y);
            advance.error += (system.reactor.used_radau ? 1 : 4) * noise.rounding * noise.end_gain;
        }
    }
    advance.error += driver.error;
    return advance.ending.stopped ? (struct advance){.ending = advance.ending, .y = NAN, .error = NAN}
                                  : advance;
}
