#include "problem/ode.h"

#include "problem/reactor.h"
#include "problem/sweep.h"
#include "scheme/poles.h"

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
    MOST_COPIES = 256,
    RESCALE_EVERY = 8 /* sweeps; a run that lasts until RECENTRE_AT changes its size but slowly */
};

/* Up to MOST_COPIES copies of the equation, each with its own parameters, as one system. */
struct system {
    struct operators operators;
    struct reactor reactor;
    struct stepper stepper;
    double rate[REACTION][MOST_COPIES]; /* A and D, with the sign that multiplies y */
    struct reaction sourceless;         /* the law once a linear run has been recentred */
    double scale[MOST_COPIES];          /* by which each state has been divided since then */
    double rounding[MOST_COPIES];       /* see rounding_noise */
    int copy[MOST_COPIES];              /* that each site holds, once finished ones have left */
    Pool *pool;
};

static void apply(struct operators *self, enum part part, double tau, const double *y, double *out)
{
    const struct system *system = (const struct system *)self;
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
    struct system *system = (struct system *)self;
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

static void integrate(struct operators *self, double tau, double h, const double *forcing, int terms,
                      double *u)
{
    reactor_integrate(&((struct system *)self)->reactor, tau, h, forcing, terms, u);
}

static bool on_pole(const struct ode *ode, const struct system *system, int sweeps, int i)
{
    const stabmap_scheme *scheme = system->stepper.scheme;
    const double d = system->rate[DIFFUSION][i],
                 r = system->reactor.sites.rate[i] * ode_frozen_factor(ode, PARAM_R);
    return scheme_has_pole_in(scheme, sweeps, DIFFUSION, d, d) ||
           (reaction_is_linear(system->reactor.sites.law) &&
            scheme_has_pole_in(scheme, sweeps, REACTION, r, r));
}

static void system_init(Pool *pool, struct system *system, const struct ode *ode, const struct method *method,
                        bool quick, const struct cells *cells, int first, int size)
{
    system->operators = (struct operators){size, apply, solve, integrate};
    system->pool = pool;
    reactor_init(pool, &system->reactor, &equation_reactions[ode->equation], method->kernels, quick, size);
    stepper_init(pool, &system->stepper, method->scheme, &system->operators);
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
        if (on_pole(ode, system, method->sweeps, i))
            system->reactor.fault[i] = FAULT_POLE;
    }
}

static void judge_sites(const struct system *system, struct judge *judges)
{
    const struct stepper *stepper = &system->stepper;
    const bool recentred = system->reactor.sites.law == &system->sourceless;
    const double inner = reactor_noise(&system->reactor, stepper->scheme),
                 share = 1.0 / stepper->scheme->rule.substeps;
    double size[MOST_COPIES], fingerprint[MOST_COPIES];
    stepper_sizes(stepper, size);
    stepper_fingerprints(stepper, fingerprint);
    for (int i = 0; i < system->operators.size; i++) {
        struct judge *judge = &judges[system->copy[i]];
        const enum fault fault = system->reactor.fault[i];
        const double noise =
            judge->linear && !judge->settling ? 0 : (1 + share * size[i]) * (inner + system->rounding[i]);
        if (fault)
            judge_stop(judge, fault == FAULT_OVERFLOW && judge->result.sweeps ? STABMAP_DIVERGES
                                                                              : verdict_of_fault(fault));
        else
            judge_sweep(judge, recentred ? system->scale[i] * size[i] : stepper->change[i],
                        1 + fabs(stepper->y[0][i]), noise, fingerprint[i]);
    }
}

/* Takes `origin` from each state, drops the equation's sources, and scales what is left to size 1, where the
 * inner tolerances suit it. */
