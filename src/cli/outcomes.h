/* Telling the reader how the two paths compared. */
#pragma once

#include "cli/style.h"
#include "io/json.h"
#include "scan/function.h"

/* Legend entries for the verdicts and disagreements that were painted; with `usual`, the first three always.
 */
void key_outcomes(struct figure *figure, const int64_t inks[INKS], bool usual, double band);

/* Rings the disagreeing cells, if they are so few that they could be overlooked. */
void ring_disagreement(struct figure *figure, struct panel *panel, const struct window *window);

/* Counts, for JSON. */
void put_tally(json_t *object, const struct tally *tally);

/* A note on how far the two paths agree. */
void note_agreement(struct figure *figure, const struct tally *tally, const char *analytic, double band);
