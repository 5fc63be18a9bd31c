#include "problem/judge.h"

#include <math.h>

/* A change of this share of the solution has left the range in which the problem is nearly linear. */
#define LARGE 0.1

void judge_start(struct judge *judge, struct budget budget, bool linear)
{
    *judge = (struct judge){.budget = budget, .linear = linear, .least = INFINITY, .growth_rate = NAN};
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

static bool is_settling(const struct judge *judge)
{
    return judge->budget.tolerance == 0;
}

static stabmap_verdict verdict_at_budget(const struct judge *judge)
{
    const bool falling = !is_settling(judge) && judge->late * DECISIVE_FACTOR < judge->early;
    if (judge->early > 0 && (falling || judge->late < 1e-8 * judge->first))
        return STABMAP_CONVERGES;
    /* A nonlinear iteration that left its fixed point wanders, and need not grow further. */
    const double base = judge->linear ? judge->early : judge->least;
    const bool receding = !judge->linear && judge->late < 0.5 * judge->early;
    return judge->early > 0 && judge->late > DECISIVE_FACTOR * base && !receding ? STABMAP_DIVERGES
                                                                                 : STABMAP_UNDECIDED;
}

/* Whether the state has come back to where it was, or has long stopped settling. Updates the epochs. */
static bool is_trapped(struct judge *judge, double change, double noise, double fingerprint)
{
    const int sweep = judge->result.sweeps;
    bool trapped =
        sweep > 4 && change > 1e6 * noise && fabs(fingerprint - judge->fingerprint) < 1e-9 * change;
    judge->epoch = fmax(judge->epoch, change);
    if ((sweep & (sweep - 1)) == 0) {
        trapped |= sweep >= 128 && judge->last_epoch > 1000 * fmax(judge->least, noise) &&
                   judge->epoch > 0.9 * judge->last_epoch;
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
    const int sweep = ++judge->result.sweeps, budget = judge->budget.max_sweeps;
    judge->recent[sweep % JUDGE_MEMORY] = change;
    if (sweep == 1)
        judge->first = change;
    if (change < judge->least) {
        judge->least = change;
        judge->least_at = sweep;
    }
    if (!judge->linear && isnan(judge->growth_rate) && change > LARGE * size && sweep >= judge->least_at + 2)
        judge->growth_rate = fitted_rate(judge, judge->least_at);
    if (4 * sweep > 3 * budget)
        judge->late = fmax(judge->late, change);
    else if (4 * sweep > budget && 2 * sweep <= budget)
        judge->early = fmax(judge->early, change);

    /* A verdict needs a real fall, since a rate near 1 also gives small changes. A settling step does not. */
    const double bottom = is_settling(judge) ? noise : fmin(noise, 1e-3 * judge->first);
    if (sweep > 1 && change <= fmax(judge->budget.tolerance * judge->first, bottom))
        judge_stop(judge, STABMAP_CONVERGES);
    else if (change > fmax(DIVERGED_GROWTH * judge->first, noise) ||
             (!judge->linear && is_trapped(judge, change, noise, fingerprint)))
        judge_stop(judge, STABMAP_DIVERGES);
    else if (sweep == budget)
        judge_stop(judge, verdict_at_budget(judge));
}
