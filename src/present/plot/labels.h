/* Text inside a panel, clear of its lines. `taken` holds the boxes that text already has, and receives the
 * new ones. */
#pragma once

#include "present/plot/figure.h"
#include "present/plot/text.h"

/* Those beside points. */
void draw_labels(cairo_t *cr, const struct panel *panel, struct box frame, struct type type, GArray *taken);

enum {
    LABELS_ON_A_TRACE = 2
};

/* Finds room for a trace's label on its own curves, and returns how often it did. */
int place_on_curves(const struct panel *panel, const struct trace *trace, struct box frame, struct type type,
                    GArray *taken, struct box boxes[LABELS_ON_A_TRACE]);
