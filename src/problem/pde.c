#include "problem/pde.h"

#include <glib.h>
#include <lapacke.h>
#include <string.h>

#include "problem/judge.h"
#include "problem/ode.h"
#include "problem/reactor.h"
#include "problem/sweep.h"

/* A smooth profile barely excites the finest modes. This does, well above the inner tolerances. */
#define PERTURBATION 1e-7

#define LEFT_VALUE 1.0

double pde_initial(double x)
{
    return (tanh(10 - 2 * x) + 1) / 2;
}

bool pde_has_exact_front(const struct pde *pde, double t)
{
    const double at_ends = LEFT_VALUE - pde_initial(pde->a * t) + pde_initial(PDE_LENGTH + pde->a * t);
    return fabs(pde->r + 32 * pde->eps) <= 1e-12 * pde->eps && at_ends < 1e-6;
}

/* The unknowns are the values at the interior points. */
struct system {
    struct operators operators;
    struct reactor reactor;
    struct stepper stepper;
    double advection, diffusion; /* a dt / (2 dx) and eps dt / dx^2 */
    double *diagonals;
};

static void apply(struct operators *self, enum part part, double tau, const double *y, double *out)
{
    const struct system *system = (const struct system *)self;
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

static void solve(struct operators *self, enum part part, double tau, double h, const double *rhs, double *y)
{
    struct system *system = (struct system *)self;
    if (part == REACTION) {
        reactor_solve(&system->reactor, tau, h, rhs, y);
        return;
    }
    const int n = self->size;
    const double k = h * system->diffusion;
    double *lower = system->diagonals, *middle = lower + n, *upper = middle + n;
    for (int i = 0; i < n; i++) {
        lower[i] = upper[i] = -k;
        middle[i] = 1 + 2 * k;
        y[i] = rhs[i];
    }
    y[0] += k * LEFT_VALUE;
    if (LAPACKE_dgtsv_work(LAPACK_COL_MAJOR, n, 1, lower, middle, upper, y, n))
        system->reactor.failure[0] = STABMAP_SINGULAR;
}

static void integrate(struct operators *self, double tau, double h, const double *forcing, int terms,
                      double *u)
{
    reactor_integrate(&((struct system *)self)->reactor, tau, h, forcing, terms, u);
}

static void set_step(struct system *system, const struct pde *pde, double dt)
{
    const double dx = PDE_LENGTH / pde->intervals;
    system->advection = pde->a * dt / (2 * dx);
    system->diffusion = pde->eps * dt / (dx * dx);
    for (int i = 0; i < system->operators.size; i++)
        system->reactor.rate[i] = pde->r * dt;
}

static void system_init(struct system *system, const struct pde *pde, const struct method *method, bool quick,
                        double *y)
{
    const int size = pde->intervals - 1;
    system->operators = (struct operators){size, apply, solve, integrate};
    system->diagonals = g_new(double, 3 * (size_t)size);
    reactor_init(&system->reactor, &equation_reactions[EQUATION_BISTABLE], quick ? method->kernels : NULL,
                 size);
    stepper_init(&system->stepper, method->scheme, &system->operators);
    set_step(system, pde, pde->dt);
    y[0] = LEFT_VALUE;
    for (int i = 1; i <= size; i++)
        y[i] = pde_initial(PDE_LENGTH * i / pde->intervals);
    y[pde->intervals] = 0;
}

static void system_clear(struct system *system)
{
    stepper_clear(&system->stepper);
    reactor_clear(&system->reactor);
    g_free(system->diagonals);
}

static stabmap_verdict failure(const struct system *system)
{
    for (int i = 0; i < system->operators.size; i++)
        if (system->reactor.failure[i])
            return system->reactor.failure[i];
    return STABMAP_CONVERGES;
}

/* Infinite if any is NaN. */
static double largest(const double *values, int count)
{
    double most = 0;
    for (int i = 0; i < count; i++)
        if (!(fabs(values[i]) <= most))
            most = isnan(values[i]) ? INFINITY : fabs(values[i]);
    return most;
}

static struct observation iterate(struct system *system, struct budget budget, double *changes)
{
    struct stepper *stepper = &system->stepper;
    const int size = system->operators.size;
    struct judge judge;
    judge_start(&judge, budget, false);
    while (!judge.done) {
        stepper_sweep(stepper);
        if (failure(system)) {
            judge_stop(&judge, failure(system));
            break;
        }
        double fingerprint = 0;
        for (int i = 0; i < size; i++)
            fingerprint += guess_perturbation(i) * stepper_fingerprint(stepper, i);
        const double change = largest(stepper->change, size);
        /* CVODE controls the root mean square error, and the change is a maximum. */
        const double noise = reactor_noise(&system->reactor, stepper->scheme, 4 * system->diffusion) *
                             (system->reactor.cvode ? 10 : 1);
        if (changes)
            changes[judge.result.sweeps] = change;
        judge_sweep(&judge, change, 1, noise, fingerprint);
        /* The reaction caps the growth. By now the front is in ruins, and any later rest would be spurious.
         */
        const double growth = judge.result.sweeps > judge.least_at + 32 ? 3 : 1e4;
        if (!judge.done && change > 0.1 && change > growth * judge.least)
            judge_stop(&judge, STABMAP_DIVERGES);
    }
    return judge.result;
}

struct observation pde_first_step(const struct pde *pde, const struct method *method, bool quick,
                                  double *changes)
{
    g_autofree double *y = g_new(double, pde->intervals + 1);
    struct system system;
    system_init(&system, pde, method, quick, y);
    stepper_guess(&system.stepper, y + 1, PERTURBATION, true);
    const struct observation seen = iterate(&system, method->budget, changes);
    system_clear(&system);
    return seen;
}

static stabmap_verdict take_step(struct system *system, const struct method *method)
{
    if (method->sweeps == STABMAP_FIXED_POINT)
        return iterate(system, settling_budget(method->budget), NULL).verdict;
    for (int k = 0; k < method->sweeps && !failure(system); k++)
        stepper_sweep(&system->stepper);
    if (failure(system))
        return failure(system);
    return largest(stepper_end(&system->stepper), system->operators.size) < DIVERGED_GROWTH
               ? STABMAP_CONVERGES
               : STABMAP_BLOW_UP;
}

double pde_steps(const struct pde *pde, double t_end)
{
    return ceil(t_end / pde->dt * (1 - 1e-12));
}

stabmap_verdict pde_advance(const struct pde *pde, const struct method *method, double t_end, double *y,
                            double *reached)
{
    struct system system;
    system_init(&system, pde, method, false, y);
    const int steps = (int)pde_steps(pde, t_end);
    stabmap_verdict outcome = STABMAP_CONVERGES;
    *reached = 0;
    for (int n = 1; n <= steps; n++) {
        if (n == steps)
            set_step(&system, pde, t_end - *reached);
        stepper_guess(&system.stepper, y + 1, 0, false);
        outcome = take_step(&system, method);
        if (outcome)
            break;
        memcpy(y + 1, stepper_end(&system.stepper), (size_t)system.operators.size * sizeof *y);
        *reached = n == steps ? t_end : n * pde->dt;
    }
    system_clear(&system);
    return outcome;
}
