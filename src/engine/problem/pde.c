#include "engine/problem/pde.h"

#include <glib.h>
#include <lapacke.h>
#include <string.h>

#include "engine/problem/ode.h"
#include "engine/problem/reactor.h"
#include "numerics/stepper/stepper.h"

/* A smooth profile barely excites the finest modes. This does, well above the inner tolerances. */
#define PERTURBATION 1e-7

#define LEFT_VALUE 1.0

/* The reaction caps the growth of the change. Past this change the front is in ruins, and any later rest
 * would be spurious. So the run diverges there if the change has grown by QUICK_GROWTH, which is more than a
 * convergent run's passing growth; or, after PATIENCE sweeps without a new least change, by SLOW_GROWTH. */
#define RUINED 0.1
#define QUICK_GROWTH 1e4
#define SLOW_GROWTH 3
#define PATIENCE 32

/* Up to this r dt, Taylor series are quicker than Radau steps, and more accurate. */
#define MILD 100

/* Newton's method converges quadratically, so a correction this small leaves only rounding. */
#define NEWTON_TOLERANCE 1e-9
#define MAX_NEWTON_STEPS 50

/* The front is exact if its tails miss the boundary values by less than this. */
#define TAILS 1e-6

double pde_initial(double x)
{
    return (tanh(10 - 2 * x) + 1) / 2;
}

bool pde_has_exact_front(const struct pde *pde, double t)
{
    const double at_ends = LEFT_VALUE - pde_initial(pde->a * t) + pde_initial(PDE_LENGTH + pde->a * t);
    return fabs(pde->r + 32 * pde->eps) <= 1e-12 * pde->eps && at_ends < TAILS;
}

bool pde_is_mild(const struct pde *pde)
{
    return fabs(pde->r) * pde->dt <= MILD;
}

/* The unknowns are the values at the interior points. */
struct front_system {
    struct operators operators;
    struct reactor reactor;
    struct stepper stepper;
    double advection, diffusion; /* a dt / (2 dx) and eps dt / dx^2 */
    double *diagonals;
};

static void apply(struct operators *self, enum part part, double tau, const double *y, double *out)
{
    const struct front_system *system = (const struct front_system *)self;
    if (part == REACTION) {
        reactor_apply(&system->reactor, tau, y, out);
        return;
    }
    for (int i = 0; i < self->size; i++) {
        const double left = i > 0 ? y[i - 1] : LEFT_VALUE, right = i < self->size - 1 ? y[i + 1] : 0;
        out[i] = part == ADVECTION ? system->advection * (right - left)
                                   : system->diffusion * ((left - y[i]) + (right - y[i]));
    }
}

/* One step of Newton's method for y - h_d D(y) - h_r R(y) = rhs, which solves it if h_r is 0. On a fine mesh
 * a solve loses digits, so it is always for the correction to a guess. Returns the size of that. */
static double newton_step(struct front_system *system, double h_d, double h_r, const double *rhs, double *y)
{
    const struct sites *sites = &system->reactor.sites;
    const int n = system->operators.size;
    const double k = h_d * system->diffusion;
    double *lower = system->diagonals, *middle = lower + n, *upper = middle + n, *correction = upper + n;
    apply(&system->operators, DIFFUSION, 0, y, correction);
    for (int i = 0; i < n; i++) {
        lower[i] = upper[i] = -k;
        middle[i] = 1 + 2 * k;
        correction[i] = (rhs[i] - y[i]) + h_d * correction[i];
    }
    for (int i = 0; h_r != 0 && i < n; i++) {
        middle[i] -= h_r * sites->rate[i] * reaction_slope(sites->law, 0, y[i]);
        correction[i] += h_r * sites->rate[i] * reaction_value(sites->law, 0, y[i]);
    }
    if (LAPACKE_dgtsv_work(LAPACK_COL_MAJOR, n, 1, lower, middle, upper, correction, n))
        system->reactor.fault[0] = FAULT_POLE;
    for (int i = 0; i < n; i++)
        y[i] += correction[i];
    return h_r != 0 ? largest_size(correction, n) : 0;
}

static void solve(struct operators *self, enum part part, double tau, double h, const double *rhs, double *y)
{
    struct front_system *system = (struct front_system *)self;
    if (part == REACTION)
        reactor_solve(&system->reactor, tau, h, rhs, y);
    else
        newton_step(system, h, 0, rhs, y);
}

static void solve_coupled(struct operators *self, double tau, double h_d, double h_r, const double *rhs,
                          double *y)
{
    (void)tau;
    struct front_system *system = (struct front_system *)self;
    for (int k = 0; k < MAX_NEWTON_STEPS; k++)
        if (newton_step(system, h_d, h_r, rhs, y) < NEWTON_TOLERANCE)
            return;
    system->reactor.fault[0] = FAULT_NO_SOLUTION;
}

static void integrate(struct operators *self, double tau, double h, const double *forcing, int terms,
                      double *u)
{
    reactor_integrate(&((struct front_system *)self)->reactor, tau, h, forcing, terms, u);
}

static void set_step(struct front_system *system, const struct pde *pde, double dt)
{
    const double dx = PDE_LENGTH / pde->intervals;
    system->advection = pde->a * dt / (2 * dx);
    system->diffusion = pde->eps * dt / (dx * dx);
    for (int i = 0; i < system->operators.size; i++)
        system->reactor.sites.rate[i] = pde->r * dt;
}