static void recentre(struct system *system, const double *origin)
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
static void retire(struct system *system, int i)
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
static void iterate(struct system *system, const struct method *method, bool settling, struct judge *judges)
{
    const int copies = system->operators.size;
    const bool linear = reaction_is_linear(system->reactor.sites.law), recentres = linear && !settling;
    double *before = recentres ? POOL_NEW(system->pool, double, (size_t)copies *MAX_STATE) : NULL;
    for (int i = 0; i < copies; i++)
        judge_start(&judges[i], method, linear, settling);
    for (int sweep = 1;; sweep++) {
        if (recentres && sweep == RECENTRE_AT)
            for (int i = 0; i < system->operators.size; i++)
                stepper_get(&system->stepper, i, before + system->copy[i] * MAX_STATE);
        stepper_sweep(&system->stepper);
        judge_sites(system, judges);
        for (int i = system->operators.size - 1; i >= 0; i--) {
            const struct judge *judge = &judges[system->copy[i]];
            if (judge->done && system->operators.size == 1)
                return;
            if (judge->done)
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
    /* CVODE's steps would couple the copies. */
    const int most = quick || !scheme_is_forcing(method->scheme) ? MOST_COPIES : 1;
    double y0[MOST_COPIES];
    for (int i = 0; i < MOST_COPIES; i++)
        y0[i] = ode->y0;
    for (int first = 0; first < cells->count; first += most) {
        const int size = cells->count - first < most ? cells->count - first : most;
        g_autoptr(Pool) pool = pool_new();
        struct system system;
        struct judge *judges = POOL_NEW(pool, struct judge, size);
        system_init(pool, &system, ode, method, quick, cells, first, size);
        stepper_guess(&system.stepper, y0, perturbation_of(ode), false);
        iterate(&system, method, false, judges);
        for (int i = 0; i < size; i++)
            out[first + i] = judges[i].result;
    }
}

/* Sweeps from y, with a perturbed guess or not, to the fixed point. */
static struct judge settle(struct system *system, const struct method *method, double y, double perturbation)
{
    struct judge judge;
    stepper_guess(&system->stepper, &y, perturbation, false);
    iterate(system, method, true, &judge);
    return judge;
}

/* By which the end of the step magnifies an error at the nodes. */
static double end_gain(const struct system *system)
{
    const struct sites *sites = &system->reactor.sites;
    const double y = system->stepper.y[system->stepper.scheme->rule.substeps][0];
    const double rates = fabs(system->rate[ADVECTION][0]) + fabs(system->rate[DIFFUSION][0]) +
                         fabs(sites->rate[0]) * (1 + fabs(reaction_slope(sites->law, 1, y)));
    return system->stepper.scheme->end == END_QUADRATURE ? 1 + rates : 1;
}

/* `*gain` is 0 until a step has been tried from a second guess. The later ones contract much as that one did.
 */
static struct ending step_to_fixed_point(struct system *system, const struct method *method, double *gain,
                                         struct advance *advance)
{
    const double start = advance->y;
    const struct judge judge = settle(system, method, start, 0);
    double gap = 0;
    advance->y = *stepper_end(&system->stepper);
    if (judge.result.verdict != STABMAP_CONVERGES)
        return stopped_by(judge.result.verdict);
    if (*gain == 0) {
        const struct judge other = settle(system, method, start, PERTURBATION * (1 + fabs(start)));
        if (other.result.verdict != STABMAP_CONVERGES)
            return stopped_by(other.result.verdict);
        gap = fabs(*stepper_end(&system->stepper) - advance->y);
        *gain = judge_gain(&other);
    }
    const double inner = system->reactor.cvode ? CVODE_TOLERANCE : DBL_EPSILON / 4;
    const double error =
        gap + *gain * (judge_residue(&judge) + inner * (fabs(start) + fabs(advance->y))) * end_gain(system);
    advance->error += error;
    return error <= UNSETTLED * (1 + fabs(advance->y)) ? FINISHED : stopped_by(STABMAP_UNDECIDED);
}

static struct ending step_by_sweeps(struct system *system, int sweeps, bool first, struct advance *advance)
{
    stepper_step(&system->stepper, &advance->y, sweeps, !first);
    const double end = *stepper_end(&system->stepper);
    advance->error += (system->reactor.cvode ? CVODE_TOLERANCE : DBL_EPSILON) *
                      (fabs(advance->y) + fabs(end)) * end_gain(system);
    advance->y = end;
    if (system->reactor.fault[0])
        return stopped_by(verdict_of_fault(system->reactor.fault[0]));
    return isfinite(end) ? FINISHED : stopped_by(STABMAP_OVERFLOW);
}

struct advance ode_advance(const struct ode *ode, const struct method *method, const struct point *point,
                           double t0, int steps)
{
    const struct cells cells = cells_around(point, 1);
    g_autoptr(Pool) pool = pool_new();
    struct system system;
    system_init(pool, &system, ode, method, false, &cells, 0, 1);
    struct advance advance = {FINISHED, ode->y0, 0};
    double gain = 0;
    for (int n = 0; n < steps && !advance.ending.stopped; n++) {
        system.reactor.sites.time = t0 + n * point->of[PARAM_DT];
        advance.ending = method->sweeps == STABMAP_FIXED_POINT
                             ? step_to_fixed_point(&system, method, &gain, &advance)
                             : step_by_sweeps(&system, method->sweeps, n == 0, &advance);
    }
    return advance.ending.stopped ? (struct advance){advance.ending, NAN, NAN} : advance;
}
