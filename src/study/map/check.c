#include "study/map/check.h"

struct raster check_raster(const struct plane *plane, const struct window *window, bool of_steps, double band)
{
    if (of_steps)
        return (struct raster){.window = *window,
                               .analytic = plane_function(plane, QUANTITY_AMPLIFICATION),
                               .observed = plane_function(plane, QUANTITY_OBSERVED_AMPLIFICATION),
                               .analytic_error = plane_error_function(plane, QUANTITY_AMPLIFICATION),
                               .comparison = COMPARE_VALUE};
    return (struct raster){.window = *window,
                           .analytic = plane_function(plane, QUANTITY_RHO),
                           .observed = plane_function(plane, QUANTITY_VERDICT),
                           .comparison = COMPARE_VERDICT,
                           .band = band};
}

void record_tally(Record *record, const struct tally *tally)
{
    record_count(record, "cells", (double)tally->cells);
    record_count(record, "agree", (double)tally_agree(tally));
    record_count(record, "disagree", (double)tally_disagree(tally));
    record_count(record, "undecided", (double)tally_undecided(tally));
    record_count(record, "disagree_outside_band", (double)tally->outcomes[OUTCOME_DISAGREES]);
}

void record_check(Record *record, const struct raster *raster, const struct counts *counts)
{
    const struct tally *tally = &counts->tally;
    const bool of_steps = raster->comparison == COMPARE_VALUE;
    record_tally(record, tally);
    record_count(record, "decided_by_leaps", of_steps ? NAN : (double)counts->squared);
    record_flag(record, "passed", tally_passes(tally));
    record_number(record, "band", of_steps ? NAN : raster->band);
    record_count(record, "undecided_outside_band", of_steps ? NAN : (double)tally->undecided_outside_band);
    record_number(record, "largest_gap", of_steps ? tally->largest_gap : NAN);
}