static void system_init(Pool *pool, struct front_system *system, const struct pde *pde,
                        const struct method *method, bool quick, double *y)
{
    const int size = pde->intervals - 1;
    system->operators = (struct operators){
        .size = size, .apply = apply, .solve = solve, .integrate = integrate, .solve_coupled = solve_coupled};
    system->diagonals = POOL_NEW(pool, double, 4 * (size_t)size);
    reactor_init(pool, &system->reactor, &equation_reactions[EQUATION_BISTABLE], method->kernels, quick,
                 size);
    stepper_init(&system->stepper, method->scheme, &system->operators,
                 POOL_NEW(pool, double, stepper_memory(method->scheme, size)));
    set_step(system, pde, pde->dt);
    y[0] = LEFT_VALUE;
    for (int i = 1; i <= size; i++)
        y[i] = pde_initial(PDE_LENGTH * i / pde->intervals);
    y[pde->intervals] = 0;
}

static enum fault first_fault(const struct front_system *system)
{
    for (int i = 0; i < system->operators.size; i++)
        if (system->reactor.fault[i])
            return system->reactor.fault[i];
    return FAULT_NONE;
}

static struct convergence_monitor iterate(struct front_system *system, const struct method *method,
                                          bool settling, double *changes)
{
    struct stepper *stepper = &system->stepper;
    const int size = system->operators.size;
    g_autofree double *fingerprints = g_new(double, size);
    struct convergence_monitor monitor;
    monitor_start(&monitor, method->scheme, method->budget, false, settling);
    while (!monitor.done) {
        stepper_sweep(stepper);
        if (first_fault(system)) {
            monitor_stop(&monitor, verdict_of_fault(first_fault(system)));
            break;
        }
        double fingerprint = 0;
        stepper_fingerprints(stepper, fingerprints);
        for (int i = 0; i < size; i++)
            fingerprint += guess_perturbation(i) * fingerprints[i];
        const double change = largest_size(stepper->change, size);
        const double noise =
            reactor_noise(&system->reactor, stepper->scheme) +
            rounding_noise(stepper->scheme, 2 * fabs(system->advection), 4 * system->diffusion);
        if (changes)
            changes[monitor.result.sweeps] = change;
        monitor_sweep(&monitor, change, 1, noise, fingerprint);
        const double growth =
            monitor.result.sweeps > monitor.least_at + PATIENCE ? SLOW_GROWTH : QUICK_GROWTH;
        if (!monitor.done && change > RUINED && change > growth * monitor.least)
            monitor_stop(&monitor, STABMAP_DIVERGES);
    }
    return monitor;
}

struct observation pde_first_step(const struct pde *pde, const struct method *method, bool quick,
                                  double *changes)
{
    g_autofree double *y = g_new(double, pde->intervals + 1);
    g_autoptr(Pool) pool = pool_new();
    struct front_system system;
    system_init(pool, &system, pde, method, quick, y);
    stepper_guess(&system.stepper, y + 1, PERTURBATION, true);
    return iterate(&system, method, false, changes).result;
}

static struct convergence_monitor settle(struct driver *driver, const struct method *method, const double *y0,
                                         bool perturbed)
{
    stepper_guess(driver->stepper, y0, perturbed ? PERTURBATION : 0, perturbed);
    return iterate((struct front_system *)driver->stepper->problem, method, true, NULL);
}

static struct ending check(const struct driver *driver, const double *end)
{
    const struct front_system *system = (const struct front_system *)driver->stepper->problem;
    if (first_fault(system))
        return stopped_by(verdict_of_fault(first_fault(system)));
    return largest_size(end, system->operators.size) < DIVERGED_GROWTH ? FINISHED
                                                                       : stopped_by(STABMAP_BLOW_UP);
}

/* The profile lies between 0 and 1. */
static struct step_noise noise_of(const struct driver *driver, const double *y0, const double *end)
{
    (void)driver, (void)y0, (void)end;
    return (struct step_noise){.size = 1, .rounding = DBL_EPSILON, .end_gain = 1};
}

double pde_steps(const struct pde *pde, double t_end)
{
    return ceil(t_end / pde->dt * (1 - 1e-12));
}

struct front pde_advance(const struct pde *pde, const struct method *method, double t_end, double *y)
{
    g_autoptr(Pool) pool = pool_new();
    struct front_system system;
    system_init(pool, &system, pde, method, pde_is_mild(pde), y);
    const int steps = (int)pde_steps(pde, t_end);
    struct front front = {.ending = FINISHED, .reached = 0, .noise = 0};
    struct driver driver = {.settle = settle,
                            .check = check,
                            .noise = noise_of,
                            .stepper = &system.stepper,
                            .spare = POOL_NEW(pool, double, pde->intervals)};
    for (int n = 1; n <= steps; n++) {
        if (n == steps)
            set_step(&system, pde, t_end - front.reached);
        const double share = n < steps ? 1 : (t_end - front.reached) / pde->dt,
                     step_ratio = n == 1 ? 0 : share;
        front.ending = driver_step(&driver, method, step_ratio, y + 1);
        if (front.ending.stopped)
            break;
        front.reached = n == steps ? t_end : n * pde->dt;
        if (system.reactor.used_radau)
            front.noise += method->scheme->rule.substeps * RADAU_TOLERANCE;
        else if (scheme_integrates_reaction(method->scheme))
            front.noise += (1 + fabs(pde->r) * pde->dt) * method->scheme->rule.substeps * TAYLOR_TOLERANCE;
        else
            front.noise +=
                DBL_EPSILON * (method->scheme->end == END_QUADRATURE ? 1 + 4 * system.diffusion : 1);
    }
    front.noise += driver.error;
    return front;
}

double pde_front_error(const struct pde *pde, const struct front *front, const double *y)
{
    double error = 0;
    for (int i = 0; i <= pde->intervals; i++)
        error =
            fmax(error, fabs(y[i] - pde_initial(PDE_LENGTH * i / pde->intervals + pde->a * front->reached)));
    return pde_has_exact_front(pde, front->reached) && !front->ending.stopped && error > front->noise ? error
                                                                                                      : NAN;
}
