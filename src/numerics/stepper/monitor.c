#include "numerics/stepper/monitor.h"

enum {
    /* A settling run has stopped falling once it has gone this long without a new least change, which rides
     * over a complex pair's oscillation; or LONG_STALL, if it is still above the noise that was expected. */
    STALL = 3,
    LONG_STALL = 48,
    MIN_E_FOLDINGS = 8, /* by which the change falls between a perturbed guess and the noise */
    SHORTEST_CYCLE = 4, /* sweeps before a return to an earlier state means anything */
    LONG_EPOCH = 128    /* sweeps, after which a run that is not settling never will */
};

/* A change of this share of the solution has left the range in which the problem is nearly linear. */
#define LARGE 0.1

/* A change within the noise is convergence only after a fall to this share of the first, since a rate near 1
 * gives small changes too. */
#define REAL_FALL 1e-3

/* A run that ends its budget at this share of its first change has converged onto a floor of noise. */
#define FLOOR 1e-8

/* A state has come back if it is within this share of one sweep's change from where it was, and that change
 * is so far above the noise that this is no chance. */
#define RETURNED 1e-9
#define CLEAR_OF_NOISE 1e6

/* A run wanders if its changes are this far above their least, and have lost under a tenth in an epoch. */
#define WANDERING 1000
#define SUSTAINED 0.9

/* A nonlinear run whose changes have fallen to this share by the budget may yet come to rest. */
#define RECEDING 0.5

void monitor_start(struct convergence_monitor *monitor, const stabmap_scheme *scheme, struct budget budget,
                   bool linear, bool settling)
{
    *monitor = (struct convergence_monitor){.budget = budget,
                                            .diverged = diverged_growth(scheme->rule.substeps),
                                            .linear = linear,
                                            .settling = settling,
                                            .least = INFINITY,
                                            .growth_rate = NAN};
}

/* The least-squares slope of the logarithm of the change, over the later half of sweeps `since` to now. */
static double fitted_rate(const struct convergence_monitor *monitor, int since)
{
    const int now = monitor->result.sweeps, run = now - since + 1;
    const int count = run / 2 + 1 < MONITOR_MEMORY ? run / 2 + 1 : MONITOR_MEMORY;
    double slope = 0, spread = 0;
    for (int i = 0; i < count; i++) {
        const double change = monitor->recent[(now - i) % MONITOR_MEMORY], lag = i - (count - 1) / 2.0;
        if (!(change > 0 && isfinite(change)))
            return NAN;
        slope -= lag * log(change);
        spread += lag * lag;
    }
    return spread > 0 ? exp(slope / spread) : NAN;
}

void monitor_stop(struct convergence_monitor *monitor, stabmap_verdict verdict)
{
    monitor->done = true;
    monitor->result.verdict = verdict;
    const bool grew = verdict != STABMAP_CONVERGES && !isnan(monitor->growth_rate);
    monitor->result.rate = grew ? monitor->growth_rate : fitted_rate(monitor, 1);
}

double monitor_gain(const struct convergence_monitor *monitor)
{
    return 1 + (double)monitor->result.sweeps / MIN_E_FOLDINGS;
}

double monitor_residue(const struct convergence_monitor *monitor)
{
    double largest = 0;
    for (int sweep = monitor->result.sweeps;
         sweep >= monitor->least_at && sweep > monitor->result.sweeps - STALL; sweep--)
        largest = fmax(largest, monitor->recent[sweep % MONITOR_MEMORY]);
    return largest;
}

static stabmap_verdict verdict_at_budget(const struct convergence_monitor *monitor)
{
    const bool on_floor = !monitor->linear && monitor->early > 0 && monitor->late < FLOOR * monitor->first;
    if (FELL_BY_BUDGET(monitor->early, monitor->late) || on_floor)
        return STABMAP_CONVERGES;
    /* A nonlinear iteration that left its fixed point wanders, and need not grow further. */
    const bool wandering = !monitor->linear && monitor->early > 0 &&
                           GREW_BY_BUDGET(monitor->least, monitor->late) &&
                           monitor->late >= RECEDING * monitor->early;
    return GREW_BY_BUDGET(monitor->early, monitor->late) || wandering ? STABMAP_DIVERGES : STABMAP_UNDECIDED;
}

