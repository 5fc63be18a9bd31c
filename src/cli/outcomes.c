#include "cli/outcomes.h"

void key_outcomes(struct figure *figure, const int64_t inks[INKS], bool usual, double band)
{
    const char *const texts[OUTCOMES] = {"converges",
                                         "diverges",
                                         "undecided",
                                         "singular (on a pole)",
                                         "overflows",
                                         "an inner solve fails",
                                         "the reaction blows up",
                                         figure_text(figure, "disagrees, within %s of 1", typeset(band).text),
                                         "disagrees with the analytic value"};
    for (int outcome = 0; outcome < OUTCOMES; outcome++)
        if (inks[INK_OUTCOME + outcome] || (usual && outcome <= STABMAP_UNDECIDED))
            style_key(figure, INK_OUTCOME + outcome, texts[outcome]);
}

static bool has_ring_near(const GArray *rings, const struct window *window, double x, double y)
{
    for (unsigned k = 0; k < rings->len; k++)
        if (hypot(axis_position(&window->x, curves_at(rings, k).x) - x,
                  axis_position(&window->y, curves_at(rings, k).y) - y) < 0.05)
            return true;
    return false;
}

void ring_disagreement(struct figure *figure, struct panel *panel, const struct window *window)
{
    const int64_t few = MAX(4, (int64_t)window->nx * window->ny / 1000);
    int64_t found = 0;
    GArray *rings = curves_new();
    for (int j = 0; j < window->ny && found <= few; j++)
        for (int i = 0; i < window->nx; i++) {
            if (panel->cells[(size_t)j * window->nx + i] != INK_OUTCOME + OUTCOME_DISAGREES)
                continue;
            found++;
            if (!has_ring_near(rings, window, (i + 0.5) / window->nx, (j + 0.5) / window->ny))
                curves_add(rings, axis_centre(&window->x, i, window->nx),
                           axis_centre(&window->y, j, window->ny));
        }
    if (found > few)
        g_array_set_size(rings, 0);
    figure_trace(figure, panel, rings, (struct pen){DISAGREEMENT_COLOUR, 1, DASH_NO_LINE, MARKER_RING},
                 "around a few cells of this colour");
}

void put_tally(json_t *object, const struct tally *tally)
{
    put_count(object, "cells", tally->cells);
    put_count(object, "agree", tally_agree(tally));
    put_count(object, "disagree", tally_disagree(tally));
    put_count(object, "undecided", tally_undecided(tally));
    put_count(object, "disagree_outside_band", tally->outcomes[OUTCOME_DISAGREES]);
}

void note_agreement(struct figure *figure, const struct tally *tally, const char *analytic, double band)
{
    const int64_t agree = tally_agree(tally), disagree = tally_disagree(tally),
                  undecided = tally_undecided(tally);
    GString *notes = figure->notes;
    figure_note(figure, "Observation and %s agree in %s of the %s decided cells", analytic,
                percentage(agree, agree + disagree).text, typeset_count(agree + disagree).text);
    if (disagree && band > 0)
        g_string_append_printf(notes, "; %s disagree, %s of them farther than %s from 1",
                               typeset_count(disagree).text,
                               typeset_count(tally->outcomes[OUTCOME_DISAGREES]).text, typeset(band).text);
    if (undecided)
        g_string_append_printf(notes, "; %s of all cells have no verdict either way.",
                               percentage(undecided, tally->cells).text);
    else
        g_string_append(notes, "; no cell is undecided.");
}
