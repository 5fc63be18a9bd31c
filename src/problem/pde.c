#include "problem/pde.h"

#include <glib.h>
#include <lapacke.h>
#include <string.h>

#include "problem/ode.h"
#include "problem/reactor.h"
#include "problem/sweep.h"

/* A smooth profile barely excites the finest modes. This does, well above the inner tolerances. */
#define PERTURBATION 1e-7

#define LEFT_VALUE 1.0

/* CVODE controls the root mean square error, and the change is a maximum, which is about this much larger. */
#define PEAK_OVER_MEAN 10

/* The reaction caps the growth of the change. Past this change the front is in ruins, and any later rest
 * would be spurious. So the run diverges there if the change has grown by QUICK_GROWTH, which is more than a
 * convergent run's passing growth; or, after PATIENCE sweeps without a new least change, by SLOW_GROWTH. */
#define RUINED 0.1
#define QUICK_GROWTH 1e4
#define SLOW_GROWTH 3
#define PATIENCE 32

/* Up to this r dt, Taylor series are quicker than CVODE, and more accurate. */
#define MILD 100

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
    double *lower = system->diagonals, *middle = lower + n, *upper = middle + n, *correction = upper + n;
    /* On a fine mesh the solve loses log10(k) digits, so it is for the correction to the guess. */
    apply(self, DIFFUSION, tau, y, correction);
    for (int i = 0; i < n; i++) {
        lower[i] = upper[i] = -k;
        middle[i] = 1 + 2 * k;
        correction[i] = (rhs[i] - y[i]) + h * correction[i];
    }
    if (LAPACKE_dgtsv_work(LAPACK_COL_MAJOR, n, 1, lower, middle, upper, correction, n))
        system->reactor.fault[0] = FAULT_POLE;
    for (int i = 0; i < n; i++)
        y[i] += correction[i];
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
        system->reactor.sites.rate[i] = pde->r * dt;
}

static void system_init(Pool *pool, struct system *system, const struct pde *pde, const struct method *method,
                        bool quick, double *y)
{
    const int size = pde->intervals - 1;
    system->operators = (struct operators){size, apply, solve, integrate};
    system->diagonals = POOL_NEW(pool, double, 4 * (size_t)size);
    reactor_init(pool, &system->reactor, &equation_reactions[EQUATION_BISTABLE], method->kernels, quick,
                 size);
    stepper_init(pool, &system->stepper, method->scheme, &system->operators);
    set_step(system, pde, pde->dt);
    y[0] = LEFT_VALUE;
    for (int i = 1; i <= size; i++)
        y[i] = pde_initial(PDE_LENGTH * i / pde->intervals);
    y[pde->intervals] = 0;
}

