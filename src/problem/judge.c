#include "problem/judge.h"

#include <glib.h>

enum {
    /* A settling run has stopped falling once it has gone this long without a new least change, which rides
     * over a complex pair's oscillation; or LONG_STALL, if it is still above the noise that was expected. */
    STALL = 3,
    LONG_STALL = 48,
    LEAST_E_FOLDINGS = 8, /* by which the change falls between a perturbed guess and the noise */
    SHORTEST_CYCLE = 4,   /* sweeps before a return to an earlier state means anything */
    LONG_EPOCH = 128      /* sweeps, after which a run that is not settling never will */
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

void judge_start(struct judge *judge, const struct method *method, bool linear, bool settling)
{
    *judge = (struct judge){.budget = method->budget,
                            .diverged = diverged_growth(method->scheme->rule.substeps),
                            .linear = linear,
                            .settling = settling,
                            .least = INFINITY,
                            .growth_rate = NAN};
}

/* The least-squares slope of the logarithm of the change, over the later half of sweeps `since` to now. */
static double fitted_rate(const struct judge *judge, int since)
{
    const int now = judge->result.sweeps, run = now - since + 1;
    const int count = run / 2 + 1 < JUDGE_MEMORY ? run / 2 + 1 : JUDGE_MEMORY;
    double slope = 0, spread = 0;
    for (int i = 0; i < count; i++) {
        const double change = judge->recent[(now - i) % JUDGE_MEMORY], lag = i - (count - 1) / 2.0;
        if (!(change > 0 && isfinite(change)))
            return NAN;
        slope -= lag * log(change);
        spread += lag * lag;
    }
    return spread > 0 ? exp(slope / spread) : NAN;
}

void judge_stop(struct judge *judge, stabmap_verdict verdict)
{
    judge->done = true;
    judge->result.verdict = verdict;
    const bool grew = verdict != STABMAP_CONVERGES && !isnan(judge->growth_rate);
    judge->result.rate = grew ? judge->growth_rate : fitted_rate(judge, 1);
}

double judge_gain(const struct judge *judge)
{
    return 1 + (double)judge->result.sweeps / LEAST_E_FOLDINGS;
}

double judge_residue(const struct judge *judge)
{
    double largest = 0;
    for (int sweep = judge->result.sweeps; sweep >= judge->least_at && sweep > judge->result.sweeps - STALL;
         sweep--)
        largest = fmax(largest, judge->recent[sweep % JUDGE_MEMORY]);
    return largest;
}

static stabmap_verdict verdict_at_budget(const struct judge *judge)
{
    const bool on_floor = !judge->linear && judge->early > 0 && judge->late < FLOOR * judge->first;
    if (FELL_BY_BUDGET(judge->early, judge->late) || on_floor)
        return STABMAP_CONVERGES;
    /* A nonlinear iteration that left its fixed point wanders, and need not grow further. */
    const bool wandering = !judge->linear && judge->early > 0 && GREW_BY_BUDGET(judge->least, judge->late) &&
                           judge->late >= RECEDING * judge->early;
    return GREW_BY_BUDGET(judge->early, judge->late) || wandering ? STABMAP_DIVERGES : STABMAP_UNDECIDED;
}

static bool has_converged(const struct judge *judge, double change, double size, double noise)
{
    const int stalled = judge->result.sweeps - judge->least_at;
    if (!judge->settling)
        return judge->result.sweeps > 1 && (HAS_FALLEN(change, judge->first, judge->budget) ||
                                            (change <= noise && change <= REAL_FALL * judge->first));
    return change <= DBL_EPSILON * DBL_EPSILON * size ||
           (stalled >= STALL &&
            HAS_SETTLED(change, judge->least, stalled < LONG_STALL ? noise : UNSETTLED * size));
}

/* Whether the state has come back to where it was, or has long stopped settling. Updates the epochs. */
static bool is_trapped(struct judge *judge, double change, double noise, double fingerprint)
{
    const int sweep = judge->result.sweeps;
    bool trapped = sweep > SHORTEST_CYCLE && change > CLEAR_OF_NOISE * noise &&
                   fabs(fingerprint - judge->fingerprint) < RETURNED * change;
    judge->epoch = change > judge->epoch ? change : judge->epoch;
    if ((sweep & (sweep - 1)) == 0) {
        trapped |= sweep >= LONG_EPOCH && judge->last_epoch > WANDERING * fmax(judge->least, noise) &&
                   judge->epoch > SUSTAINED * judge->last_epoch;
        judge->last_epoch = judge->epoch;
        judge->epoch = 0;
        judge->fingerprint = fingerprint;
    }
    return trapped;
}

void judge_sweep(struct judge *judge, double change, double size, double noise, double fingerprint)
{
    if (!isfinite(change)) {
        judge_stop(judge, judge->result.sweeps ? STABMAP_DIVERGES : STABMAP_OVERFLOW);
        judge->result.sweeps++;
        return;
    }
    const int sweep = ++judge->result.sweeps;
    judge->recent[sweep % JUDGE_MEMORY] = change;
    if (sweep == 1)
        judge->first = change;
    if (change < judge->least) {
        judge->least = change;
        judge->least_at = sweep;
    }
    if (!judge->linear && isnan(judge->growth_rate) && change > LARGE * size && sweep >= judge->least_at + 2)
        judge->growth_rate = fitted_rate(judge, judge->least_at);
    if (is_late_sweep(sweep, judge->budget))
        judge->late = MAX(judge->late, change);
    else if (is_early_sweep(sweep, judge->budget))
        judge->early = MAX(judge->early, change);

    const bool grown = change > noise && !IS_BOUNDED(change, judge->first, judge->diverged);
    if (has_converged(judge, change, size, noise))
        judge_stop(judge, STABMAP_CONVERGES);
    else if (grown || (!judge->linear && is_trapped(judge, change, noise, fingerprint)))
        judge_stop(judge, STABMAP_DIVERGES);
    else if (sweep == 1 && !judge->settling && SHOWS_NOTHING(change))
        judge_stop(judge, STABMAP_UNDECIDED);
    else if (sweep == judge->budget.max_sweeps)
        judge_stop(judge, verdict_at_budget(judge));
}
