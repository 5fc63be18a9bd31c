#include "study/map/agreement.h"

#include <math.h>

static bool is_worse(const struct cell_report *a, const struct cell_report *b)
{
    if (a->badness != b->badness)
        return a->badness > b->badness;
    return a->y != b->y ? a->y < b->y : a->x < b->x;
}

static void rank(struct tally *tally, const struct cell_report *cell)
{
    int place = tally->worst_count < WORST_CELLS ? tally->worst_count++ : WORST_CELLS;
    for (; place > 0 && is_worse(cell, &tally->worst[place - 1]); place--)
        if (place < WORST_CELLS)
            tally->worst[place] = tally->worst[place - 1];
    if (place < WORST_CELLS)
        tally->worst[place] = *cell;
}

stabmap_verdict verdict_of(enum comparison comparison, const struct cell_report *cell)
{
    if (comparison == COMPARE_VERDICT)
        return (stabmap_verdict)cell->observed;
    if (!isfinite(cell->observed) || (comparison == COMPARE_VALUE && !isfinite(cell->analytic)))
        return STABMAP_UNDECIDED;
    return cell->observed <= NEUTRAL_GROWTH ? STABMAP_CONVERGES : STABMAP_DIVERGES;
}

double value_gap(const struct cell_report *cell)
{
    return fabs(cell->observed - cell->analytic) / fmax(cell->analytic, VALUE_FLOOR / VALUE_TOLERANCE);
}

int tally_add(struct tally *tally, enum comparison comparison, double band, struct cell_report cell)
{
    int outcome = (int)verdict_of(comparison, &cell);
    const bool in_band = fabs(cell.analytic - 1) <= band;
    tally->cells++;
    tally->observed_good += outcome == STABMAP_CONVERGES;
    tally->undecided_outside_band +=
        comparison == COMPARE_VERDICT && outcome == STABMAP_UNDECIDED && !in_band;
    if (outcome == STABMAP_CONVERGES || outcome == STABMAP_DIVERGES) {
        const double gap = comparison == COMPARE_VERDICT ? 0 : value_gap(&cell);
        const bool good = comparison == COMPARE_VERDICT ? cell.analytic < 1 : cell.analytic <= NEUTRAL_GROWTH;
        if (gap > tally->largest_gap)
            tally->largest_gap = gap;
        if (comparison == COMPARE_VALUE ? gap > VALUE_TOLERANCE : good != (outcome == STABMAP_CONVERGES)) {
            outcome = comparison != COMPARE_VALUE && in_band ? OUTCOME_IN_BAND : OUTCOME_DISAGREES;
            cell.badness = comparison == COMPARE_VALUE ? gap : fabs(cell.analytic - 1);
            rank(tally, &cell);
        }
    }
    tally->outcomes[outcome]++;
    return outcome;
}

void tally_merge(struct tally *into, const struct tally *from)
{
    into->cells += from->cells;
    for (int k = 0; k < OUTCOMES; k++)
        into->outcomes[k] += from->outcomes[k];
    into->undecided_outside_band += from->undecided_outside_band;
    into->observed_good += from->observed_good;
    into->largest_gap = fmax(into->largest_gap, from->largest_gap);
    for (int k = 0; k < from->worst_count; k++)
        rank(into, &from->worst[k]);
}

int64_t tally_agree(const struct tally *tally)
{
    return tally->outcomes[STABMAP_CONVERGES] + tally->outcomes[STABMAP_DIVERGES];
}

int64_t tally_disagree(const struct tally *tally)
{
    return tally->outcomes[OUTCOME_IN_BAND] + tally->outcomes[OUTCOME_DISAGREES];
}

int64_t tally_undecided(const struct tally *tally)
{
    return tally->cells - tally_agree(tally) - tally_disagree(tally);
}

bool tally_passes(const struct tally *tally)
{
    return tally_undecided(tally) < tally->cells && !tally->outcomes[OUTCOME_DISAGREES];
}