static enum fault first_fault(const struct system *system)
{
    for (int i = 0; i < system->operators.size; i++)
        if (system->reactor.fault[i])
            return system->reactor.fault[i];
    return FAULT_NONE;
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

static struct judge iterate(struct system *system, const struct method *method, bool settling,
                            double *changes)
{
    struct stepper *stepper = &system->stepper;
    const int size = system->operators.size;
    g_autofree double *fingerprints = g_new(double, size);
    struct judge judge;
    judge_start(&judge, method, false, settling);
    while (!judge.done) {
        stepper_sweep(stepper);
        if (first_fault(system)) {
            judge_stop(&judge, verdict_of_fault(first_fault(system)));
            break;
        }
        double fingerprint = 0;
        stepper_fingerprints(stepper, fingerprints);
        for (int i = 0; i < size; i++)
            fingerprint += guess_perturbation(i) * fingerprints[i];
        const double change = largest(stepper->change, size);
        const double noise =
            (reactor_noise(&system->reactor, stepper->scheme) +
             rounding_noise(stepper->scheme, 2 * fabs(system->advection), 4 * system->diffusion)) *
            (system->reactor.cvode ? PEAK_OVER_MEAN : 1);
        if (changes)
            changes[judge.result.sweeps] = change;
        judge_sweep(&judge, change, 1, noise, fingerprint);
        const double growth = judge.result.sweeps > judge.least_at + PATIENCE ? SLOW_GROWTH : QUICK_GROWTH;
        if (!judge.done && change > RUINED && change > growth * judge.least)
            judge_stop(&judge, STABMAP_DIVERGES);
    }
    return judge;
}

struct observation pde_first_step(const struct pde *pde, const struct method *method, bool quick,
                                  double *changes)
{
    g_autofree double *y = g_new(double, pde->intervals + 1);
    g_autoptr(Pool) pool = pool_new();
    struct system system;
    system_init(pool, &system, pde, method, quick, y);
    stepper_guess(&system.stepper, y + 1, PERTURBATION, true);
    return iterate(&system, method, false, changes).result;
}

/* Leaves the step's result in the stepper, and adds to its error. See step_to_fixed_point in problem/ode.c.
 */
static struct ending step_to_fixed_point(struct system *system, const struct method *method, const double *y,
                                         double *gain, double *error)
{
    const int size = system->operators.size;
    g_autofree double *other = NULL;
    if (*gain == 0) {
        stepper_guess(&system->stepper, y, PERTURBATION, true);
        const struct judge judge = iterate(system, method, true, NULL);
        if (judge.result.verdict != STABMAP_CONVERGES)
            return stopped_by(judge.result.verdict);
        other = g_memdup2(stepper_end(&system->stepper), (size_t)size * sizeof *other);
        *gain = judge_gain(&judge);
    }
    stepper_guess(&system->stepper, y, 0, false);
    const struct judge judge = iterate(system, method, true, NULL);
    if (judge.result.verdict != STABMAP_CONVERGES)
        return stopped_by(judge.result.verdict);
    const double *end = stepper_end(&system->stepper);
    if (other)
        for (int i = 0; i < size; i++)
            other[i] -= end[i];
    const double own = (other ? largest(other, size) : 0) + *gain * (judge_residue(&judge) + DBL_EPSILON);
    *error += own;
    return own <= UNSETTLED ? FINISHED : stopped_by(STABMAP_UNDECIDED);
}

static struct ending step_by_sweeps(struct system *system, int sweeps, const double *y, double carried)
{
    stepper_step(&system->stepper, y, sweeps, carried);
    if (first_fault(system))
        return stopped_by(verdict_of_fault(first_fault(system)));
    return largest(stepper_end(&system->stepper), system->operators.size) < DIVERGED_GROWTH
               ? FINISHED
               : stopped_by(STABMAP_BLOW_UP);
}

double pde_steps(const struct pde *pde, double t_end)
{
    return ceil(t_end / pde->dt * (1 - 1e-12));
}

struct front pde_advance(const struct pde *pde, const struct method *method, double t_end, double *y)
{
    g_autoptr(Pool) pool = pool_new();
    struct system system;
    system_init(pool, &system, pde, method, pde_is_mild(pde), y);
    const int steps = (int)pde_steps(pde, t_end);
    struct front front = {FINISHED, 0, 0};
    double gain = 0;
    for (int n = 1; n <= steps; n++) {
        if (n == steps)
            set_step(&system, pde, t_end - front.reached);
        front.ending = method->sweeps == STABMAP_FIXED_POINT
                           ? step_to_fixed_point(&system, method, y + 1, &gain, &front.noise)
                           : step_by_sweeps(&system, method->sweeps, y + 1,
                                            n == 1      ? 0
                                            : n < steps ? 1
                                                        : (t_end - front.reached) / pde->dt);
        if (front.ending.stopped)
            break;
        memcpy(y + 1, stepper_end(&system.stepper), (size_t)system.operators.size * sizeof *y);
        front.reached = n == steps ? t_end : n * pde->dt;
        front.noise +=
            system.reactor.cvode ? PEAK_OVER_MEAN * CVODE_TOLERANCE
            : scheme_is_forcing(method->scheme)
                ? (1 + fabs(pde->r) * pde->dt) * method->scheme->rule.substeps * TAYLOR_TOLERANCE
                : DBL_EPSILON * (method->scheme->end == END_QUADRATURE ? 1 + 4 * system.diffusion : 1);
    }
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
