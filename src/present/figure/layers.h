/* The panels, curves and legend of any kind of map. */
#pragma once

#include "present/figure/conventions.h"
#include "study/map/layers.h"

/* The words that one kind of map uses. */
struct captions {
    struct plot_axis x, y;         /* their ranges come from each layer */
    bool scaled;                   /* ticks show rates times dt */
    const char *titles[MAX_CASES]; /* of the panels, or in an overlay of the lines */
    bool overlay, of_steps;
    const char *bar;         /* the colour bar's title, for CLASSIFY_RAMP */
    const char *symbol;      /* of the quantity whose contours are drawn */
    const char *boundary;    /* in the legend; NULL for "symbol = 1" */
    const char *good, *bad;  /* what an overlay's areas mean; NULL for stable, or converging */
    bool plain_neutral_line; /* it is the imaginary axis, and needs no key */
    const char *undefined;   /* why a value is missing; NULL for a pole or overflow */
};

void draw_layers(struct figure *figure, const struct layers *layers, const struct captions *captions);

/* The parts of that, for a figure that needs its own legend. */
struct panel *layer_panel(struct figure *figure, const struct layer *layer, const struct captions *captions,
                          const char *title);
void draw_curves(struct figure *figure, struct panel *panel, const struct layers *layers,
                 const struct layer *layer, const struct captions *captions, struct pen boundary,
                 const char *key);
/* The curves, less the pieces that are so small in the layer's window that they look like specks. */
const GArray *without_specks(struct figure *figure, const struct layer *layer, const GArray *curves);
const char *outcome_text(struct figure *figure, int outcome, double band);
/* Keys for the outcomes in [first, end) that some cell has. */
void key_outcomes(struct figure *figure, const struct counts *counts, int first, int end, double band);
/* Rings the disagreeing cells, if they are so few that they could be overlooked. */
void ring_disagreement(struct figure *figure, struct panel *panel, const struct window *window);

/* A note on how far the two paths agree. */
void note_agreement(struct figure *figure, const struct tally *tally, const char *analytic, double band);

/* A note on how the verdicts were found. */
void note_iteration(struct figure *figure, const struct plane *plane, const struct counts *counts);

/* A note on lone lines, if a boundary runs where no cell shows the strip that it encloses. */
void note_thin_strips(struct figure *figure, const struct layers *layers, bool of_steps);