static bool has_converged(const struct convergence_monitor *monitor, double change, double size, double noise)
{
    const int stalled = monitor->result.sweeps - monitor->least_at;
    if (!monitor->settling)
        return monitor->result.sweeps > 1 && (HAS_FALLEN(change, monitor->first, monitor->budget) ||
                                              (change <= noise && change <= REAL_FALL * monitor->first));
    return change <= DBL_EPSILON * DBL_EPSILON * size ||
           (stalled >= STALL &&
            HAS_SETTLED(change, monitor->least, stalled < LONG_STALL ? noise : UNSETTLED * size));
}

/* Whether the state has come back to where it was, or has long stopped settling. Updates the epochs. */
static bool is_trapped(struct convergence_monitor *monitor, double change, double noise, double fingerprint)
{
    const int sweep = monitor->result.sweeps;
    bool trapped = sweep > SHORTEST_CYCLE && change > CLEAR_OF_NOISE * noise &&
                   fabs(fingerprint - monitor->fingerprint) < RETURNED * change;
    monitor->epoch = change > monitor->epoch ? change : monitor->epoch;
    if ((sweep & (sweep - 1)) == 0) {
        trapped |= sweep >= LONG_EPOCH && monitor->last_epoch > WANDERING * fmax(monitor->least, noise) &&
                   monitor->epoch > SUSTAINED * monitor->last_epoch;
        monitor->last_epoch = monitor->epoch;
        monitor->epoch = 0;
        monitor->fingerprint = fingerprint;
    }
    return trapped;
}

void monitor_sweep(struct convergence_monitor *monitor, double change, double size, double noise,
                   double fingerprint)
{
    if (!isfinite(change)) {
        monitor_stop(monitor, monitor->result.sweeps ? STABMAP_DIVERGES : STABMAP_OVERFLOW);
        monitor->result.sweeps++;
        return;
    }
    const int sweep = ++monitor->result.sweeps;
    monitor->recent[sweep % MONITOR_MEMORY] = change;
    if (sweep == 1)
        monitor->first = change;
    if (change < monitor->least) {
        monitor->least = change;
        monitor->least_at = sweep;
    }
    if (!monitor->linear && isnan(monitor->growth_rate) && change > LARGE * size &&
        sweep >= monitor->least_at + 2)
        monitor->growth_rate = fitted_rate(monitor, monitor->least_at);
    if (is_late_sweep(sweep, monitor->budget))
        monitor->late = fmax(monitor->late, change);
    else if (is_early_sweep(sweep, monitor->budget))
        monitor->early = fmax(monitor->early, change);

    const bool grown = change > noise && !IS_BOUNDED(change, monitor->first, monitor->diverged);
    if (has_converged(monitor, change, size, noise))
        monitor_stop(monitor, STABMAP_CONVERGES);
    else if (grown || (!monitor->linear && is_trapped(monitor, change, noise, fingerprint)))
        monitor_stop(monitor, STABMAP_DIVERGES);
    else if (sweep == 1 && !monitor->settling && SHOWS_NOTHING(change))
        monitor_stop(monitor, STABMAP_UNDECIDED);
    else if (sweep == monitor->budget.max_sweeps)
        monitor_stop(monitor, verdict_at_budget(monitor));
}

double largest_size(const double *values, int count)
{
    double most = 0;
    for (int i = 0; i < count; i++)
        if (!(fabs(values[i]) <= most))
            most = isnan(values[i]) ? INFINITY : fabs(values[i]);
    return most;
}
